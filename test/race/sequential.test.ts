import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Random } from '../../src/engine/math/random.js';
import { normalTail } from '../../src/engine/math/tails.js';
import { Race } from '../../src/engine/sequential/race.js';
import { scalarCalibrated } from '../oracle/calibrated.js';
import { scalarRace } from '../oracle/race.js';
import { mapCells, questionOf } from '../support/simulate.js';
import { afterExits, exitsOf, field, look, RACE_KINDS, verdictsIn } from './tables.js';

const tables = fc
  .tuple(fc.constantFrom(...RACE_KINDS), fc.integer({ min: 1, max: 300 }), fc.integer({ min: 2, max: 12 }), fc.nat())
  .map((drawn) => field(...drawn));
const alphas = fc.constantFrom(0.001, 0.05, 0.3);
const holds = (property) => fc.assert(property, { numRuns: 150, seed: Number(process.env.ARGMIN_TEST_SEED ?? 1) });
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

test('a model that always loses is out when 1.75 to the power of its bets reaches 20', () => {
  // No bet on the first row. S / Q is then 1 / 1.25 or more, so each is 0.75; 1.75^5 is 16.4 and 1.75^6 is 28.7.
  const { models, race, guarantee } = look(Array(30).fill([0, 1]));
  expect(models[1]).toMatchObject({
    excludedAt: 7,
    pValue: expect.closeTo(1.75 ** -6, 14),
    rivals: [{ name: '0', weight: 1 }],
  });
  expect(models[1].evidence.slice(-2)).toEqual([
    [6, 16.41],
    [7, 28.72],
  ]);
  expect(race).toEqual({ samplesUsed: 7, evaluations: 14, finished: true, next: [] });
  expect(guarantee).toEqual({ coverage: 'marginal', level: 0.95, basis: 'exact' });
});

test('agrees with the oracle, in any range and direction', () => {
  holds(
    fc.property(tables, alphas, fc.boolean(), (losses, alpha, areScores) => {
      const scores = { objective: 'max', valueRange: [-3, 5] };
      const result = areScores
        ? look(
            mapCells(losses, (loss) => 5 - 8 * loss),
            { alpha, ...scores },
          )
        : look(losses, { alpha });
      const { runners, rows, live } = scalarRace(losses, alpha);
      expect(exitsOf(result)).toEqual(runners.map(({ excludedAt }) => excludedAt));
      for (const { index, pValue } of result.models) expect(pValue * runners[index].highest).toBeCloseTo(1, 9);
      expect(result.race).toMatchObject({ samplesUsed: rows, finished: live.length === 1 });
      expect(result.confidenceSet.toSorted()).toEqual(live.map(String).toSorted());
    }),
  );
});

describe('an earlier exit is not changed by', () => {
  const planned = fc.option(fc.integer({ min: 3, max: 300 }), { nil: undefined });

  test('later rows', () => {
    holds(
      fc.property(tables, fc.nat(), planned, (losses, cut, plannedSamples) => {
        const rows = 1 + (cut % losses.length);
        const expected = exitsOf(look(losses, { plannedSamples })).map((exit) => (exit <= rows ? exit : null));
        expect(exitsOf(look(losses.slice(0, rows), { plannedSamples }))).toEqual(expected);
      }),
    );
  });

  test('the values of beaten models, or their absence', () => {
    holds(
      fc.property(tables, fc.constantFrom(null, 0, 1, -7), planned, (losses, cell, plannedSamples) => {
        const result = look(losses, { plannedSamples });
        expect(verdictsIn(look(afterExits(losses, exitsOf(result), cell), { plannedSamples }))).toEqual(
          verdictsIn(result),
        );
      }),
    );
  });

  test('the batches in which the rows come', () => {
    holds(
      fc.property(tables, fc.array(fc.nat(300)), planned, (losses, ends, plannedSamples) => {
        const { matrix, options } = questionOf(losses, { method: 'sequential', plannedSamples });
        const [stepwise, atOnce] = [0, 1].map(() => new Race(losses[0].length, options));
        for (const end of [...ends.toSorted((a, b) => a - b), Infinity]) {
          stepwise.advance(matrix, Math.min(end, losses.length));
          // Whatever else uses the kernel's memory in between.
          look(field('uniform', 5, 14));
        }
        expect(stepwise.runners).toEqual(atOnce.advance(matrix).runners);
      }),
    );
  });
});

