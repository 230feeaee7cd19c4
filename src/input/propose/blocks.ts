// Looks for a column that shows the samples to come in clusters.

import { Random } from '../../engine/math/random.js';
import { columnOf } from '../../engine/matrix.js';
import { count, quote, quoteSome } from '../../wording.js';
import type { Cells } from '../build/cells.js';
import type { Finished } from '../build/finish.js';
import type { Context } from '../context.js';
import type { Part, Plan } from '../plan.js';
import { isFraction } from '../tables/profile.js';
import { type Column, textOf } from '../tables/table.js';

const SEEN = { samples: 2000, rows: 20_000, models: 6, columns: 10 };
const MOST_NAMED = 2;
const LEAST_BLOCKS = 3;
/** On independent rows a column beats all its shuffles once in so many times. */
const SHUFFLES_PER_COLUMN = 150;
/** How much more variance the blocks must show than independent rows have, for it to matter. */
const LEAST_INFLATION = 1.2;

/** What one column calls each of the samples that are looked at, by number. */
interface Blocks {
  name: string;
  codes: Int32Array;
  sizes: number[];
}

const labelsOf = ({ labels, table }: Part): Column[] => [...labels, ...(table.aside ?? [])];

/** `places` gives each sample that is looked at its place. There are no blocks unless its rows agree on a label. */
function blocksOf(name: string, { origins }: Cells, places: Map<number, number>): Blocks | undefined {
  const codes = new Int32Array(places.size).fill(-1);
  const labels = new Map<string, number>();
  const sizes: number[] = [];
  let [unseen, budget] = [places.size, SEEN.rows];
  for (const { part, samples } of origins) {
    const column = labelsOf(part).find((label) => label.name === name);
    for (let row = 0; column && row < part.table.rows && (unseen > 0 || (samples && budget > 0)); row++) {
      const place = places.get(samples?.[row] ?? row);
      if (place === undefined || (codes[place] >= 0 && budget-- < 0)) continue;
      unseen -= Number(codes[place] < 0);
      const text = textOf(column, row);
      const code = labels.get(text) ?? labels.size;
      if (text === '' || isFraction(column.numbers[row]) || (codes[place] >= 0 && codes[place] !== code))
        return undefined;
      labels.set(text, code);
      if (codes[place] < 0) sizes[code] = (sizes[code] ?? 0) + 1;
      codes[place] = code;
    }
  }
  const isOfUse = sizes.length >= LEAST_BLOCKS && LEAST_INFLATION * sizes.length <= codes.length && unseen === 0;
  return isOfUse ? { name, codes, sizes } : undefined;
}

/**
 * For each leading model, its wins less its losses against the other leaders on each sample, less its group's average.
 * Pseudo-values count by their size, since their order in a row says more of its class or its holes than of the models.
 */
function standingsOf({ matrix, marks, scores }: Finished, leaders: number[], samples: number): Float64Array[] {
  const columns = leaders.map((model) => columnOf(scores(), model));
  const worth = scores() === matrix ? Math.sign : Number;
  return columns.map((own) => {
    const wins = own
      .slice(0, samples)
      .map((value, at) => columns.reduce((sum, other) => sum + worth(other[at] - value), 0));
    const groups = new Map<number, { sum: number; size: number }>();
    const tallies = Array.from(wins, (value, at) => {
      const group = marks?.group?.[at] ?? 0;
      const tally = groups.get(group) ?? { sum: 0, size: 0 };
      groups.set(group, tally);
      tally.sum += value;
      tally.size++;
      return tally;
    });
    return wins.map((value, at) => value - tallies[at].sum / tallies[at].size);
  });
}

/** The squares of the blocks' totals: as they are, and each over its block's size. */
function squaresOf(standings: Float64Array[], { codes, sizes }: Blocks): { totals: number; between: number } {
  const squares = { totals: 0, between: 0 };
  for (const values of standings) {
    const totals = new Float64Array(sizes.length);
    for (let at = 0; at < codes.length; at++) totals[codes[at]] += values[at];
    for (let block = 0; block < totals.length; block++) {
      squares.totals += totals[block] ** 2;
      squares.between += totals[block] ** 2 / sizes[block];
    }
  }
  return squares;
}

/** A permutation test, which holds its level whatever the losses are like. */
function beatsShuffles(standings: Float64Array[], blocks: Blocks, shuffles: number): boolean {
  const random = new Random(0, 'resamples');
  const observed = squaresOf(standings, blocks).between * (1 - 1e-9);
  for (let shuffle = 0; shuffle < shuffles; shuffle++) {
    const codes = random.shuffled(blocks.codes.length);
    for (let at = 0; at < codes.length; at++) codes[at] = blocks.codes[codes[at]];
    if (squaresOf(standings, { ...blocks, codes }).between >= observed) return false;
  }
  return true;
}

/** The labels that have no other use, and are not the whole of a key that pairs the rows. */
function namesToTry({ origins: [first] }: Cells, { pairing }: Plan): string[] {
  if (!first) return [];
  const { sample, marks = {}, counters = [], cost } = first.part;
  const used: (Column | undefined)[] = [
    cost,
    ...Object.values(marks),
    ...counters,
    ...(pairing === 'key' && sample.length === 1 ? sample : []),
  ];
  return labelsOf(first.part)
    .filter((column) => !used.includes(column))
    .map(({ name }) => name);
}

export function warnOfClusters(plan: Plan, cells: Cells, marked: Finished, { warnings }: Context): void {
  const names = marked.marks?.cluster ? [] : namesToTry(cells, plan);
  if (names.length === 0) return;
  const samples = Math.min(marked.matrix.samples, SEEN.samples);
  const places = new Map(Array.from({ length: samples }, (_, place) => [marked.kept?.[place] ?? place, place]));
  const all = names
    .slice(0, 5 * SEEN.columns)
    .flatMap((name) => blocksOf(name, cells, places) ?? [])
    .slice(0, SEEN.columns);
  if (all.length === 0) return;
  const standings = standingsOf(marked, marked.ranking().slice(0, SEEN.models), samples);
  const spread = standings.reduce((total, values) => values.reduce((sum, value) => sum + value * value, total), 0);
  const found = all
    .map((blocks) => ({ blocks, ...squaresOf(standings, blocks), degrees: blocks.sizes.length - 1 }))
    .filter(({ totals }) => totals > LEAST_INFLATION * spread && spread > 1e-9)
    .map(({ blocks, between, degrees }) => ({
      blocks,
      excess: (((samples - 1) * between) / spread - degrees) / Math.sqrt(degrees),
    }))
    .sort((a, b) => b.excess - a.excess)
    .slice(0, MOST_NAMED)
    .filter(({ blocks }) => beatsShuffles(standings, blocks, SHUFFLES_PER_COLUMN * all.length))
    .map(({ blocks }) => blocks);
  if (found.length === 0) return;
  // Of datasets within domains, the many small ones are the likelier clusters.
  const [{ name, sizes }, ...others] = found.sort((a, b) => b.sizes.length - a.sizes.length);
  const also = others.length > 0 ? ` The same goes for ${quoteSome(others.map((other) => other.name))}.` : '';
  const many = samples < marked.matrix.samples ? 'blocks' : count(sizes.length, 'block');
  const message =
    `Column ${quote(name)} splits the samples into ${many} within which the models' differences agree more than chance allows. ` +
    `If those are draws from many, as passages or datasets are, the set is too small: set clusterColumn=${name}. ` +
    `If they are the benchmark's fixed parts, set groupColumn=${name}.${also}`;
  warnings.push({ code: 'clustered-samples', message });
}
