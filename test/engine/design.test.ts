// Clusters, weights and groups, against their definitions and against the plain request.
import { describe, expect, test } from 'vitest';
import { Random } from '../../src/engine/math/random.js';
import { DEFAULT_LIMITS } from '../../src/engine/question/limits.js';
import { testCount, workOf } from '../../src/engine/question/question.js';
import { rangesOf } from '../../src/engine/ranges.js';
import { conclude, prepare, testRange } from '../../src/engine/stages.js';
import { confidenceSet } from '../../src/index.js';
import { readLosses } from '../../src/input/read.js';

const random = new Random(1, 'simulation');
const sum = (values) => values.reduce((total, value) => total + value, 0);
const losses = Array.from({ length: 120 }, () => [5, 5.1, 5.2, 5.6].map((mean) => mean + random.normal()));
const clusters = losses.map(() => Math.floor(30 * random.uniform() ** 2));
const groups = clusters.map((cluster) => ['maths', 'code', 'law'][cluster % 3]);
const weights = losses.map(() => 0.2 + 3 * random.uniform());
const METHODS = ['softmin', 'softmin-calibrated', 'bonferroni', 'rank', 'mcs', 'split', 'hardmin'];

const each = (result, field) => result.models.map((model) => model[field]);
const expectClose = (found, wanted) => expect(found).toEqual(wanted.map((value) => expect.closeTo(value, 9)));
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
const problemOf = (request) => {
  try {
    confidenceSet(request);
  } catch ({ status, code, message, place }) {
    return { status, code, message, ...place };
  }
};

/** The units' totals and the standard errors, straight from docs/clusters-and-tasks.md. */
function byDefinition(column, isMacro) {
  const rows = [...losses.keys()];
  const stratumOf = (row) => (isMacro ? groups[row] : '');
  const strata = [...new Set(rows.map(stratumOf))];
  const inStratum = (stratum) => rows.filter((row) => stratumOf(row) === stratum);
  const shares = rows.map(
    (row) => weights[row] / sum(inStratum(stratumOf(row)).map((at) => weights[at])) / strata.length,
  );
  const total = (some, centre = 0) => sum(some.map((row) => shares[row] * (column[row] - centre)));
  const units = [...new Set(clusters)].map((cluster) => rows.filter((row) => clusters[row] === cluster));
  const parts = units.map((unit) => {
    const peers = units.filter(([row]) => stratumOf(row) === stratumOf(unit[0]));
    const correction = peers.length / (peers.length - 1);
    const k = Math.sqrt((correction * (units.length - 1)) / units.length);
    const y = total(rows) + k * units.length * (total(unit) - total(peers.flat()) / peers.length);
    return { y, variance: correction * total(unit, strata.length * total(peers.flat())) ** 2 };
  });
  return {
    mean: total(rows),
    y: parts.map(({ y }) => y),
    error: Math.sqrt(sum(parts.map(({ variance }) => variance))),
  };
}

test.each(['samples', 'groups'])('weighted clusters under average=%s are tested by their totals', (average) => {
  const columns = losses[0].map((_, model) => losses.map((row) => row[model]));
  const wanted = columns.map((column) => byDefinition(column, average === 'groups'));
  const options = { method: 'softmin-calibrated' };
  const result = confidenceSet({ losses, clusters, weights, groups, average, ...options });
  expectClose(
    each(result, 'mean'),
    wanted.map(({ mean }) => mean),
  );
  expectClose(
    each(result, 'standardError'),
    wanted.map(({ error }) => error),
  );
  const best = columns[result.empiricalBest];
  const gaps = columns.map((column) =>
    byDefinition(
      column.map((value, row) => value - best[row]),
      average === 'groups',
    ),
  );
  expectClose(
    each(result, 'gapStandardError'),
    gaps.map(({ error }) => error),
  );
  const ofTotals = confidenceSet({ losses: { ...wanted.map(({ y }) => y) }, ...options });
  expectClose(each(result, 'statistic'), each(ofTotals, 'statistic'));
  expect([result.samples, result.clusterCount]).toEqual([120, new Set(clusters).size]);
});

