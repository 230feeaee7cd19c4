// What it would take to settle a verdict that is unknown.
import type { ModelResult, Result } from '../../../schemas/result.js';
import { errorsToTell, samplesToTell } from '../../engine/bounds/planning.js';
import { upperQuantile } from '../../engine/math/quantiles.js';
import { whole } from '../../wording.js';
import { samplesSentence } from './decisions.js';
import { aboutSoMany } from './draws.js';

/** A gap this near the line, beside its noise, says nothing of how near the true one is. */
const MOST_GROWTH = 400;

interface Bounded {
  difference: number;
  atLeast?: number | null;
  atMost?: number | null;
}

function boundedGap({ gap, gapAtLeast, gapAtMost }: ModelResult): Bounded {
  return { difference: gap, atLeast: gapAtLeast, atMost: gapAtMost };
}

export function whatWouldSettle(result: Result, model: ModelResult): string {
  return settling(result, model.versusBaseline ?? boundedGap(model), 1);
}

/** `open` is the number of models among which a recommendation shares alpha. */
export function whatWouldRecommend(result: Result, model: ModelResult, open: number): string {
  const isShared = result.guarantee.coverage === 'marginal' && model.gap <= (result.options.margin ?? 0);
  return settling(result, boundedGap(model), isShared ? open : 1);
}

function settling(result: Result, { difference, atLeast, atMost }: Bounded, shares: number): string {
  const { samples, clusterCount: units = samples, modelCount, guarantee, options } = result;
  const { margin = 0, method, blockLength = 1 } = options;
  if (blockLength > 1) return 'Name stretches of time in clusterColumn, in place of blockLength.';
  if (typeof atMost !== 'number') return 'It takes more samples on which they differ.';
  if (difference > margin && typeof atLeast !== 'number') {
    return `${method} gives no lower bound, so it cannot show that. Use method=softmin-calibrated.`;
  }
  // The bound that has to cross the margin lies this far from the measured gap, and comes nearer as the root of n.
  const reach =
    difference > margin ? Math.max(difference - (atLeast as number), atMost - difference) : atMost - difference;
  const alpha = Math.min(0.25, (1 - guarantee.level) / (guarantee.coverage === 'marginal' ? 1 : modelCount - 1));
  const needed = samplesToTell(
    Math.abs(margin - difference),
    (reach * errorsToTell(alpha / shares)) / upperQuantile(alpha),
    units,
  );
  if (needed !== null && needed <= MOST_GROWTH * units) {
    return `If the gap stays as measured, about ${aboutSoMany(result, needed)} would likely settle it, where there are ${whole(units)}.`;
  }
  const instead = samplesSentence(result) || 'A margin would let it pass.';
  return `The measured gap is so near ${margin ? 'the margin' : '0'} that even ${aboutSoMany(result, MOST_GROWTH * units)} might not settle it. ${instead}`;
}