test('models that are identical so far race apart', () => {
  const losses = field('zero-one', 200, 2).map(([loss], row) => [loss, row < 100 ? loss : 1]);
  const early = look(losses.slice(0, 100));
  expect(early).toMatchObject({ race: { finished: false, next: ['0', '1'] }, models: [{}, { duplicateOf: '0' }] });
  expect(codesOf(early)).toContain('duplicate-models');
  expect(look(losses)).toMatchObject({ confidenceSet: ['0'], models: [{}, { duplicateOf: null }] });
});

test('plannedSamples races at a fifth of alpha, and tests the survivors with the rest', () => {
  const losses = field('zero-one', 260, 12, 3);
  const { runners, live } = scalarRace(losses.slice(0, 200), 0.01);
  const survivors = losses.slice(0, 200).map((row) => live.map((model) => row[model]));
  const fails = (model) => normalTail(scalarCalibrated(survivors, live.indexOf(model))) <= 0.04;
  const result = look(losses, { plannedSamples: 200 });
  expect(exitsOf(result)).toEqual(runners.map(({ excludedAt }, model) => excludedAt ?? (fails(model) ? 200 : null)));
  expect(live.filter(fails).length).toBeGreaterThan(0);
  expect(result).toMatchObject({
    race: { samplesUsed: 200, finished: true, next: [] },
    guarantee: { basis: 'empirical' },
  });
  expect(result.models.map(({ pValue }) => pValue > 0.05)).toEqual(result.models.map(({ included }) => included));
});

test('it covers the rows that all who are still in have, and waits for those who lack the next', () => {
  const [a, b, c] = [
    [0, 1, 0, 1, 1],
    [1, 0, 0],
    [0, 0, 1, 1],
  ];
  const result = look({ a, b, c });
  expect(result.race).toEqual({ samplesUsed: 3, evaluations: 9, finished: false, next: ['b'] });
  expect([result.models.map(({ mean }) => mean), codesOf(result)]).toEqual([[1 / 3, 1 / 3, 1 / 3], []]);
});

test('candidates are reported alone, and raced against all', () => {
  const losses = field('zero-one', 200, 6);
  const [all, some] = [look(losses), look(losses, { candidates: ['4'] })];
  expect([some.models, some.race]).toEqual([[all.models[4]], all.race]);
});

describe('rows that look sorted', () => {
  const isWarned = (losses) => codesOf(look(losses)).includes('sorted-rows');
  const total = (row) => row.reduce((sum, loss) => sum + loss);

  test('are warned of: by difficulty, by who wins, or in blocks', () => {
    const losses = field('near copies', 400, 4);
    expect(isWarned(losses.toSorted((a, b) => total(a) - total(b)))).toBe(true);
    expect(isWarned(field('uniform', 400, 4).toSorted((a, b) => b[0] - b[3] - (a[0] - a[3])))).toBe(true);
    expect(
      isWarned(field('uniform', 600, 3).map((row, at) => row.map((loss) => (loss + ((at >> 4) % 2) / 2) / 2))),
    ).toBe(true);
  });

  test('are not seen in a random order', () => {
    const random = new Random(0, 'simulation');
    const tables = Array.from({ length: 400 }, (_, seed) =>
      field(RACE_KINDS[seed % 4], 20 + random.below(400), 2 + random.below(9), seed),
    );
    expect(tables.filter(isWarned).length).toBeLessThanOrEqual(3);
  });
});
