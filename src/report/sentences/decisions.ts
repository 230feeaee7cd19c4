// How far behind each model is, whether that is near enough, and what more samples would tell.

import type { GroupResult, ModelResult, Result } from '../../../schemas/result.js';
import { count, quote, quoteSome, whole } from '../../wording.js';
import { accountOf } from '../account.js';
import { ranked } from '../verdict-table.js';
import { aboutSoMany, drawsIn, gapWordsOf } from './gaps-in-words.js';
import { type RaceResult, raceParagraphs } from './race.js';

/** Up to so many models get words of their own. */
const MOST_NAMED = 3;

function noBound({ options: { blockLength = 1 } }: Result): string {
  return blockLength > 1 ? 'the samples are a series in time' : 'they differ on fewer than five samples';
}

/** What is known of one model, against the baseline. */
export function againstBaseline(result: Result, { name, versusBaseline }: ModelResult): string {
  const { baseline = '', margin } = result.options;
  const say = gapWordsOf(result);
  const [own, other] = [quote(name), quote(baseline)];
  const { atLeast = null, atMost = null, verdict } = versusBaseline ?? {};
  if (atLeast === null || atMost === null) return `${own} cannot be told from ${other}: ${noBound(result)}.`;
  if (verdict === 'better') return `${own} is better than ${other}, by at least ${say.atLeast(-atMost)}.`;
  const beside = (relation: string): string => (margin ? `, ${relation} ${say.exact(margin)}` : '');
  if (verdict === 'worse')
    return `${own} is at least ${say.atLeast(atLeast)} worse than ${other}${beside('which is past the margin of')}.`;
  if (verdict === 'within-margin')
    return `${own} is at most ${say.atMost(atMost)} worse than ${other}${beside('which is within the margin of')}.`;
  const from = atLeast < 0 ? `${say.atMost(-atLeast)} better` : say.atLeast(atLeast);
  return `${own} may be anything from ${from} to ${say.atMost(atMost)} worse than ${other}${beside('and the margin is')}.`;
}

/** What is known of one model, against the best and a margin. */
export function againstBest(result: Result, { name, gapAtLeast, gapAtMost, withinMargin }: ModelResult): string {
  const say = gapWordsOf(result);
  const margin = say.exact(result.options.margin ?? 0);
  if (withinMargin === 'no')
    return `${quote(name)} is at least ${say.atLeast(gapAtLeast ?? 0)} behind the best, which is past the margin of ${margin}.`;
  if (typeof gapAtMost !== 'number') return `${quote(name)} cannot be told from one of its rivals: ${noBound(result)}.`;
  if (withinMargin === 'yes')
    return `${quote(name)} is at most ${say.atMost(gapAtMost)} behind the best, which is within the margin of ${margin}.`;
  return `${quote(name)} may be up to ${say.atMost(gapAtMost)} behind the best, and the margin is ${margin}.`;
}

function leaders(result: Result): string {
  const say = gapWordsOf(result);
  const bounded = ranked(result.models).filter(({ included, gapAtMost }) => included && typeof gapAtMost === 'number');
  const shown = bounded.slice(0, MOST_NAMED);
  const ahead = shown
    .filter(({ gapAtMost }) => gapAtMost === 0)
    .map(({ name }) => `${quote(name)} leads each rival, taken one at a time.`);
  const behind = shown
    .filter(({ gapAtMost }) => gapAtMost !== 0)
    .map(({ name, gapAtMost }, at) => {
      const most = `at most ${say.atMost(gapAtMost as number)}`;
      return at === 0 ? `${quote(name)} is ${most} behind the best` : `${quote(name)} ${most}`;
    });
  return [...ahead, ...(behind.length > 0 ? [`${behind.join(', ')}.`] : [])].join(' ');
}

/** A sentence for each verdict that some model has. */
function sorted(
  models: ModelResult[],
  verdictOf: (model: ModelResult) => unknown,
  leads: Record<string, string>,
): string {
  const sentences = Object.entries(leads).map(([verdict, lead]) => {
    const names = models.filter((model) => verdictOf(model) === verdict).map(({ name }) => name);
    return names.length > 0 && `${lead}: ${quoteSome(names, 4)}.`;
  });
  return sentences.filter(Boolean).join(' ');
}

