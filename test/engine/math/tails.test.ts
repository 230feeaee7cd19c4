// Expected values are from SciPy 1.10: norm.sf, t.sf, and brentq over quad.
import { expect, test } from 'vitest';
import { guptaQuantile, guptaTail } from '../../../src/engine/math/gupta.js';
import { normalTail, studentTail } from '../../../src/engine/math/tails.js';

test.each([
  [-6, 0.9999999990134123],
  [-1, 0.8413447460685429],
  [0, 0.5],
  [0.3, 0.3820885778110474],
  [1.6448536269514722, 0.050000000000000044],
  [2.49, 0.006387154764943171],
  [2.51, 0.006036558080412666],
  [5, 2.866515718791933e-7],
  [10, 7.61985302416047e-24],
  [37, 5.7255712225239266e-300],
])('the normal tail at %d', (z, expected) => {
  expect(Math.abs(normalTail(z) / expected - 1)).toBeLessThan(1e-12);
});

test.each([
  [0, 5, 0.5],
  [-2, 3, 0.9303370157205785],
  [0.5, 1, 0.3524163823495668],
  [3, 2, 0.047732983133354556],
  [1.7, 29, 0.04991689574423466],
  [1.75, 29, 0.045347011856022953],
  [2, 182, 0.02349366351455681],
  [12, 99, 2.5653148439487453e-21],
  [40, 1235, 2.1466656668972997e-225],
  [1e6, 2, 4.999999999992501e-13],
  [1.5, 1e6, 0.0668073591183964],
  [4, 2.5e7, 3.167133283776624e-5],
])("Student's tail at %d with %d degrees", (t, degrees, expected) => {
  expect(Math.abs(studentTail(t, degrees) / expected - 1)).toBeLessThan(1e-8);
});

test('tails far out are 0 and 1, not NaN', () => {
  expect([1e200, -1e200].flatMap((x) => [normalTail(x), studentTail(x, 9), guptaTail(x, 5)])).toEqual([
    0, 0, 0, 1, 1, 1,
  ]);
});

test.each([
  [0.05, 2, 2.326174307353348],
  [0.05, 10, 3.4181789637765236],
  [0.05, 100, 4.305979726946865],
  [0.005, 10_000, 6.568467103963577],
  [1e-9, 7, 8.884574224269247],
])("Gupta's quantile at %d for %d models", (alpha, k, expected) => {
  expect(guptaQuantile(alpha, k)).toBeCloseTo(expected, 7);
});
