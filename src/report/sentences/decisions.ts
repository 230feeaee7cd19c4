// What a gate says of one model, and what the table cannot show: what more samples would tell.

import type { GroupResult, ModelResult, Result } from '../../../schemas/result.js';
import { count, quote, quoteSome, whole } from '../../wording.js';
import { accountOf } from '../account.js';
import { amountsOf } from '../text/amounts.js';
import { ranked } from '../verdict-table.js';
import { aboutSoMany, drawsIn } from './draws.js';
import { type RaceResult, raceParagraphs } from './race.js';

/** Up to so many models get words of their own. */
const MOST_NAMED = 3;

function gapWordsOf(result: Result): Record<'exact' | 'about' | 'atLeast' | 'atMost', (gap: number) => string> {
  const amounts = amountsOf(result);
  const said = (how: 'exact' | 'about' | 'atLeast' | 'atMost') => (gap: number) => amounts.said(amounts[how](gap));
  return { exact: said('exact'), about: said('about'), atLeast: said('atLeast'), atMost: said('atMost') };
}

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

export function samplesSentence(result: Result): string | false {
  const { samplesNeeded, options } = result;
  const margin = gapWordsOf(result).exact(options.margin ?? 0);
  return (
    Boolean(samplesNeeded) && `About ${aboutSoMany(result, samplesNeeded as number)} would tell a gap of ${margin}.`
  );
}

function whatSamplesTell(result: Result): string {
  const { detectableGap, samplesNeeded, samples, clusterCount: units = samples } = result;
  const now =
    detectableGap && `These ${drawsIn(result)} can tell a gap of about ${gapWordsOf(result).about(detectableGap)}.`;
  return [now, (samplesNeeded ?? 0) > units && samplesSentence(result)].filter(Boolean).join(' ');
}

/** Picking the model whose bound looks best uses up the confidence that the bound was given. */
function caution({ guarantee, modelCount, recommendation }: Result): string | false {
  return (
    guarantee.coverage === 'marginal' &&
    modelCount > 2 &&
    recommendation === undefined &&
    'Each bound is for a model that you had in mind beforehand. To pick one by its bound, give costs, or set coverage=simultaneous.'
  );
}

/** A result that the first release stored has none. */
function boundsParagraphs(result: Result, withCaution: boolean): string[] {
  const { guarantee, options, models } = result;
  const hasVerdicts = (options.margin ?? options.baseline) !== undefined;
  if (guarantee.basis === 'none' && !hasVerdicts) return [];
  const hasBounds = models.some(({ gapAtMost }) => typeof gapAtMost === 'number');
  const sentences = [whatSamplesTell(result), (hasVerdicts || (withCaution && hasBounds)) && caution(result)];
  return [sentences.filter(Boolean).join(' ')].filter(Boolean);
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
