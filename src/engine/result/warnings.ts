import type { Warning } from '../../../schemas/result.js';
import { count, quoteSome } from '../../wording.js';
import type { GapProfile } from '../differences/gap.js';
import { METHODS } from '../methods/index.js';
import type { ResolvedOptions } from '../methods/shared/method.js';

interface Facts {
  options: ResolvedOptions;
  samples: number;
  /** The samples or clusters, and the rows that the method was given. Those are fewer only where battles share them. */
  draws: number;
  units: number;
  /** Set where the rows are pseudo-values, of which no warning may speak as if they were the user's. */
  estimate?: { warnings: Warning[] };
  clusterCount?: number;
  /** How many equal units would carry as much, where samples count unequally or together. */
  effectiveUnits?: number;
  isZeroOne: boolean;
  /** The names of each distinct model. */
  names: string[][];
  gaps: (GapProfile & { name: string })[];
  confidenceSet: string[];
}

/** What is known of any answer, a race's too. */
type GeneralFacts = Pick<Facts, 'options' | 'confidenceSet'>;

const ENOUGH_SAMPLES = 30;
const ENOUGH_CLUSTERS = 20;
const ENOUGH_DISAGREEMENTS = 50;
const WIDE_MARGIN = 0.25;

function fewSamples({ samples }: Facts): string | false {
  return (
    samples < ENOUGH_SAMPLES &&
    `There are only ${count(samples, 'sample')}. The level is a large-sample approximation, and may be far off ` +
      `below about ${ENOUGH_SAMPLES}.`
  );
}

function fewClusters({ effectiveUnits = Infinity, draws, clusterCount }: Facts): string | false {
  const all = count(draws, clusterCount ? 'cluster' : 'sample');
  const worth = Number(effectiveUnits.toFixed(1));
  const few =
    worth === draws ? `There are only ${all}` : `The ${all} count unequally, and are worth ${worth} equal ones`;
  // The allowance is for rounding, with exactly enough equal clusters.
  return (
    effectiveUnits < ENOUGH_CLUSTERS - 1e-9 &&
    `${few}. Below about ${ENOUGH_CLUSTERS} the level may be off, and the standard errors are too small.`
  );
}

function duplicateModels({ names, clusterCount, estimate }: Facts): string | false {
  const groups = names.filter((group) => group.length > 1);
  const more = groups.length > 3 ? `; and ${count(groups.length - 3, 'more group')}` : '';
  const shown = groups.slice(0, 3).map((group) => quoteSome(group, 3));
  const ofValues = clusterCount ? 'total in every cluster' : 'value on every sample';
  const same = estimate ? `score, in which every ${clusterCount ? 'cluster' : 'sample'} counts alike` : ofValues;
  return (
    groups.length > 0 && `Some models have the same ${same}, and so get the same answer: ${shown.join('; ')}${more}.`
  );
}

function boundingAdvice({ transform, clip }: ResolvedOptions): string {
  if (transform === 'rank') return '';
  if (transform === 'log-ratio') return clip ? ', or set transform=rank' : ', or bound the ratios with clip=0.01,100';
  return ', or bound their say with transform=rank, or with transform=log-ratio, a baseline and clip=0.01,100';
}

function outliers({ gaps, units, clusterCount, options, estimate }: Facts): string | false {
  const found = gaps.filter(({ effectiveRows }) => effectiveRows > 0 && effectiveRows < Math.min(5, units / 10));
  const rows = clusterCount ? 'clusters' : 'samples';
  return (
    found.length > 0 &&
    `A few ${rows} carry most of the variance in the gap to the best of ${quoteSome(found.map(({ name }) => name))}. ` +
      `The normal approximation is poor there; check those ${rows}${estimate ? '' : boundingAdvice(options)}.`
  );
}

/** Where the studies found the default tuning furthest from its level. */
function rareDisagreements({ options: { lambda, method }, isZeroOne, names, gaps }: Facts): string | false {
  if (method !== 'softmin' || lambda !== 'auto' || !isZeroOne || names.length < 3) return false;
  // With 0/1 losses, the rows that carry the variance are those on which two models disagree.
  const rows = gaps.flatMap(({ effectiveRows }) => effectiveRows || []).sort((a, b) => a - b);
  return (
    rows[rows.length >> 1] < ENOUGH_DISAGREEMENTS &&
    'These 0/1 models disagree with the best on few samples. On such data softmin can exclude a tied best model two ' +
      'to four times as often as alpha says, and its set depends on the seed. method=softmin-calibrated does better.'
  );
}

