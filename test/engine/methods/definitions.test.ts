// Each method against its definition, worked out apart from the engine.

import { describe, expect, test } from 'vitest';
import { Random } from '../../../src/engine/math/random.js';
import { studentTail } from '../../../src/engine/math/tails.js';
import { adjustedCutoff } from '../../../src/engine/result/adjust.js';
import { confidenceSet } from '../../../src/index.js';
import { scalarCalibrated } from '../../oracle/calibrated.js';
import { scalarMcs } from '../../oracle/mcs.js';
import { mean, sd } from '../../oracle/softmin.js';
import { REFERENCE_NAMES, readRows, referenceFile } from '../../support/matrices.js';
import { KINDS, made, run } from '../../support/simulate.js';

/** 64 rows whose columns have exactly these means, unit variance and no correlation: rows of a Hadamard matrix. */
function uncorrelated(means) {
  const sign = (bits) => (bits.toString(2).replaceAll('0', '').length % 2 ? -1 : 1);
  return Array.from({ length: 64 }, (_, row) => means.map((mu, s) => mu + sign(row & (s + 1)) * Math.sqrt(63 / 64)));
}

describe('softmin-calibrated', () => {
  const cases = [
    ...KINDS.map((kind) => [kind, made(kind, 90, 7)]),
    ...REFERENCE_NAMES.map((name) => [name, readRows(referenceFile(`${name}.csv`))]),
    ['three samples', made('normal', 3, 4)],
    ['0/1 losses in several blocks', made('zero-one', 80, 37)],
    ['0/1 near copies', made('near copies', 100, 20)],
    [
      'a path',
      made('normal', 60, 9).map((steps) =>
        steps.map((_, end) => steps.slice(0, end + 1).reduce((sum, step) => sum + step)),
      ),
    ],
    ['two tiles', made('increasing', 300, 5)],
  ];
  test.each(cases)('agrees with its formulas on %s', (_, losses) => {
    for (const { index, statistic } of run(losses, { method: 'softmin-calibrated' }).models) {
      expect(statistic).toBeCloseTo(scalarCalibrated(losses, index), 8);
    }
  });

  test('agrees with them when the table of pairs takes several tiles', () => {
    const losses = made('increasing', 20, 201);
    for (const { index, statistic } of run(losses, { method: 'softmin-calibrated', candidates: ['0', '200'] }).models) {
      expect(statistic).toBeCloseTo(scalarCalibrated(losses, index), 8);
    }
  });

  test('does not depend on the seed', () => {
    const withSeed = (seed) => run(made('normal', 300, 6), { method: 'softmin-calibrated', seed }).models;
    expect(withSeed(1)).toEqual(withSeed(2));
  });
});

describe('rank', () => {
  // With equal, uncorrelated columns the largest standardized difference is Gupta's statistic over sqrt(2).
  test("gives Gupta's 5% at his quantile for 10 models, within simulation error", () => {
    const losses = uncorrelated([3.41818 / 8, ...Array(9).fill(0)]);
    const [{ statistic, pValue }] = run(losses, { method: 'rank', resamples: 40_000 }).models;
    expect(statistic).toBeCloseTo(3.41818 / Math.SQRT2, 10);
    expect(Math.abs(pValue - 0.05)).toBeLessThan(4 * Math.sqrt((0.05 * 0.95) / 40_000));
  });

  test.each(['marginal', 'simultaneous'])('gives %s rank intervals that span each tier', (coverage) => {
    const { models } = run(uncorrelated([5, 0, 0.01, 5.01, 5.02, 9]), { method: 'rank', coverage });
    expect(models.map(({ rankInterval }) => rankInterval.join('-'))).toEqual([
      '3-5',
      '1-2',
      '1-2',
      '3-5',
      '3-5',
      '6-6',
    ]);
  });

  test('the stepdown rejects a difference that its first step cannot', () => {
    // One step over all pairs of 10 models needs the studentized range 4.474 / sqrt(2) = 3.16.
    const gap = (3.05 * Math.SQRT2) / 8;
    const options = { method: 'rank', coverage: 'simultaneous', resamples: 40_000 };
    expect(run(uncorrelated([0, ...Array(9).fill(gap)]), options).confidenceSet).toHaveLength(10);
    expect(run(uncorrelated([0, gap, 3, 6, 9, 12, 15, 18, 21, 24]), options).confidenceSet).toEqual(['0']);
  });
});

describe('mcs', () => {
  test.each(
    ['max', 'range'].flatMap((statistic) =>
      ['normal', 'increasing', 'heavy tails', 'unequal spreads'].map((kind) => [statistic, kind]),
    ),
  )('%s agrees with the definition on %s', (mcsStatistic, kind) => {
    const losses = made(kind, 60, 7);
    const { models } = run(losses, { method: 'mcs', mcsStatistic, resamples: 301 });
    expect(models.map(({ pValue }) => pValue)).toEqual(scalarMcs(losses, mcsStatistic, 301));
  });

  test('blocks give the standard error of the stationary bootstrap', () => {
    // Politis and Romano's Lemma 1: the circular autocovariances, each damped by the chance that a block lasts.
    const random = new Random(0, 'simulation');
    let level = 0;
    const losses = Array.from({ length: 400 }, () => {
      level = 0.7 * level + random.normal();
      return [0, 1 + level];
    });
    const series = Float64Array.from(losses, (row) => row[1]);
    const centre = mean(series);
    let variance = 0;
    for (let lag = 0; lag < 400; lag++) {
      const covariance = mean(series.map((value, i) => (value - centre) * (series[(i + lag) % 400] - centre)));
      variance += (lag === 0 ? 1 : 2 * (1 - lag / 400) * 0.9 ** lag) * covariance;
    }
    const { statistic } = run(losses, { method: 'mcs', blockLength: 10, resamples: 20_000 }).models[1];
    expect(Math.abs(statistic / (centre / Math.sqrt(variance / 400)) - 1)).toBeLessThan(4 / Math.sqrt(2 * 20_000));
  });
});

