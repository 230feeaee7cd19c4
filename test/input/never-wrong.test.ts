import { expect, test } from 'vitest';
import { toProblem } from '../../src/errors.js';
import { disguised } from './disguise.js';
import { read } from './support.js';

const SEED = Number(process.env.ARGMIN_TEST_SEED ?? 0);
const RUNS = 600 * Number(process.env.ARGMIN_TEST_RUNS ?? 1);

const attempt = (files, options) => read(files, options).catch((error) => ({ problem: toProblem(error) }));

/** Several if they tie, as a row's least value does with a model that is always the least. */
function winnersOf({ models, rows, options }) {
  const totals = models.map((_, model) => rows.reduce((total, row) => total + row[model], 0));
  return models.filter((_, model) => totals[model] === Math[options.objective](...totals));
}

/** The options of someone who finds their models and samples among the fields, which must have them. */
function answersTo(fields, { models, ids, value }) {
  const fieldOf = (names) =>
    fields.find(
      ({ column, distinct, examples }) =>
        column && distinct === names.length && examples.every((example) => names.includes(example)),
    );
  const [model, sample] = [models, ids].map(fieldOf);
  expect([model, sample, fields.find(({ column }) => column === value)], JSON.stringify(fields)).not.toContain(
    undefined,
  );
  return {
    ...model.options,
    ...sample.options,
    modelColumn: [model.column],
    sampleColumn: [sample.column],
    valueColumn: value,
  };
}

/**
 * Goes from the first message to an answer, or to a refusal with no way on. The user gives the direction only when
 * asked, and otherwise takes the first suggestion that `takes` lets through. Every one that is offered is tried.
 * Where there is none, they answer the questions from the fields.
 */
async function converse(truth, first, takes) {
  for (let [options, turn] = [first, 0]; turn < 4; turn++) {
    const { problem, ...answer } = await attempt(truth.files, options);
    if (!problem) return answer;
    expect(problem.status, problem.detail).toBeLessThan(500);
    const { suggestions = [] } = problem;
    expect(suggestions.length).toBeLessThanOrEqual(3);
    for (const { options: offered, samples, modelCount } of suggestions) {
      const { rows, models } = await read(truth.files, offered);
      expect([rows.length, models.length]).toEqual([samples, modelCount]);
    }
    const isAsked = suggestions.length === 0 && problem.fields && truth.known.value && !options.valueColumn;
    if (problem.option === 'objective') options = { ...options, objective: truth.objective };
    else if (isAsked) options = { ...options, ...answersTo(problem.fields, truth.known) };
    else options = suggestions.find(takes)?.options;
    if (!options) return undefined;
  }
  throw new Error('The conversation does not end.');
}

/** Whether a warning names what made this answer's winner the wrong one. */
function namesCause(answer, truth) {
  const says = (code, text = '') =>
    answer.warnings.some((warning) => warning.code === code && warning.message.includes(text));
  const [winner] = winnersOf(answer);
  if (
    answer.options.objective !== truth.objective &&
    answer.models.length === truth.modelCount &&
    answer.rows.length === truth.samples
  ) {
    return (
      says('assumed-objective', `"${truth.winners[0]}"`) || (truth.winners.length > 1 && says('assumed-objective'))
    );
  }
  if (says('guessed-layout') || says('unlike-column', `"${winner}"`) || says('id-like-model', `"${winner}"`))
    return true;
  return answer.options.objective !== truth.objective && says('assumed-objective');
}

async function tally(first, takesFor) {
  const ends = { right: 0, warned: 0, refused: 0, wrong: [] };
  for (let seed = SEED * RUNS; seed < (SEED + 1) * RUNS; seed++) {
    const truth = disguised(seed);
    const answer = await converse(truth, first(truth), takesFor(truth));
    if (!answer) ends.refused++;
    else if (winnersOf(answer).some((name) => truth.winners.includes(name))) ends.right++;
    else if (namesCause(answer, truth)) ends.warned++;
    else ends.wrong.push(`${seed}: ${truth.layout}, ${truth.kind}`);
  }
  return ends;
}

const anything = () => () => true;
const ofTheRightSize = (truth) => (offered) =>
  offered.samples === truth.samples && offered.modelCount === truth.modelCount;

test('taking the first suggestion never ends in a wrong winner without a warning that names the cause', async () => {
  const { right, wrong } = await tally(() => ({}), anything);
  expect(wrong).toEqual([]);
  // Half have the direction that is assumed.
  expect(right).toBeGreaterThan(0.35 * RUNS);
});

test('nor does it with the direction given, when the warning cannot be that of the direction', async () => {
  const { right, wrong } = await tally(({ objective }) => ({ objective }), anything);
  expect(wrong).toEqual([]);
  expect(right).toBeGreaterThan(0.8 * RUNS);
});

test.each([
  ['takes the first suggestion', anything],
  ['knows the number of models and samples', ofTheRightSize],
])('under strict, someone who %s never gets a wrong winner', async (_, takes) => {
  const { right, warned, wrong } = await tally(() => ({ strict: true }), takes);
  expect([warned, wrong]).toEqual([0, []]);
  expect(right).toBeGreaterThan(0.8 * RUNS);
});
