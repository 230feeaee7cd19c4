import { describe, expect, test } from 'vitest';
import { absentBest, headline, promise, seedNote, surprise } from '../../src/report/sentences/answer.js';
import { beatenBy, columnNotes, columnsOf } from '../../src/report/verdict-table.js';
import { readRows, referenceFile } from '../support/matrices.js';
import { EXAMPLE_HEADLINE, example, resultOf } from './results.js';

const pair = (first: number, second: number) => ({
  models: [example.models[first], example.models[second]],
  losses: example.losses.map((row) => [row[first], row[second]]),
});

describe('the opening sentence', () => {
  test.each([
    [{}, EXAMPLE_HEADLINE],
    [pair(0, 5), 'Only 1 of 2 models could be the best, at 95% confidence'],
    [{ ...pair(0, 1), alpha: 0.001 }, 'Either of the 2 models could be the best, at 99.9% confidence'],
    [{ method: 'gupta', sigma: 50, alpha: 0.07 }, 'Any of the 8 models could be the best, at 93% confidence'],
    [{ candidates: ['ridge', 'boosting'] }, '1 of 2 candidates could be the best of 8 models, at 95% confidence'],
    [{ candidates: ['ridge', 'lasso'] }, 'None of 2 candidates could be the best of 8 models, at 95% confidence'],
    [{ candidates: ['ridge'] }, '"ridge" is ruled out as the best of 8 models, at 95% confidence'],
    [{ candidates: ['boosting'] }, '"boosting" could be the best of 8 models, at 95% confidence'],
    [{ ...pair(0, 5), method: 'hardmin' }, 'hardmin keeps 1 of 2 models, with no guarantee'],
    [{ ...pair(0, 1), alpha: 0.999 }, 'All 2 models were ruled out, so at least one verdict is wrong'],
  ])('%#', (options, sentence) => {
    expect(headline(resultOf(options))).toBe(sentence);
  });
});

test.each([
  [{}, /each one, not for all at once.*approximation for large samples/],
  [{ coverage: 'simultaneous' }, /all the truly best models at once.*rule of thumb/],
  [{ method: 'softmin-calibrated' }, /simulations, not proved/],
  [{ method: 'futschik', sigma: 0.4 }, /only if the given sigma is right/],
  [{ method: 'hardmin' }, /^This method promises nothing[^%]*$/],
])('the guarantee of %j is stated with what it rests on', (options, wording) => {
  expect(promise(resultOf(options))).toMatch(wording);
});

test('a worse mean that stays is explained with its own figures', () => {
  // From NumPy: the mean difference from boosting, and its standard deviation over the root of 400.
  expect(surprise(resultOf())).toBe(
    'Here "neural-net" stays although "boosting-pruned", with a better mean, is ruled out. The first is 0.024 behind ' +
      'with a standard error of 0.018; the second is only 0.010 behind with a standard error of 0.002.',
  );
  expect(surprise(resultOf({ method: 'gupta', sigma: 0.2 }))).toBeUndefined();
});

test('the standard error is not given as the reason when it is not', () => {
  const result = resultOf();
  result.models[6].gapStandardError = 1;
  expect(surprise(result)).toMatch(/against all its rivals, not only against the best mean\.$/);
});

test('a best mean that is no candidate is named', () => {
  expect(absentBest(resultOf({ candidates: ['svm'] }))).toContain('"boosting"');
  expect(absentBest(resultOf())).toBeUndefined();
});

test('the seed is mentioned just when it changes the result', () => {
  const tied = { models: undefined, losses: readRows(referenceFile('flat-correlated.csv')) };
  const cases = [
    ...['softmin', 'softmin-calibrated', 'bonferroni', 'rank', 'mcs', 'split', 'hardmin'].map((method) => ({ method })),
    { lambda: 3 },
    { lambda: 3, folds: 5 },
    { lambda: 3, folds: 5, shuffle: false },
  ];
  for (const options of cases) {
    const answers = new Set([0, 1, 2, 3].map((seed) => JSON.stringify(resultOf({ ...tied, ...options, seed }).models)));
    expect(seedNote(resultOf(options)) !== undefined, JSON.stringify(options)).toBe(answers.size > 1);
  }
});

describe('the table', () => {
  const titles = (options) => columnsOf(resultOf(options)).map(({ title }) => title);

  test('has the columns that the method fills', () => {
    expect(titles({})).toEqual(['Model', 'Verdict', 'Mean', 'Gap', 'SE', 'True gap', 'p-value', 'Beaten by']);
    expect(titles({ method: 'rank' })).toContain('Rank');
    expect(titles({ method: 'futschik', sigma: 0.4 })).not.toContain('p-value');
    expect(titles({ method: 'mcs' })).not.toContain('Beaten by');
    expect(titles(pair(0, 5))).not.toContain('Same as');
    expect(titles({ ...pair(0, 0), models: ['a', 'b'] })).toContain('Same as');
  });

  test('never says that a model was beaten by one with a worse mean, or that a kept model was beaten', () => {
    // With lambda 0 all rivals weigh the same.
    const losses = example.losses.map(([loss, other]) => [loss, other + 2, loss + other + 1.5]);
    const { models } = resultOf({ models: ['a', 'b', 'c'], losses, lambda: 0 });
    expect(models.map(({ rivals }) => rivals.length)).toEqual([2, 2, 2]);
    expect(models.map(beatenBy(models)).map((names) => names.sort())).toEqual([[], ['a'], ['a', 'b']]);
  });

  test('states the adjusted cutoff', () => {
    const notes = columnNotes(resultOf({ coverage: 'simultaneous', adjustment: 'bonferroni' }));
    expect(notes).toContain('p-value of 0.00625 or less');
  });
});
