// Quantiles and Tango's bounds are from SciPy 1.10, the latter with the likelihood maximized numerically.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { allowsGap, tangoBound } from '../../src/engine/bounds/tango.js';
import { upperQuantile } from '../../src/engine/math/quantiles.js';
import { confidenceSet } from '../../src/index.js';
import { differences, mean, scalarSoftmin, sd } from '../oracle/softmin.js';
import { KINDS, made, mapCells, run } from '../support/simulate.js';

const Z = { 5: 1.6448536269514729, 20: 0.8416212335729143 };
const T_399 = 1.6486815335554;

function paired(losses, r, s) {
  const differences = Float64Array.from(losses, (row) => row[r] - row[s]);
  return { gap: mean(differences), sd: sd(differences), error: sd(differences) / Math.sqrt(losses.length) };
}
const rivalsOf = (losses, r) => [...losses[0].keys()].filter((s) => s !== r).map((s) => paired(losses, r, s));

/** Two 0/1 models: the first alone is wrong on `losses` samples, the second alone on `wins`. */
const disagreeing = (losses, wins, n) =>
  Array.from({ length: n }, (_, row) => (row < losses ? [1, 0] : row < losses + wins ? [0, 1] : [row % 2, row % 2]));

test.each([
  [0.05, undefined, Z[5]],
  [1e-12, undefined, 7.034483825301131],
  [0.9, undefined, -1.2815515655446004],
  [0.05, 2, 2.9199855803555175],
  [1e-9, 3, 1033.1096745041743],
  [0.001, 399, 3.1107829617672045],
])('the quantile of %d on %s degrees of freedom', (chance, degrees, expected) => {
  expect(upperQuantile(chance, degrees) / expected).toBeCloseTo(1, 8);
});

describe('gapAtLeast', () => {
  test.each([
    ['increasing', 400, 7, {}],
    ['increasing', 400, 7, { standardize: false }],
    ['increasing', 400, 7, { folds: 5 }],
    // These go through the tables: several blocks of rivals, and several fillings.
    ['zero-one', 400, 70, { lambda: 3 }],
    ['zero-one', 400, 70, { lambda: 3, standardize: false }],
    ['zero-one', 17_000, 12, { lambda: 3 }],
  ])("is softmin's own mean, less z errors, over u: %s, %d x %d, %j", (kind, n, p, options) => {
    const losses = made(kind, n, p);
    const { models } = run(losses, options);
    for (const [r, { y, weights }] of scalarSoftmin(losses, options).entries()) {
      const u = [...weights].reduce(
        (sum, [s, w]) => sum + w / (options.standardize === false ? 1 : paired(losses, r, s).sd),
        0,
      );
      expect(models[r].gapAtLeast).toBeCloseTo(Math.max(0, (mean(y) - (Z[5] * sd(y)) / Math.sqrt(n)) / u), 9);
    }
    expect(models.filter(({ gapAtLeast }) => gapAtLeast > 0).length).toBeGreaterThan(2);
  });

  test.each([{}, { coverage: 'simultaneous' }, { coverage: 'simultaneous', adjustment: 'holm' }])(
    "is bonferroni's largest gap less its critical errors: %j",
    (options) => {
      // Noisier rivals are further ahead, so that each is the largest at some critical value.
      const losses = mapCells(made('normal', 400, 12), (loss, s) => (s ? (s * loss) / 3 - Math.sqrt(s) : 0));
      const { models, pValueCutoff = 0.05 } = run(losses, { method: 'bonferroni', ...options });
      const critical = upperQuantile(pValueCutoff / 11, 399);
      for (const { index, gapAtLeast } of models) {
        const bounds = rivalsOf(losses, index).map(({ gap, error }) => gap - critical * error);
        expect(gapAtLeast).toBeCloseTo(Math.max(0, ...bounds), 10);
      }
    },
  );

  test('under rank, two models get the one-sided paired bound, within simulation error', () => {
    const losses = mapCells(made('normal', 400, 2), (loss, s) => loss + s);
    const { gap, error } = paired(losses, 1, 0);
    const [, { gapAtLeast }] = run(losses, { method: 'rank', resamples: 40_000 }).models;
    expect(Math.abs((gap - gapAtLeast) / error - Z[5])).toBeLessThan(0.05);
  });

  test('is above 0 exactly when the model is ruled out, and no more than gapAtMost', () => {
    const options = fc.record({
      method: fc.constantFrom('softmin', 'softmin-calibrated', 'bonferroni', 'rank'),
      alpha: fc.constantFrom(0.001, 0.05, 0.3, 0.7),
      objective: fc.constantFrom('min', 'max'),
      coverage: fc.constantFrom('marginal', 'simultaneous'),
    });
    const shape = [
      fc.constantFrom(...KINDS),
      fc.integer({ min: 3, max: 120 }),
      fc.integer({ min: 2, max: 7 }),
      fc.nat(),
    ];
    const property = fc.property(fc.tuple(...shape), options, fc.boolean(), (drawn, given, shifted) => {
      const losses = made(...drawn).map((row) => (shifted ? [...row, row[0] + 0.5, row[1]] : row));
      for (const { included, gapAtLeast, gapAtMost } of run(losses, given).models) {
        if (given.method === 'rank' && given.coverage === 'simultaneous') expect(gapAtLeast).toBeNull();
        else expect(gapAtLeast > 0).toBe(!included);
        expect(gapAtMost ?? Infinity).toBeGreaterThanOrEqual(gapAtLeast ?? 0);
      }
    });
    fc.assert(property, {
      numRuns: 300 * Number(process.env.ARGMIN_TEST_RUNS ?? 1),
      seed: Number(process.env.ARGMIN_TEST_SEED ?? 1),
    });
  });

  test('a model that loses all of ten samples is not taken to lose every other', () => {
    // Clopper and Pearson: it loses at least 0.05^(1/10) = 0.7411 of all, and might win the rest.
    expect(run(disagreeing(10, 0, 10)).models[0].gapAtLeast).toBeCloseTo(0.7411344 - 0.2588656, 6);
  });

  test.each([{ method: 'mcs' }, { method: 'split' }, { method: 'hardmin' }, { method: 'gupta', sigma: 1 }])(
    'is null under %j, whose gapAtMost is that of any method',
    (options) => {
      const losses = made('increasing', 100, 5);
      const { models, guarantee } = run(losses, options);
      expect(models.map(({ gapAtLeast }) => gapAtLeast)).toEqual(Array(5).fill(null));
      const { models: others } = run(losses, { coverage: guarantee.coverage });
      expect(models.map(({ gapAtMost }) => gapAtMost)).toEqual(others.map(({ gapAtMost }) => gapAtMost));
    },
  );
});