describe('known sigma', () => {
  test('gupta keeps the models within 3.418 sigma / sqrt(n) of the best of 10', () => {
    const means = [0, 3.41, 3.43, ...Array(7).fill(20)].map((distance) => (2 * distance) / 8);
    expect(run(uncorrelated(means), { method: 'gupta', sigma: 2 }).confidenceSet).toEqual(['0', '1']);
  });

  test('futschik tests the two survivors of its screen at sqrt(2) z(0.0452) = 2.394', () => {
    const set = (distance) =>
      run(uncorrelated([0, distance / 8, ...Array(8).fill(5)]), { method: 'futschik', sigma: 1 }).confidenceSet;
    expect([set(2.39), set(2.4)]).toEqual([['0', '1'], ['0']]);
  });
});

test('split picks on one half and runs a t test on the other', () => {
  const losses = made('increasing', 41, 6);
  const order = [...new Random(3, 'split').shuffled(41)];
  const t = (rows, r, s) => {
    const difference = Float64Array.from(rows, (i) => losses[i][r] - losses[i][s]);
    return (Math.sqrt(rows.length) * mean(difference)) / sd(difference);
  };
  for (const { index, statistic, pValue, rivals } of run(losses, { method: 'split', seed: 3 }).models) {
    const others = [...losses[0].keys()].filter((s) => s !== index);
    const [rival] = others.sort((a, b) => t(order.slice(0, 20), index, b) - t(order.slice(0, 20), index, a));
    expect(rivals).toEqual([{ name: String(rival), weight: 1 }]);
    expect(statistic).toBeCloseTo(t(order.slice(20), index, rival), 10);
    expect(pValue).toBeCloseTo(studentTail(statistic, 20), 12);
  }
});

describe('simultaneous coverage', () => {
  const pValues = [0.6, 0.001, 0.0095, 0.012, 0.03, 0.2];

  test.each([
    ['bonferroni', 0.05 / 6],
    ['holm', 0.05 / 3],
    ['two-step', 0.05 / 3],
  ])('the cutoff of %s', (adjustment, cutoff) => {
    expect(adjustedCutoff(pValues, 0.05, adjustment)).toBe(cutoff);
  });

  test('two-step counts 57 kept at alpha 0.05 as 60, and never more than there are', () => {
    expect(adjustedCutoff([...Array(57).fill(1), ...Array(9).fill(0)], 0.05, 'two-step')).toBe(0.05 / 60);
    expect(adjustedCutoff([1, 1], 0.05, 'two-step')).toBe(0.025);
  });

  test('the verdicts follow the cutoff', () => {
    const losses = made('increasing', 100, 12);
    const { models, pValueCutoff, confidenceSet } = run(losses, { coverage: 'simultaneous', adjustment: 'bonferroni' });
    expect(pValueCutoff).toBe(0.05 / 12);
    expect(models.map(({ included }) => included)).toEqual(models.map(({ pValue }) => pValue > 0.05 / 12));
    expect(confidenceSet.length).toBeGreaterThan(run(losses).confidenceSet.length);
  });
});

test.each([
  [{}, 'marginal', 'asymptotic'],
  [{ coverage: 'simultaneous' }, 'simultaneous', 'heuristic'],
  [{ coverage: 'simultaneous', adjustment: 'holm' }, 'simultaneous', 'asymptotic'],
  [{ method: 'softmin-calibrated' }, 'marginal', 'empirical'],
  [{ method: 'mcs' }, 'simultaneous', 'asymptotic'],
  [{ method: 'futschik', sigma: 1 }, 'marginal', 'assumed'],
  [{ method: 'hardmin', coverage: 'simultaneous' }, 'simultaneous', 'none'],
])('the guarantee of %j', (options, coverage, basis) => {
  expect(run(made('normal', 30, 3), { ...options, alpha: 0.07 }).guarantee).toEqual({ coverage, level: 0.93, basis });
});

test.each([{}, { blockLength: 4 }, { mcsStatistic: 'range' }, { resamples: 21 }])(
  'mcs gives the same in shares as in one piece: %j',
  (options) => {
    // The overall answer is made in shares, and a group's is not.
    const losses = made('increasing', 90, 40).map((row) => [...row, row[3], row[0] + 1]);
    const { models, groups } = confidenceSet({ losses, groups: losses.map(() => 'all'), method: 'mcs', ...options });
    expect(models).toEqual(groups[0].models);
    expect(new Set(models.map(({ pValue }) => pValue)).size).toBeGreaterThan(4);
  },
);