function byMargin(result: Result): string | false {
  const { margin } = result.options;
  if (margin === undefined) return false;
  return sorted(ranked(result.models), ({ withinMargin }) => withinMargin, {
    yes: `Shown to be within ${gapWordsOf(result).exact(margin)} of the best`,
    no: `Shown to be more than ${gapWordsOf(result).exact(margin)} behind`,
    unknown: 'Not known either way',
  });
}

function byBaseline(result: Result): string {
  const { baseline = '', margin = 0 } = result.options;
  const others = ranked(result.models).filter(({ versusBaseline }) => versusBaseline);
  if (others.length <= MOST_NAMED) return others.map((model) => againstBaseline(result, model)).join(' ');
  const amount = gapWordsOf(result).exact(margin);
  return sorted(others, ({ versusBaseline }) => versusBaseline?.verdict, {
    better: `Shown to be better than ${quote(baseline)}`,
    'within-margin': `Shown to be at most ${amount} worse than ${quote(baseline)}`,
    worse: `Shown to be ${margin ? `more than ${amount} ` : ''}worse than ${quote(baseline)}`,
    unknown: `Not known against ${quote(baseline)}`,
  });
}

export function samplesSentence(result: Result): string | false {
  const { samplesNeeded, options } = result;
  const margin = gapWordsOf(result).exact(options.margin ?? 0);
  return (
    Boolean(samplesNeeded) && `About ${aboutSoMany(result, samplesNeeded as number)} would tell a gap of ${margin}.`
  );
}

function whatSamplesTell(result: Result): string {
  const { detectableGap } = result;
  const now =
    detectableGap && `These ${drawsIn(result)} can tell a gap of about ${gapWordsOf(result).about(detectableGap)}.`;
  return [now, samplesSentence(result)].filter(Boolean).join(' ');
}

/** Picking the model whose bound looks best uses up the confidence that the bound was given. */
function caution({ guarantee, modelCount }: Result): string | false {
  return (
    guarantee.coverage === 'marginal' &&
    modelCount > 2 &&
    'Each bound is for a model that you had in mind beforehand. To pick one by its bound, set coverage=simultaneous.'
  );
}

/** A result that the first release stored has none. */
function boundsParagraphs(result: Result, withCaution: boolean): string[] {
  if (result.guarantee.basis === 'none' && result.options.margin === undefined && !result.options.baseline) return [];
  const verdicts = [byMargin(result), byBaseline(result)].filter(Boolean);
  const bounds = leaders(result);
  const last = [whatSamplesTell(result), (verdicts.length > 0 || (withCaution && bounds)) && caution(result)];
  const paragraphs = verdicts.length > 0 ? [[bounds], ...verdicts.map((text) => [text]), last] : [[bounds, ...last]];
  return paragraphs.map((sentences) => sentences.filter(Boolean).join(' ')).filter(Boolean);
}

const PARAGRAPHS = {
  bounds: boundsParagraphs,
  race: (result: Result): string[] => raceParagraphs(result as RaceResult),
};

export function decisions(result: Result, withCaution = true): string[] {
  return PARAGRAPHS[accountOf(result).gives](result, withCaution);
}

/** In which groups the leading models are shown to fall short. */
export function decisionsByGroup({ groups = [], models, options: { baseline, margin } }: Result): string[] {
  if (baseline === undefined && margin === undefined) return [];
  const others = ranked(models).filter(({ name }) => name !== baseline);
  return others.slice(0, MOST_NAMED).map((model) => {
    const position = models.indexOf(model);
    const verdictIn = ({ models }: GroupResult): string | undefined =>
      baseline === undefined ? models?.[position].withinMargin : models?.[position].versusBaseline?.verdict;
    const where = (...verdicts: unknown[]): string[] =>
      groups.filter((group) => verdicts.includes(verdictIn(group))).map(({ name }) => name);
    const [good, bad] = [where('yes', 'better', 'within-margin'), where('no', 'worse')];
    const than =
      baseline === undefined
        ? 'within the margin of the best'
        : `${margin === undefined ? 'better than' : 'better than or within the margin of'} ${quote(baseline)}`;
    const short = bad.length > 0 ? `${whole(bad.length)} (${quoteSome(bad, 3)})` : 'none';
    return `${quote(model.name)} is shown to be ${than} in ${whole(good.length)} of ${count(groups.length, 'group')}, and to fall short in ${short}.`;
  });
}
