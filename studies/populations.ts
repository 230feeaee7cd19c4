// Real tables as known truths: rows are drawn from them, and their own means are the expected losses.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import type { Random } from '../src/engine/math/random.js';
import type { LossMatrix } from '../src/engine/matrix.js';
import { findRealData } from '../test/support/needs.js';
import { matrixOf } from './landscapes.js';

export interface Population {
  name: string;
  /** Losses, with the models in the order of their means. */
  rows: number[][];
  means: number[];
  /** Absent where losses have no bound. */
  valueRange?: number[];
}

type Line = Record<string, string>;

const errors = (line: Line): number[] => Object.values(line).map((score) => 1 - Number(score));

const SOURCES: Record<string, { lossesOf(line: Line): number[]; valueRange?: number[] }> = {
  ...Object.fromEntries(
    ['gsm', 'med_qa', 'legalbench', 'musr'].map((name) => [name, { lossesOf: errors, valueRange: [0, 1] }]),
  ),
  'mqm-zh-en': { lossesOf: (line) => Object.values(line).slice(1).map(Number), valueRange: [0, 25] },
  'gift-eval': {
    lossesOf: (line) =>
      Object.values(line)
        .slice(3)
        .map((loss) => Math.log(Number(loss) / Number(line.seasonal_naive))),
  },
};

export function linesOf(folder: string, name: string): Line[] {
  return Papa.parse<Line>(readFileSync(join(folder, `${name}.csv`), 'utf8').trim(), { header: true }).data;
}

function load(folder: string, name: string): Population {
  const { lossesOf, valueRange } = SOURCES[name];
  const rows = linesOf(folder, name).map(lossesOf);
  const means = rows[0].map((_, model) => rows.reduce((sum, row) => sum + row[model], 0) / rows.length);
  const order = [...means.keys()].sort((a, b) => means[a] - means[b]);
  return {
    name,
    valueRange,
    rows: rows.map((row) => order.map((model) => row[model])),
    means: order.map((model) => means[model]),
  };
}

let loaded: Population[] | undefined;

/** None without the files. */
export function populations(): Population[] {
  const folder = findRealData('populations');
  loaded ??= folder ? Object.keys(SOURCES).map((name) => load(folder, name)) : [];
  return loaded;
}

/** Rows drawn with replacement. The first `tied` models are made equal by shuffling their values within each. */
export function drawFrom({ rows }: Population, random: Random, samples: number, tied = 0): LossMatrix {
  return matrixOf(samples, rows[0].length, (row) => {
    const drawn = rows[random.below(rows.length)];
    row.set(drawn);
    for (const [model, other] of random.shuffled(tied).entries()) row[model] = drawn[other];
  });
}