describe('gapAtMost', () => {
  test.each([
    ['marginal', T_399],
    ['simultaneous', 3.1107829617672045],
  ])('is the largest %s t bound', (coverage, critical) => {
    const losses = made('increasing', 400, 51);
    for (const { index, gapAtMost } of run(losses, { method: 'bonferroni', coverage }).models) {
      const bounds = rivalsOf(losses, index).map(({ gap, error }) => gap + critical * error);
      expect(gapAtMost).toBeCloseTo(Math.max(0, ...bounds), 7);
    }
  });

  test.each([
    // Where they never disagree, it is Clopper and Pearson's.
    [0, 0, 50, 0.05, 1 - 0.05 ** (1 / 50)],
    [3, 0, 100, 0.05, 0.07271034328690484],
    [0, 7, 100, 0.05, -0.03839462680673618],
    [40, 20, 160, 0.025, 0.21806424416682485],
    [12, 31, 700, 0.001, 0.0020120534498679885],
    [0, 10, 10, 0.05, -0.5741160598331868],
  ])("is Tango's on %d losses and %d wins of %d", (losses, wins, n, alpha, bound) => {
    const [model] = run(disagreeing(losses, wins, n), { alpha, baseline: '1' }).models;
    expect(model.gapAtMost).toBeCloseTo(Math.max(0, bound), 9);
    expect(model.versusBaseline.atMost).toBeCloseTo(bound, 9);
    const [, mirrored] = run(disagreeing(losses, wins, n), { alpha, baseline: '0' }).models;
    expect(mirrored.versusBaseline.atLeast).toBeCloseTo(-bound, 9);
  });

  test.each([
    ['near copies', made('near copies', 150, 9)],
    // The first one's bound against its opposite is only just above that against the best.
    ['opposites', Array.from({ length: 150 }, (_, row) => [row % 2, row < 24 ? 1 : row % 2, 1 - (row % 2)])],
  ])('among 0/1 models it is the largest of the pairs: %s', (_, losses) => {
    for (const { index, gapAtMost } of run(losses, { objective: 'max' }).models) {
      const count = (s, sign) => losses.filter((row) => row[s] - row[index] === sign).length;
      const others = [...losses[0].keys()].filter((s) => s !== index);
      const bounds = others.map((s) => tangoBound({ losses: count(s, 1), wins: count(s, -1), samples: 150 }, Z[5]));
      expect(gapAtMost).toBeCloseTo(Math.max(0, ...bounds), 12);
    }
  });

  const graded = (differing) =>
    Array.from({ length: 60 }, (_, row) => [(row % 3) / 2 + (row < differing) * (1 + row), (row % 3) / 2]);
  const each = (cellAt) => Array.from({ length: 60 }, (_, row) => cellAt(row));
  test.each([
    [0, {}, false],
    [4, {}, false],
    [5, {}, true],
    [5, { weights: each((row) => Number(row > 0)) }, false],
    [8, { clusters: each((row) => row >> 1) }, false],
    [9, { clusters: each((row) => row >> 1) }, true],
    [4, { groups: each((row) => row % 2), average: 'groups' }, false],
    [5, { groups: each((row) => row % 2), average: 'groups' }, true],
    [8, { groups: each((row) => Number(row < 20)), clusters: each((row) => row >> 1), average: 'groups' }, false],
  ])('needs five draws that differ: case %#', (differing, more, isBounded) => {
    const [model] = confidenceSet({ losses: graded(differing), baseline: '1', margin: 100, ...more }).models;
    expect([model.gapAtMost !== null, model.versusBaseline.atMost !== null]).toEqual([isBounded, isBounded]);
    expect(model.withinMargin).toBe(isBounded ? 'yes' : 'unknown');
  });

  test("under clusters it is the t bound on the clusters' totals", () => {
    const losses = made('increasing', 800, 2);
    const totals = Array.from({ length: 400 }, (_, c) => losses[c].map((loss, s) => (loss + losses[c + 400][s]) / 2));
    const { gap, error } = paired(totals, 1, 0);
    const { models } = confidenceSet({ losses, clusters: losses.map((_, row) => row % 400) });
    expect(models[1].gapAtMost).toBeCloseTo(gap + T_399 * error, 7);
  });

  test('a series in time has none, and refuses a margin', () => {
    const [losses, series] = [made('normal', 80, 3), { method: 'mcs', blockLength: 5 }];
    expect(run(losses, series)).toMatchObject({ detectableGap: null, models: Array(3).fill({ gapAtMost: null }) });
    expect(() => run(losses, { ...series, margin: 1 })).toThrow(/margin cannot be used with blockLength/);
  });

  test('gupta on thousands of models compares their pairs only for a margin', () => {
    const [losses, options] = [made('normal', 20, 7000), { method: 'gupta', sigma: 1, candidates: ['0'] }];
    expect(run(losses, options).models[0].gapAtMost).toBeNull();
    expect(run(losses, { ...options, margin: 1 }).models[0].gapAtMost).toBeGreaterThan(0);
  });
});

