// The options that do not go with a score that is no plain mean.
import type { CheckedOptions } from '../../../schemas/options.js';
import { METHODS, traitsOf } from '../../engine/methods/index.js';
import { METRICS } from '../../engine/scores/metrics/index.js';
import { badRequest } from '../../errors.js';

/** For each option, why it is refused; and the values of it that are not. */
type Misfits = Partial<Record<keyof CheckedOptions, [reason: string, ...fitting: string[]]>>;

const ONE_EACH = 'its errors are worked out for samples that count alike';

const OF_METRIC: Misfits = {
  loss: ['each is a way to score the predictions'],
  objective: ['a higher score is better', 'max'],
  weightColumn: [ONE_EACH],
  transform: ['the values are predictions'],
  repeats: [
    "an average of predictions is another model's. Add the run to modelColumn, or keep one with where",
    'error',
  ],
  missing: [
    'every model needs a prediction for each sample',
    'error',
    'drop-samples',
    'drop-models',
    'fill',
    'baseline',
  ],
};

const OF_ADJUST: Misfits = {
  weightColumn: [ONE_EACH],
  transform: ['ratios and ranks need the same models on each sample', 'log'],
  average: ['a group may lack a model', 'samples'],
};

const NO_VALUES = 'a battle has an outcome, and no values';

const OF_BATTLES: Misfits = {
  objective: ['a higher rating is better', 'max'],
  weightColumn: [ONE_EACH],
  sampleColumn: ['each row is a sample. Name a column of shared questions or judges in clusterColumn'],
  columns: ['the models are named in the rows. Keep some with where'],
  missing: ['a battle without an outcome can only be dropped, or given one by valueMap', 'error', 'drop-samples'],
  repeats: ['each row counts', 'error'],
  ...{ metric: [NO_VALUES], loss: [NO_VALUES], truthColumn: [NO_VALUES], transform: [NO_VALUES] },
};

function checkFit(score: string, misfits: Misfits, options: CheckedOptions, lists: string[]): void {
  const refuse = (what: string, reason: string, option?: string): never => {
    throw badRequest('conflicting-options', `${score} cannot be used with ${what}: ${reason}.`, { option });
  };
  for (const [option, [reason, ...fitting]] of Object.entries(misfits)) {
    const value = options[option as keyof CheckedOptions];
    if (value === undefined || fitting.includes(String(value))) continue;
    refuse(fitting.length > 0 ? `${option}=${value}` : option, reason, option);
  }
  if (lists.includes('weights')) refuse('weights', ONE_EACH);
  const { method } = options;
  if (method && METHODS[method].required?.includes('sigma'))
    refuse(`method=${method}`, 'sigma is the spread of one plain sample', 'method');
  if (!traitsOf(options).needsCompleteRows) refuse('a race', "it bets on each model's own value, row by row", 'method');
}

/** `lists` are the marks sent beside the values. */
export function checkScoreOptions(options: CheckedOptions, lists: string[]): void {
  const { layout, metric, missing, positiveClass } = options;
  if (layout === 'battles') checkFit('Battles', OF_BATTLES, options, lists);
  if (metric) checkFit(`metric=${metric}`, OF_METRIC, options, lists);
  if (missing === 'adjust') checkFit('missing=adjust', OF_ADJUST, options, lists);
  if (positiveClass === undefined || (metric && METRICS[metric].isBinary)) return;
  const users = Object.keys(METRICS).filter((name) => METRICS[name as keyof typeof METRICS].isBinary);
  const detail = `positiveClass has no effect unless metric is ${users.join(' or ')}.`;
  throw badRequest('unused-option', detail, { option: 'metric', choices: users });
}

/** Whether missing=adjust goes with these options. */
export function mayAdjust({ metric, weightColumn, transform = 'log', average }: CheckedOptions): boolean {
  return !metric && weightColumn === undefined && transform === 'log' && average !== 'groups';
}
