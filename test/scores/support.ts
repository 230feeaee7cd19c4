import fc from 'fast-check';
import { expect } from 'vitest';
import { Random } from '../../src/engine/math/random.js';
import { DEFAULT_LIMITS } from '../../src/engine/question/limits.js';
import { answer } from '../../src/engine/stages.js';
import { checkOptions } from '../../src/input/options.js';
import { readSubmission } from '../../src/input/read.js';
import { filesOf } from '../input/support.js';

export const method = 'softmin-calibrated';

/** A property of seeded draws. */
export function holds(runs, check) {
  const options = {
    seed: Number(process.env.ARGMIN_TEST_SEED ?? 1),
    numRuns: runs * Number(process.env.ARGMIN_TEST_RUNS ?? 1),
  };
  return fc.assert(
    fc.asyncProperty(fc.nat(), async (seed) => void (await check(new Random(seed, 'simulation')))),
    options,
  );
}

export const times = (length, make) => Array.from({ length }, (_, at) => make(at));
export const csv = (...rows) => rows.map((row) => row.join()).join('\n');
export const byName = ({ models }, field = 'mean') =>
  Object.fromEntries(models.map((model) => [model.name, model[field]]));
export const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

export function expectNear(actual, expected, digits = 9) {
  expect([...actual]).toEqual([...expected].map((value) => expect.closeTo(value, digits)));
}

export function posed(content, options = {}, limits = {}) {
  const submission = { files: filesOf(content), options: checkOptions({ method, ...options }) };
  return readSubmission(submission, { ...DEFAULT_LIMITS, ...limits });
}

export const run = async (...args) => answer(await posed(...args));

/** Each class has two rows at least. Later models are right more often. */
export function classified(random, rows, models, classes) {
  const truth = times(rows, (row) => (row < 2 * classes ? row % classes : random.below(classes)));
  const said = times(models, (model) =>
    truth.map((own) => (random.uniform() < 0.3 + 0.1 * model ? own : random.below(classes))),
  );
  return { truth, said };
}

/** Rows of [first, second, share]. Later models are stronger, and a ring of ties keeps every rating finite. */
export function fought(random, battles, models) {
  return times(battles, (at) => {
    if (at < 2 * models) return [at % models, (at + 1) % models, 0.5];
    const [first, second] = random.distinct(2, models);
    return [
      first,
      second,
      random.uniform() < 0.1 ? 0.5 : Number(random.uniform() < 1 / (1 + Math.exp(0.3 * (second - first)))),
    ];
  });
}

export const NAMES = ['ash', 'birch', 'cedar', 'elm', 'fir', 'larch'];

export const battleLines = (battles, write = (share) => ({ 1: 'a', 0: 'b', 0.5: 'tie' })[share]) =>
  battles.map(([first, second, share]) => [NAMES[first], NAMES[second], write(share, NAMES[first], NAMES[second])]);

export const battlesCsv = (battles, write?) => csv(['model_a', 'model_b', 'winner'], ...battleLines(battles, write));

/** The first three rows are whole, and no row is empty. */
export function holed(random, rows, models, share = 0.3) {
  return times(rows, (row) => {
    const level = 3 * random.normal();
    const isHole = (model) => row > 2 && model !== row % models && random.uniform() < share;
    return times(models, (model) => (isHole(model) ? null : level + 0.2 * model + random.normal()));
  });
}
