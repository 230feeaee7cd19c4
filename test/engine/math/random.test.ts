import { expect, test } from 'vitest';
import { Random } from '../../../src/engine/math/random.js';

const DRAWS = 100_000;

test('normal draws have the moments of a normal, within four standard errors', () => {
  const random = new Random(0, 'simulation');
  const draws = Array.from({ length: DRAWS }, () => random.normal());
  for (const [power, expected, variance] of [
    [1, 0, 1],
    [2, 1, 2],
    [4, 3, 96],
  ]) {
    const moment = draws.reduce((sum, draw) => sum + draw ** power, 0) / DRAWS;
    expect(Math.abs(moment - expected)).toBeLessThan(4 * Math.sqrt(variance / DRAWS));
  }
});

test.each([3, 8])('every ordered pair out of %d is drawn equally often over consecutive seeds', (limit) => {
  const counts = new Map();
  for (let seed = 0; seed < DRAWS; seed++) {
    const pair = String(new Random(seed, 'stability', 1).distinct(2, limit));
    counts.set(pair, (counts.get(pair) ?? 0) + 1);
  }
  expect(counts.size).toBe(limit * (limit - 1));
  const expected = DRAWS / counts.size;
  for (const count of counts.values()) expect(Math.abs(count - expected)).toBeLessThan(4.5 * Math.sqrt(expected));
});

test('the seed, its high bits, the purpose and the step each change the stream', () => {
  const streams = [
    new Random(1, 'folds'),
    new Random(2, 'folds'),
    new Random(2 ** 32 + 1, 'folds'),
    new Random(1, 'split'),
    new Random(1, 'folds', 1),
  ];
  expect(new Set(streams.map((random) => random.uniform())).size).toBe(5);
});
