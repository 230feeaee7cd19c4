import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { confidenceSet } from '../../src/index.js';
import { readRows } from '../support/matrices.js';

export const EXAMPLE = fileURLToPath(new URL('../../examples/losses.csv', import.meta.url));

export const example = {
  models: readFileSync(EXAMPLE, 'utf8').split('\n')[0].split(','),
  losses: readRows(EXAMPLE),
};

/** "boosting-pruned" has the second best mean, and is out: it trails "boosting" by little, but steadily. */
export const EXAMPLE_HEADLINE = '3 of 8 models could be the best, at 95% confidence';
export const EXAMPLE_SET = ['boosting', 'random-forest', 'neural-net'];

export const resultOf = (options = {}) => confidenceSet({ ...example, ...options });

/** Names that mean something to a browser, Markdown, a spreadsheet, a shell or a terminal: one for each model. */
export const HOSTILE_NAMES = [
  '</title></svg><script>window.ran = 1</script>',
  '`a` | b \\| [c](d) @team #1',
  '=1+1',
  '\u001b[2J\u009b31m\u202ered\nline',
  `it's "$(echo ran)", twice`,
  '<img src=x onerror="window.ran = 1">',
  '@SUM(A1)',
  ' -2+3;=4',
];

/** Any number of models, each a copy of the example's first with a mean and a name of its own. */
export function crowd(size: number, nameOf = (index: number) => `model-${index}`) {
  const result = resultOf();
  const models = Array.from({ length: size }, (_, index) => ({
    ...result.models[0],
    name: nameOf(index),
    index,
    included: index % 3 === 0 && index < size / 2,
    gap: index / size,
    rivals: [0, 1, 2].map((rival) => ({ name: nameOf(rival), weight: 0.3 })),
  }));
  const confidenceSet = models.filter(({ included }) => included).map(({ name }) => name);
  return { ...result, models, modelCount: size, confidenceSet, empiricalBest: nameOf(0) };
}

/** Losses of many models as CSV: long enough a run to need threads or a job. Only the first model is any good. */
export function largeCsv(samples: number, models: number): string {
  let state = 1;
  const noise = () => {
    state = (state * 48_271) % 2_147_483_647;
    return state % 100;
  };
  const names = Array.from({ length: models }, (_, model) => `m${model}`);
  const rows = Array.from({ length: samples }, () => names.map((_, model) => noise() + (model ? 100 : 0)));
  return [names, ...rows].join('\n');
}

/** A job that takes far longer than any test waits, so that it is still running when it is canceled. */
export const endlessCsv = () => largeCsv(100, 10_000);

/** A result without its account of who gave the direction, which is all that sending its options again may change. */
export function answerIn({ input, warnings, ...rest }) {
  const sources = { ...input.sources, objective: undefined };
  return {
    ...rest,
    input: { ...input, sources },
    warnings: warnings.filter(({ code }) => code !== 'assumed-objective'),
  };
}

export const BENCHMARK = fileURLToPath(new URL('../../examples/benchmark.csv', import.meta.url));

/** Model m is far ahead in group m, and the last model in none. The last group is too small to be answered. */
export function grouped(groupNames: string[], models: string[]) {
  const groups = [...groupNames.slice(0, -1).flatMap((name) => Array(30).fill(name)), groupNames.at(-1)];
  const losses = groups.map((name, row) =>
    models.map(
      (_, model) =>
        1 +
        ((row * (model + 3)) % 7) / 7 +
        (model === groupNames.indexOf(name) ? 0 : 5 + 50 * Number(model === models.length - 1)),
    ),
  );
  return confidenceSet({ losses, models, groups });
}

export const TIER_COSTS = { tiny: 0.02, small: 0.11, medium: 0.46, large: 0.72, huge: 2.4 };
const tierScores = readRows(new URL('../../examples/tiers.csv', import.meta.url));

export const tiers = (options = {}) =>
  confidenceSet({
    losses: tierScores,
    models: Object.keys(TIER_COSTS),
    objective: 'max',
    margin: 0.02,
    costs: TIER_COSTS,
    ...options,
  });