function serialDependence({ gaps, options, clusterCount }: Facts): string | false {
  // A bound that independent rows pass, for some model, less than once in a thousand times.
  const bound = Math.sqrt(2 * Math.log(200 * gaps.length));
  const found = gaps.filter(({ lagCorrelation, lagScore }) => lagCorrelation > 0.1 && lagScore > bound);
  return (
    found.length > 0 &&
    options.blockLength === undefined &&
    `Neighbouring ${clusterCount ? 'clusters' : 'samples'} are correlated in the gap to the best of ${quoteSome(found.map(({ name }) => name))}. ` +
      'If the rows are only sorted, no harm is done. If they are a time series or come in clusters, the set is too ' +
      'small: use method=mcs with blockLength, or name the clusters in clusterColumn.'
  );
}

function noGuarantee({ options: { method } }: Facts): string | false {
  return (
    METHODS[method].basis === 'none' &&
    `${method} is not a valid test: it excludes best models too often. It is here for study.`
  );
}

function looseLambda({ options, units, gaps }: Facts): string | false {
  const { method, lambda, standardize, lambdaConstant = 0, stabilityThreshold = 0 } = options;
  if (method !== 'softmin') return false;
  const { defaults } = METHODS.softmin;
  const spread = standardize ? 1 : gaps.reduce((largest, { sd }) => Math.max(largest, sd), 0);
  const loose =
    typeof lambda === 'number'
      ? lambda * spread > Math.sqrt(units)
      : lambdaConstant < Number(defaults.lambdaConstant) || stabilityThreshold > Number(defaults.stabilityThreshold);
  return (
    loose &&
    'These options allow a lambda too large for stable weights, so best models may be excluded more often than alpha.'
  );
}

function fewResamples({ options: { resamples, alpha } }: Facts): string | false {
  return (
    resamples !== undefined &&
    resamples * alpha < 5 &&
    `${count(resamples, 'resample')} are too few to place a quantile at alpha ${alpha}. Use ${Math.ceil(5 / alpha)} or more.`
  );
}

function highAlpha({ options: { alpha } }: GeneralFacts): string | false {
  return (
    alpha >= 0.5 && `alpha is the chance of excluding a best model, and ${alpha} is high. For 95% confidence use 0.05.`
  );
}

function emptySet({ confidenceSet, options }: GeneralFacts): string | false {
  return (
    confidenceSet.length === 0 && !options.candidates && 'Every model was excluded, so at least one verdict is wrong.'
  );
}

type Checks<Known> = Record<string, (facts: Known) => string | false>;

const GENERAL_CHECKS: Checks<GeneralFacts> = { 'high-alpha': highAlpha, 'empty-set': emptySet };

const CHECKS: Checks<Facts> = {
  'no-guarantee': noGuarantee,
  'few-samples': fewSamples,
  'few-clusters': fewClusters,
  'duplicate-models': duplicateModels,
  outliers,
  'rare-disagreements': rareDisagreements,
  'serial-dependence': serialDependence,
  'loose-lambda': looseLambda,
  'few-resamples': fewResamples,
  ...GENERAL_CHECKS,
};

function check<Known>(checks: Checks<Known>, facts: Known): Warning[] {
  return Object.entries(checks).flatMap(([code, messageOf]) => {
    const message = messageOf(facts);
    return message ? [{ code, message }] : [];
  });
}

/** What weakens the answer. */
export function warningsFor(facts: Facts): Warning[] {
  const own = facts.estimate?.warnings ?? [];
  return [...own, ...check(CHECKS, facts).filter(({ code }) => !own.some((said) => said.code === code))];
}

export function generalWarnings(facts: GeneralFacts): Warning[] {
  return check(GENERAL_CHECKS, facts);
}

/** People speak of 0/1 values and of metrics in points, so someone will give the margin in them, and every model would pass. */
export function marginWarnings({ margin = 0, metric }: ResolvedOptions): Warning[] {
  const points = count(Number((100 * margin).toPrecision(12)), 'point');
  const message = `${metric ? `${metric} is at most 1` : 'The values are 0 or 1'}, so margin=${margin} is ${points}. For ${count(margin, 'point')}, set margin=${Number((margin / 100).toPrecision(12))}.`;
  return margin >= WIDE_MARGIN ? [{ code: 'wide-margin', message }] : [];
}
