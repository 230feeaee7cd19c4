// The gap that these samples can tell, and the samples that could tell the margin.
import type { ModelResult, Result } from '../../../schemas/result.js';
import { type DistinctModels, gapOf } from '../differences/distinct-models.js';
import { profileGap } from '../differences/gap.js';
import { upperQuantile } from '../math/quantiles.js';
import type { ResolvedOptions } from '../methods/shared/method.js';
import { errorsToTell, samplesToTell } from './planning.js';

/** A model at the margin is taken to be like this many, whose gaps are the nearest to it. */
const LIKE_MODELS = 5;
/** Even with none within the margin, those just past it draw weight from the best. */
const LEAST_RIVALS = 3;

/** The rivals that a set holds, and their typical paired standard error at the present samples. */
interface Field {
  rivals: number;
  error: number;
}

/** What these figures need of the losses, beside the verdicts. */
export interface Prospects {
  /** The paired standard error of the second best mean's gap. */
  runnerUpError: number;
  /** Those of the models that are not tested, and that the best alone does not rule out. */
  untestedErrors: number[];
  atMargin?: Field;
}

function median(values: number[]): number {
  const sorted = Float64Array.from(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

function pairedError(distinct: DistinctModels, model: number, best: number): number {
  return profileGap(distinct, model, best).sd / Math.sqrt(distinct.samples);
}

/** The set as it would be once the margin can be told: today's is larger or smaller, and of other models. */
function fieldAt(distinct: DistinctModels, best: number, margin: number): Field | undefined {
  const others = [...distinct.models.keys()].filter((model) => model !== best);
  const pastMargin = (model: number): number => gapOf(distinct, model, best) - margin;
  const within = others.filter((model) => pastMargin(model) <= 0).length;
  const errors = others
    .sort((first, second) => Math.abs(pastMargin(first)) - Math.abs(pastMargin(second)))
    .slice(0, LIKE_MODELS)
    .flatMap((model) => pairedError(distinct, model, best) || []);
  if (errors.length === 0) return undefined;
  return { rivals: Math.min(others.length, Math.max(LEAST_RIVALS, within + 1)), error: median(errors) };
}

/** The models come in the order of their means. */
export function prospectsOf(
  distinct: DistinctModels,
  [best, ...others]: number[],
  tested: Set<number>,
  { alpha, margin }: ResolvedOptions,
): Prospects {
  const critical = upperQuantile(alpha);
  const untestedErrors = others
    .filter((model) => !tested.has(model))
    .flatMap((model) => {
      const error = pairedError(distinct, model, best);
      return error > 0 && gapOf(distinct, model, best) <= critical * error ? error : [];
    });
  return {
    runnerUpError: pairedError(distinct, others[0] ?? best, best),
    untestedErrors,
    atMargin: margin === undefined ? undefined : fieldAt(distinct, best, margin),
  };
}

export function detectableGapOf(
  { distinct, draws, best, prospects }: { distinct: DistinctModels; draws: number; best: number; prospects: Prospects },
  models: ModelResult[],
  cutoff: number,
  { margin, blockLength = 1 }: ResolvedOptions,
): Pick<Result, 'detectableGap' | 'samplesNeeded'> {
  const { runnerUpError, untestedErrors, atMargin } = prospects;
  const gapToldIn = ({ rivals, error }: Field): number => errorsToTell(cutoff / Math.max(1, rivals)) * error;
  const rivals = models.filter(({ included, index }) => included && index !== distinct.models[best]);
  const errors = rivals.flatMap(({ gapStandardError }) => gapStandardError || []).concat(untestedErrors);
  const gap = gapToldIn({
    rivals: rivals.length + untestedErrors.length,
    error: errors.length > 0 ? median(errors) : runnerUpError,
  });
  const detectableGap = gap > 0 && blockLength <= 1 ? gap : null;
  if (margin === undefined) return { detectableGap };
  const needed = detectableGap && samplesToTell(margin, atMargin ? gapToldIn(atMargin) : gap, draws);
  // The two figures must agree on whether these samples are enough.
  return {
    detectableGap,
    samplesNeeded: needed && (margin < gap ? Math.max(needed, draws + 1) : Math.min(needed, draws)),
  };
}