describe("the tail is Student's", () => {
  // On 2 degrees of freedom it has a closed form.
  const tail = (t) => 0.5 - t / (2 * Math.sqrt(2 + t * t));
  const pair = [
    [1, 0],
    [3, 0],
    [2, 0],
    [7, 0],
    [4, 0],
    [5, 0],
  ];

  test.each(['softmin', 'softmin-calibrated', 'bonferroni'])('on the clusters less one, under %s', (method) => {
    const [worse] = confidenceSet({ losses: pair, clusters: [0, 0, 1, 1, 2, 2], method }).models;
    // The clusters' means are 2, 4.5 and 4.5.
    expect(worse.statistic).toBeCloseTo(4.4, 9);
    expect(worse.pValue).toBeCloseTo(tail(4.4), 9);
  });

  test('on the units less the groups', () => {
    const [worse] = confidenceSet({ losses: pair.slice(0, 4), groups: [0, 0, 1, 1], average: 'groups' }).models;
    // The groups' means are 2 and 4.5, with variances of 1 and 6.25.
    expect(worse.statistic).toBeCloseTo(3.25 / Math.sqrt(7.25 / 4), 9);
    expect(worse.pValue).toBeCloseTo(tail(worse.statistic), 9);
  });

  test("and rank's draws are too", () => {
    const [worse] = confidenceSet({
      losses: pair,
      clusters: [0, 0, 1, 1, 2, 2],
      method: 'rank',
      resamples: 100_000,
    }).models;
    expect(Math.abs(worse.pValue - tail(4.4))).toBeLessThan(4 * Math.sqrt(tail(4.4) / 100_000));
  });
});

test.each(METHODS)('clusters of one row and equal weights give the plain statistics of %s', (method) => {
  const plain = confidenceSet({ losses, method });
  const marked = confidenceSet({ losses, method, clusters: [...losses.keys()], weights: losses.map(() => 0.1) });
  for (const field of ['mean', 'gap', 'statistic', 'lambda']) expect(each(marked, field)).toEqual(each(plain, field));
  for (const field of ['standardError', 'gapStandardError']) expectClose(each(marked, field), each(plain, field));
});

test('a sample of weight 0 is as good as absent', () => {
  const some = losses.map((_, row) => (clusters[row] === 0 || row % 7 === 0 ? 0 : weights[row]));
  const kept = (list) => list.filter((_, row) => some[row] > 0);
  const without = confidenceSet({ losses: kept(losses), clusters: kept(clusters), weights: kept(some) });
  expect(confidenceSet({ losses, clusters, weights: some })).toEqual({ ...without, samples: 120 });
});

describe('groups', () => {
  const OPTIONS = [
    ...METHODS.map((method) => ({ method })),
    { objective: 'max', transform: 'rank' },
    { coverage: 'simultaneous', candidates: ['1', '3'] },
    { folds: 3, seed: 4 },
  ];

  test.each(OPTIONS)('are each answered as their rows alone are, with %j', (options) => {
    for (const marks of [{}, { clusters }, { clusters, weights }]) {
      const lists = { losses, ...marks };
      const result = confidenceSet({ ...lists, groups, ...options });
      expect({ ...result, groups: undefined }).toEqual(confidenceSet({ ...lists, ...options }));
      expect(result.groups.map(({ name }) => name)).toEqual([...new Set(groups)]);
      for (const { name, ...group } of result.groups) {
        const own = Object.entries(lists).map(([key, list]) => [key, list.filter((_, row) => groups[row] === name)]);
        const {
          modelCount,
          guarantee,
          measure,
          options: used,
          input,
          version,
          ...alone
        } = confidenceSet({ ...Object.fromEntries(own), ...options });
        expect(group).toEqual(alone);
      }
    }
  });

  test('that cannot be answered say why, and the others still are', () => {
    const sizes = losses.map((_, row) => (row < 2 ? 'two' : row < 6 ? 'four' : 'rest'));
    expect(confidenceSet({ losses, groups: sizes, folds: 5 }).groups).toMatchObject([
      { name: 'two', samples: 2, skipped: 'It has 2 samples, and at least 3 are needed.' },
      { name: 'four', samples: 4, skipped: 'folds is 5, but there are only 4 samples.' },
      { name: 'rest', samples: 114, empiricalBest: expect.any(String) },
    ]);
  });

  test('give the same findings wherever the ranges are cut', () => {
    const question = readLosses({ losses, groups, method: 'mcs' }, DEFAULT_LIMITS);
    const prepared = prepare(question);
    const findings = [
      [0, 3],
      [3, 9],
      [9, 10],
      [10, 16],
    ].flatMap(([from, to]) => testRange(prepared, { from, to }));
    expect(conclude(prepared, findings)).toEqual(confidenceSet({ losses, groups, method: 'mcs' }));
  });

  test('share ranges when small, are cut when large, and count toward the limits', () => {
    const wide = Array.from({ length: 2400 }, () => Array.from({ length: 300 }, () => random.uniform()));
    const tasks = wide.map((_, row) => (row < 1500 ? 'large' : row % 30));
    const question = readLosses({ losses: wide, groups: tasks }, DEFAULT_LIMITS);
    const ranges = rangesOf(question, 2);
    expect(ranges.map(({ from }) => from)).toEqual([0, ...ranges.slice(0, -1).map(({ to }) => to)]);
    expect([ranges.at(-1).to, testCount(question)]).toEqual([32 * 300, 32 * 300]);
    expect(ranges.filter(({ from, to }) => from >= 300 && to <= 600).length).toBeGreaterThan(1);
    expect(ranges.some(({ from, to }) => to - from > 300)).toBe(true);
    const plain = workOf(readLosses({ losses: wide }, DEFAULT_LIMITS));
    for (const [limit, message] of [
      [{ maxWork: 2 * plain }, /in 31 groups .*ARGMIN_MAX_WORK/],
      [{ maxCells: 1_000_000 }, /1,440,000 cells.*ARGMIN_MAX_CELLS/],
      [{ maxModels: 1000 }, /31 groups passes the limit of 5,000 verdicts/],
    ]) {
      expect(() => readLosses({ losses: wide, groups: tasks }, { ...DEFAULT_LIMITS, ...limit })).toThrow(message);
    }
  });
});

