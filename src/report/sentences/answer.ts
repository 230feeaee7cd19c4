// A result in plain words. Every format says these same sentences.

import type { Basis, ModelResult, Result } from '../../../schemas/result.js';
import { METHODS } from '../../engine/methods/index.js';
import { count, quote, whole } from '../../wording.js';
import { accountOf } from '../account.js';
import { termsOf } from '../terms.js';
import { amountsOf } from '../text/amounts.js';
import { percent } from '../text/numbers.js';
import { beatenBy, ranked } from '../verdict-table.js';
import { whatWasRead } from './what-was-read.js';

function finding({ confidenceSet, models, modelCount }: Result): string {
  const [kept, tested, all] = [confidenceSet.length, models.length, whole(modelCount)];
  if (tested === 1)
    return `${quote(models[0].name)} ${kept ? 'could be' : 'is ruled out as'} the best of ${all} models`;
  if (tested < modelCount) {
    return `${kept ? whole(kept) : 'None'} of ${count(tested, 'candidate')} could be the best of ${all} models`;
  }
  if (kept === modelCount) return `${kept === 2 ? 'Either of the' : 'Any of the'} ${all} models could be the best`;
  return `${kept === 1 ? 'Only 1' : whole(kept)} of ${all} models could be the best`;
}

function verdict(result: Result): string {
  const { confidenceSet, models, modelCount, guarantee, options } = result;
  if (guarantee.basis === 'none') {
    const tested = count(models.length, models.length < modelCount ? 'candidate' : 'model');
    return `${options.method} keeps ${whole(confidenceSet.length)} of ${tested}, with no guarantee`;
  }
  if (confidenceSet.length === 0 && models.length === modelCount) {
    return `All ${count(modelCount, 'model')} were ruled out, so at least one verdict is wrong`;
  }
  return `${finding(result)}, at ${percent(guarantee.level)} confidence`;
}

export function headline(result: Result): string {
  const text = verdict(result);
  return result.input.sources?.objective === 'assumed'
    ? `If lower is better, ${text[0].toLowerCase()}${text.slice(1)}`
    : text;
}

export function opening(result: Result): string {
  const { input, options, clusterCount, groups, measure } = result;
  const read = whatWasRead({ ...input, objective: options.objective }, result, options);
  const named = (column?: string): string => (column === undefined ? '' : ` (${quote(column)})`);
  const parts = [
    clusterCount && `${count(clusterCount, 'cluster')}${named(options.clusterColumn)}`,
    groups && `${count(groups.length, 'group')}${named(options.groupColumn)}`,
  ].filter(Boolean);
  return [read, parts.length > 0 && `The ${termsOf(result).sample}s are in ${parts.join(' and ')}.`, measure]
    .filter(Boolean)
    .join(' ');
}

export const WHAT_IT_MEANS =
  'A model in the set has not been shown to be good, or as good as the others. It has only not been shown to be ' +
  'worse. More samples may rule it out.';

const BASES: Record<Exclude<Basis, 'none'>, string> = {
  asymptotic: 'The figure is an approximation for large samples, and holds only as far as the assumptions below do.',
  exact: 'The figure is proved for any number of samples, however often you look, if the rows are in random order.',
  heuristic: 'The figure rests on a rule of thumb, not on a proof.',
  empirical: 'The figure has been checked in simulations, not proved.',
  assumed: "The figure holds only if the given sigma is right and the models' losses are independent of each other.",
};

/** What the level promises, and what the promise rests on. */
export function promise({ guarantee: { coverage, level, basis } }: Result): string {
  if (basis === 'none') return 'This method promises nothing: it rules out best models too often. Do not act on it.';
  const often = `${basis === 'exact' ? '' : 'about '}${percent(level)} of the time, or more`;
  const covered =
    coverage === 'marginal'
      ? `The method aims to keep a truly best model ${often}. If several tie for best, that goes for each one, ` +
        'not for all at once (marginal coverage).'
      : `The method aims to keep all the truly best models at once ${often} (simultaneous coverage).`;
  return `${covered} ${BASES[basis]}`;
}

/** What the method says of itself. A newer service may answer with one that this version does not know. */
export function aboutMethod({ options: { method }, clusterCount }: Result): { summary: string; assumptions: string[] } {
  const { summary, assumptions } = (method && METHODS[method]) ?? { summary: '', assumptions: [] };
  const ofUnits = (text: string): string => (clusterCount ? text.replace(/\bsamples\b/g, 'clusters') : text);
  return { summary, assumptions: assumptions.map(ofUnits) };
}

/** Said when the method draws at random. */
export function seedNote({ options: { method, lambda, resamples, folds, shuffle } }: Result): string | undefined {
  const draws = lambda === 'auto' || resamples !== undefined || method === 'split' || (folds !== 'loo' && shuffle);
  if (!draws) return undefined;
  return 'The method draws at random, so another seed can change some verdicts. Do not pick a seed for its answer.';
}

export const WHY_NOT_BY_MEAN =
  'A model is ruled out when the evidence against it is strong, not when its gap is large. Models are compared ' +
  'sample by sample. One that trails a rival steadily is ruled out by a small gap, while one that wins some ' +
  'samples and loses others can be further behind on average and still owe that to chance.';

/** The plainest case in this result of a model that stays while one with a better mean goes. */
export function surprise(result: Result): string | undefined {
  if (!accountOf(result).hasLikeMeans) return undefined;
  const { models, empiricalBest } = result;
  const order = ranked(models);
  const stays = order.findLast(({ included }) => included);
  const goes = order.find(({ included }) => !included);
  if (!stays || !goes || goes.gap >= stays.gap) return undefined;
  const [{ gap: amount, said }, { mean }] = [amountsOf(result), termsOf(result)];
  const behind = ({ gap, gapStandardError }: ModelResult): string =>
    `${said(amount(gap))} behind with a standard error of ${amount(gapStandardError)}`;
  const opening = `Here ${quote(stays.name)} stays although ${quote(goes.name)}, with a better ${mean}, is ruled out.`;
  const contrast = `${opening} The first is ${behind(stays)}; the second is only ${behind(goes)}.`;
  if (goes.gapStandardError / goes.gap < stays.gapStandardError / stays.gap) return contrast;
  // The gap to the best mean does not explain it, so the cause lies with another rival.
  const [rival] = beatenBy(models)(goes);
  const most = rival === undefined || rival === empiricalBest ? '' : `: the second lost mainly to ${quote(rival)}`;
  return `${opening} The test weighs a model against all its rivals, not only against the best ${mean}${most}.`;
}

/** Said when the gaps are measured from a model that has no row. */
export function absentBest(result: Result): string | undefined {
  const { models, empiricalBest } = result;
  if (models.some(({ name }) => name === empiricalBest)) return undefined;
  return `The best ${termsOf(result).mean} is that of ${quote(empiricalBest)}, which is not among the candidates.`;
}