/** The chance of a bound within the margin, summed over the trinomial counts, for a model exactly that far behind. */
function passRate(n, margin, winChance, logFactorials) {
  const chances = [winChance + margin, winChance || 1e-300, 1 - 2 * winChance - margin].map(Math.log);
  const reach = (chance) => [-1, 1].map((side) => Math.round(n * chance + side * (7 * Math.sqrt(n * chance) + 6)));
  const [[fewestWins, mostWins], [fewestLosses]] = [reach(winChance), reach(winChance + margin)];
  let rate = 0;
  for (let wins = Math.max(0, fewestWins); wins <= Math.min(n, mostWins); wins++) {
    for (let losses = Math.max(0, fewestLosses); losses + wins <= n; losses++) {
      if (allowsGap({ losses, wins, samples: n }, margin, Z[5])) break;
      const rest = n - losses - wins;
      const ways = logFactorials[n] - logFactorials[losses] - logFactorials[wins] - logFactorials[rest];
      rate += Math.exp(ways + losses * chances[0] + wins * chances[1] + rest * chances[2]);
    }
  }
  return rate;
}

test('a 0/1 model exactly one margin behind passes at most 7% of the time, on any 20 to 700 samples', () => {
  const logFactorials = [0];
  for (let k = 1; k <= 700; k++) logFactorials.push(logFactorials[k - 1] + Math.log(k));
  let worst = { rate: 0 };
  for (let n = 20; n <= 700; n++) {
    for (const margin of [0.01, 0.015, 0.02, 0.025, 0.03, 0.035, 0.04, 0.045, 0.05]) {
      for (const winChance of [0, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.25]) {
        const rate = passRate(n, margin, winChance, logFactorials);
        if (rate > worst.rate) worst = { rate, n, margin, winChance };
      }
    }
  }
  expect(worst.rate, JSON.stringify(worst)).toBeLessThan(0.07);
  expect(worst.rate).toBeGreaterThan(0.05);
});

