// A slice of the studies, with fewer repeats. Bounds are a stated figure plus three standard errors of the run.
import { readFileSync } from 'node:fs';
import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { Random } from '../../src/engine/math/random.js';
import { drawSvg, only } from '../../studies/draw.js';
import { STUDIES } from '../../studies/experiments/index.js';
import { meansOf, normalMatrix } from '../../studies/landscapes.js';
import { lassoPath } from '../../studies/lasso-path.js';
import { ask, runCell, score, verdicts } from '../../studies/study.js';

function slice(study, wanted, share) {
  const cell = STUDIES[study].cells().find(({ setting }) => only([setting], wanted).length > 0);
  const rows = runCell(cell, share);
  return (method, measure) => only(rows, { method, measure })[0];
}

test('softmin is near normal on ties, and both ablations are far from it', () => {
  const found = slice('normality', {}, 0.05);
  const { mean, error } = found('softmin', 'mean');
  expect(Math.abs(mean)).toBeLessThan(3 * error);
  expect(found('softmin', 'square').mean).toBeLessThan(1.3);
  expect(found('hardmin', 'square').mean).toBeGreaterThan(3);
  expect(found('nonsplit', 'mean').mean).toBeGreaterThan(0.5);
});

test.each([
  { kind: 'normal', n: 100, p: 3 },
  { kind: '0/1', n: 100, p: 10 },
  { kind: 'near-duplicate', n: 300, p: 10 },
])('softmin-calibrated excludes a best model at most 6 times in 100, and less than softmin, on %j', (setting) => {
  const found = slice('ties', setting, 0.3);
  const { mean, error } = found('softmin-calibrated', 'bestExcluded');
  expect(mean).toBeLessThan(0.06 + 3 * error);
  expect(mean).toBeLessThan(found('softmin', 'bestExcluded').mean);
});

test.each(['30 uneven clusters, 0/1', 'Average of 8 tasks, normal'])(
  'softmin-calibrated is near its level on %s, where flat rows are not',
  (setting) => {
    const found = slice('clusters', { setting }, 0.15);
    const { mean, error } = found('softmin-calibrated', 'built');
    expect(mean).toBeLessThan(0.065 + 3 * error);
    expect(mean).toBeGreaterThan(0.03 - 3 * error);
    expect(found('softmin-calibrated', 'flat').mean).toBeGreaterThan(0.15);
  },
);

test('both kinds of softmin keep fewer worse models than rank', () => {
  const found = slice('comparison', { landscape: 'increasing', f: 1, rho: 0 }, 0.1);
  for (const method of ['softmin', 'softmin-calibrated']) {
    expect(found(method, 'worseKept').mean).toBeLessThan(found('rank', 'worseKept').mean);
  }
});

test('futschik covers 95% with two tied models', () => {
  const means = meansOf('flat', 0, 2);
  const measure = (random) => ({
    futschik: score(verdicts(ask(normalMatrix(random, 10, means), { method: 'futschik', sigma: 1 })), means),
  });
  const [{ mean, error }] = runCell({ setting: { p: 2 }, repeats: 600, measure });
  expect(mean).toBeLessThan(0.05 + 3 * error);
});

test('the LASSO path meets its optimality conditions', () => {
  const random = new Random(0, 'simulation');
  const columns = Array.from({ length: 8 }, () => Float64Array.from({ length: 30 }, () => random.normal()));
  const outcomes = columns[0].map((value, row) => 2 * value - columns[1][row] + random.normal());
  const dot = (first, second) => first.reduce((sum, value, row) => sum + value * second[row], 0);
  const fit = lassoPath(columns, outcomes)[33];
  const penalty = Math.max(...columns.map((column) => Math.abs(dot(column, outcomes)))) * 0.01 ** (1 / 3);
  const residuals = outcomes.map(
    (value, row) =>
      value -
      dot(
        fit,
        columns.map((column) => column[row]),
      ),
  );
  for (const [index, column] of columns.entries()) {
    if (fit[index] === 0) expect(Math.abs(dot(column, residuals))).toBeLessThanOrEqual(penalty);
    else expect(dot(column, residuals)).toBeCloseTo(Math.sign(fit[index]) * penalty, 3);
  }
});

describe.each(Object.keys(STUDIES))('the stored results of %s', (name) => {
  test('draw the figures in the docs', () => {
    const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');
    const { data } = Papa.parse(read(`studies/results/${name}.csv`).trim(), { header: true, dynamicTyping: true });
    // Plot numbers its clip paths in the order of drawing.
    const bare = (svg) => svg.replaceAll(/plot-clip-\d+/g, '');
    for (const [figure, plot] of Object.entries(STUDIES[name].figures(data))) {
      expect(bare(drawSvg(plot)) === bare(read(`docs/figures/${figure}.svg`)), figure).toBe(true);
    }
  });
});