test('few-clusters goes by how many equal clusters they are worth', () => {
  const warns = (marks) => codesOf(confidenceSet({ losses, ...marks })).includes('few-clusters');
  expect(warns({ clusters: losses.map((_, row) => row % 20) })).toBe(false);
  expect(warns({ clusters: losses.map((_, row) => row % 15) })).toBe(true);
  expect(warns({ clusters: losses.map((_, row) => Math.max(row, 60)) })).toBe(true);
  expect(warns({ weights: losses.map((_, row) => (row < 5 ? 100 : 1)) })).toBe(true);
});

test('the warning of outliers names options that end it', () => {
  const errors = losses.map((row) => row.map(Math.exp)).with(7, [1, 1, 1, 4e14]);
  expect(confidenceSet({ losses: errors }).warnings).toContainEqual({
    code: 'outliers',
    message: expect.stringMatching(/transform=rank.*transform=log-ratio.*clip=0.01,100/),
  });
  for (const options of [{ transform: 'rank' }, { transform: 'log-ratio', baseline: '0', clip: [0.01, 100] }]) {
    expect(codesOf(confidenceSet({ losses: errors, ...options }))).not.toContain('outliers');
  }
});

test.each([
  [{ method: 'gupta', sigma: 1, clusters }, 400, 'invalid-option', /^gupta cannot be used with clusters/],
  [{ method: 'futschik', sigma: 1, weights }, 400, 'invalid-option', /^futschik cannot be used with weights/],
  [{ method: 'gupta', sigma: 1, groups, average: 'groups' }, 400, 'invalid-option', /^gupta .* average=groups/],
  [{ method: 'mcs', blockLength: 2, clusters }, 400, 'invalid-option', /^mcs cannot use blockLength with clusters/],
  [{ average: 'groups' }, 400, 'missing-option', /needs groups/],
  [{ weights: losses.map(() => 0) }, 422, 'invalid-weight', /Every weight in "weights" is 0/],
  [{ clusters: losses.map((_, row) => row % 2) }, 422, 'too-few-clusters', /Found 2 clusters in "clusters"/],
  [{ groups: groups.with(3, 'lone'), average: 'groups' }, 422, 'too-small-group', /"lone" has 1 sample/],
  [{ weights: [1, 2] }, 422, 'ragged-rows', /weights has 2 values, but the table has 120 samples/],
  [{ groups: 'task' }, 400, 'invalid-option', /groups must be a list/],
  [{ groups, groupColumn: '0' }, 400, 'conflicting-options', /groups or groupColumn, not both/],
])('refusal %#', (request, status, code, message) => {
  expect(problemOf({ losses, ...request })).toMatchObject({ status, code, message: expect.stringMatching(message) });
});