describe('verdicts', () => {
  test.each([
    [0, 30, undefined, 'better', undefined],
    [30, 0, undefined, 'worse', undefined],
    [10, 10, undefined, 'unknown', undefined],
    [0, 30, 0, 'better', 'yes'],
    [10, 10, 0.02, 'within-margin', 'yes'],
    [14, 0, 0.03, 'within-margin', 'yes'],
    [20, 0, 0.02, 'unknown', 'unknown'],
    [60, 5, 0.02, 'worse', 'no'],
  ])('%d losses and %d wins of 1,000, with a margin of %s', (losses, wins, margin, verdict, withinMargin) => {
    const [model, baseline] = confidenceSet({ losses: disagreeing(losses, wins, 1000), baseline: '1', margin }).models;
    expect(model.versusBaseline).toMatchObject({ difference: expect.closeTo((losses - wins) / 1000, 12), verdict });
    expect(model.withinMargin).toBe(withinMargin);
    expect(baseline).not.toHaveProperty('versusBaseline');
  });

  test('positive is worse when higher is better too', () => {
    const [model] = run(disagreeing(30, 0, 100), { baseline: '1', objective: 'max' }).models;
    expect(model.versusBaseline).toMatchObject({ difference: expect.closeTo(-0.3, 12), verdict: 'better' });
  });

  test('a margin that was meant in points is warned of', () => {
    const codes = (losses, margin) => run(losses, { margin }).warnings.map(({ code }) => code);
    expect(codes(disagreeing(30, 20, 100), 1)).toContain('wide-margin');
    expect([...codes(disagreeing(30, 20, 100), 0.05), ...codes(made('normal', 50, 2), 1)]).not.toContain('wide-margin');
  });
});

describe('detectableGap and samplesNeeded', () => {
  test('detectableGap comes from the middle paired error within the set', () => {
    const losses = made('unequal spreads', 200, 4).map((row) => [...row, row[0] + 50 + row[1]]);
    const { confidenceSet, empiricalBest, detectableGap } = run(losses, { alpha: 0.003 });
    expect(confidenceSet).toHaveLength(4);
    const errors = confidenceSet.slice(1).map((name) => paired(losses, +name, +empiricalBest).error);
    expect(detectableGap).toBeCloseTo((3.090232306167813 + Z[20]) * errors.sort((a, b) => a - b)[1], 9);
  });

  test('of two models, half the gap takes four times the samples', () => {
    const losses = made('normal', 100, 2);
    const margin = ((Z[5] + Z[20]) * paired(losses, 1, 0).error) / 2;
    expect(run(losses, { margin: margin * 1.0001 }).samplesNeeded).toBe(400);
  });

  test.each([{}, { candidates: ['0'] }])('samplesNeeded goes by the models about the margin: %j', (options) => {
    // Model s is s behind, and swings by 10 s. Four lie within the margin, and models 2 to 6 are the nearest to it.
    const losses = Array.from({ length: 40 }, (_, row) =>
      Array.from({ length: 9 }, (_, s) => s + 10 * s * ((row >> (s % 3)) % 2 ? 1 : -1)),
    );
    const told = (2.326347874040841 + Z[20]) * (40 / Math.sqrt(39));
    expect(run(losses, { ...options, margin: 4.2 }).samplesNeeded).toBe(Math.ceil(40 * (told / 4.2) ** 2));
  });

  test.each(KINDS)('the two agree on whether the samples are enough: %s', (kind) => {
    const losses = made(kind, 120, 9);
    const { detectableGap } = run(losses);
    expect(run(losses, { margin: detectableGap * 0.999 }).samplesNeeded).toBeGreaterThan(120);
    expect(run(losses, { margin: detectableGap }).samplesNeeded).toBeLessThanOrEqual(120);
  });

  test.each([{}, { candidates: ['0'] }])('a lone winner is held against the runner-up: %j', (options) => {
    const losses = mapCells(made('normal', 100, 3), (loss, s) => loss + 5 * s);
    expect(run(losses, options).detectableGap).toBeCloseTo((Z[5] + Z[20]) * paired(losses, 1, 0).error, 9);
  });

  test('no number of samples tells a gap of 0, and identical models give nothing to judge by', () => {
    expect(run(made('normal', 50, 3), { margin: 0 }).samplesNeeded).toBeNull();
    expect(run(disagreeing(0, 0, 50), { margin: 0.1 })).toMatchObject({ detectableGap: null, samplesNeeded: null });
  });
});

test('a model between two rivals gets softer weights, and one among equals does not', () => {
  const losses = made('normal', 400, 3).map(([a, b, noise]) => [a, b, (a + b) / 2 + noise / 10]);
  const { D } = differences(losses, 2, true);
  const correlation =
    D.reduce(
      (sum, [s, t]) => sum + s * t,
      -400 * mean(Float64Array.from(D, (row) => row[0])) * mean(Float64Array.from(D, (row) => row[1])),
    ) / 399;
  const lambdas = run(losses, { method: 'softmin-calibrated' }).models.map(({ lambda }) => lambda);
  // With two rivals, v is 2 - 2 S12 whatever their weights.
  expect(lambdas).toEqual([30, 30, expect.closeTo((30 * 1.3) / (2 - 2 * correlation), 9)]);
});
