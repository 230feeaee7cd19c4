import { expect, test } from 'vitest';
import { toProblem } from '../../src/errors.js';
import { scattered } from './scatter.js';
import { read } from './support.js';

const SEED = Number(process.env.ARGMIN_TEST_SEED ?? 0);
const RUNS = 400 * Number(process.env.ARGMIN_TEST_RUNS ?? 1);
const seeds = Array.from({ length: RUNS }, (_, at) => SEED * RUNS + at);

/** Whether the rows are the known ones, in any order, under models whose names hold the known ones. */
function isKnown({ models, rows }, values) {
  const names = Object.keys(values);
  const columns = names.map((name) => models.findIndex((model) => model.includes(name)));
  const wanted = Object.keys(values[names[0]]).map((sample) => names.map((name) => values[name][sample]).join());
  const found = rows.map((row) => columns.map((column) => row[column]).join());
  return models.length === names.length && String(found.sort()) === String(wanted.sort());
}

test('the patterns always give the matrix back, with its very names and nothing assumed', async () => {
  const places = new Set();
  for (const seed of seeds) {
    const { files, say, values, where } = scattered(seed);
    const about = `seed ${seed}: ${JSON.stringify(say)}`;
    const found = await read(files, { ...say, objective: 'max', strict: true }).catch(({ message }) =>
      expect.unreachable(`${about}: ${message}`),
    );
    expect([found.models.toSorted(), isKnown(found, values)], about).toEqual([Object.keys(values).sort(), true]);
    places.add(`${where.model} ${where.sample}`);
  }
  // All pairs of five places, but that one name cannot hold both.
  expect(places.size).toBe(5 * 5 - 2);
});

test('no first suggestion gives another matrix', async () => {
  const ends = { suggested: 0, wrong: [] };
  for (const seed of seeds) {
    const { files, values, where } = scattered(seed);
    const { suggestions: [first] = [] } = await read(files, { objective: 'max' }).catch(toProblem);
    if (!first) continue;
    ends.suggested++;
    if (!isKnown(await read(files, first.options), values))
      ends.wrong.push(`${seed} ${JSON.stringify(where)}: ${first.summary}`);
  }
  expect(ends.wrong).toEqual([]);
  expect(ends.suggested).toBeGreaterThan(0.05 * RUNS);
});
