import { expect, test } from 'vitest';
import { made, run } from '../support/simulate.js';

const plain = made('normal', 200, 4);
const codes = (losses, options) => run(losses, options).warnings.map(({ code }) => code);

test.each([
  ['few-samples', plain.slice(0, 29), {}],
  ['duplicate-models', plain.map((row) => [...row, row[0]]), {}],
  ['outliers', [[0, 0, 0, 1e4], ...plain], {}],
  ['serial-dependence', plain.flatMap((row) => [row, row, row]), {}],
  ['rare-disagreements', made('near copies', 300, 5), {}],
  ['no-guarantee', plain, { method: 'hardmin' }],
  ['loose-lambda', plain, { lambda: 100 }],
  ['loose-lambda', plain, { stabilityThreshold: 1 }],
  ['few-resamples', plain, { method: 'rank', alpha: 0.001 }],
  ['high-alpha', made('far apart', 200, 3), { alpha: 0.95 }],
])('warns of %s', (code, losses, options) => {
  expect(codes(losses, options)).toEqual([code]);
});

test('warns when every model is excluded', () => {
  expect(codes(plain, { alpha: 0.999999 })).toContain('empty-set');
});

test('a block bootstrap needs no warning of serial dependence', () => {
  expect(
    codes(
      plain.flatMap((row) => [row, row, row]),
      { method: 'mcs', blockLength: 6 },
    ),
  ).toEqual([]);
});

test.each(['normal', 'increasing', 'zero-one', 'correlated'])('well-behaved %s data draws no warning', (kind) => {
  for (let seed = 0; seed < 20; seed++) expect(codes(made(kind, 200, 10, seed), {})).toEqual([]);
});
