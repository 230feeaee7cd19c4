import type { InputSummary } from '../../../schemas/input.js';
import { allocateMatrix, columnOf, type LossMatrix, pickModels } from '../../engine/matrix.js';
import { traitsOf } from '../../engine/methods/index.js';
import { BY_CHANCE } from '../../engine/result/measure.js';
import { count, quote } from '../../wording.js';
import { type Context, doubt } from '../context.js';
import { mayAdjust } from '../propose/score-options.js';
import { mayBeClass } from '../tables/cells.js';
import { pickRows, positionsWhere, textOf } from '../tables/table.js';
import { type Mend, Unsettled } from '../unsettled.js';
import type { Cells } from './cells.js';
import { isMissing } from './losses.js';
import { describeMismatch } from './mismatch.js';
import { findBaseline } from './transform.js';

const LISTED_MODELS = 10;

export interface Mended {
  matrix: LossMatrix;
  /** The samples, or the models, that are left if some were dropped. */
  samples?: Uint32Array;
  models?: number[];
  hasHoles?: boolean;
  input: Pick<InputSummary, 'droppedSamples' | 'droppedModels' | 'filledValues'>;
}

/** The models that lack values, those that lack most first. */
function culpritsOf(gaps: number[]): number[] {
  return [...gaps.keys()].filter((model) => gaps[model] > 0).sort((a, b) => gaps[b] - gaps[a]);
}

function completeSamples(matrix: LossMatrix, models: number[]): Uint32Array {
  const broken = new Uint8Array(matrix.samples);
  for (const model of models) {
    const column = columnOf(matrix, model);
    for (let sample = 0; sample < column.length; sample++) if (Number.isNaN(column[sample])) broken[sample] = 1;
  }
  return positionsWhere(matrix.samples, (sample) => broken[sample] === 0);
}

function listGaps({ models }: LossMatrix, gaps: number[]): string {
  const culprits = culpritsOf(gaps);
  const listed = culprits.slice(0, LISTED_MODELS).map((model) => `${quote(models[model])} lacks ${gaps[model]}`);
  const unlisted = culprits.length - listed.length;
  return listed.join(', ') + (unlisted > 0 ? `, and so on for ${count(unlisted, 'more model')}` : '');
}

/** Who lacks what, how many samples are complete and, when few are, how many would be without the worst. */
function describeGaps(matrix: LossMatrix, gaps: number[]): string {
  const culprits = culpritsOf(gaps);
  const complete = completeSamples(matrix, culprits).length;
  const now = `${listGaps(matrix, gaps)}. All models have a value on ${complete} of ${count(matrix.samples, 'sample')}`;
  const worst = culprits.filter((model) => 2 * gaps[model] >= gaps[culprits[0]]).length;
  if (2 * complete > matrix.samples || matrix.models.length - worst < 2) return `${now}.`;
  const without = completeSamples(matrix, culprits.slice(worst)).length;
  return `${now}; without the ${count(worst, 'model')} listed first, it would be ${without}.`;
}

/** The policies that drop, the one that keeps more values first, and then the one that assumes more. What to fill in, only the user can say. */
function remedies(matrix: LossMatrix, gaps: number[], choices: string[]): Mend[] {
  const culprits = culpritsOf(gaps);
  const samplesKept = completeSamples(matrix, culprits).length / matrix.samples;
  const mends: Mend[] = [{ missing: 'drop-samples' }, { missing: 'drop-models' }];
  // A dropped model might have been the best, so samples go first while most are left.
  if (samplesKept < Math.min(0.5, 1 - culprits.length / gaps.length)) mends.reverse();
  return choices.includes('adjust') ? [...mends, { missing: 'adjust' }] : mends;
}

function refuse({ matrix, locate }: Cells, gaps: number[], advice: string, choices: string[], lead = ''): Unsettled {
  const model = gaps.findIndex((gap) => gap > 0);
  const { place, words } = locate(columnOf(matrix, model).findIndex(Number.isNaN), model);
  const detail = `${lead} Values are missing (empty, null or NaN), one at ${words}: ${describeGaps(matrix, gaps)} ${advice}`;
  const mend = choices.length > 0 ? { option: 'missing', choices } : { option: 'sampleColumn' };
  return new Unsettled(
    'missing-values',
    detail.trim(),
    { ...place, ...mend },
    lead ? [] : remedies(matrix, gaps, choices),
  );
}

function keepRows(matrix: LossMatrix, kept: Uint32Array): LossMatrix {
  const smaller = allocateMatrix(kept.length, matrix.models);
  for (const model of matrix.models.keys()) pickRows(columnOf(matrix, model), kept, columnOf(smaller, model));
  return smaller;
}

/** The refusal, with missing=adjust among its choices where that could be used. */
function refuseOrAdjust(
  cells: Cells,
  gaps: number[],
  advice: string,
  choices: string[],
  { options }: Context,
  lead?: string,
): Unsettled {
  if (!mayAdjust(options)) return refuse(cells, gaps, advice, choices, lead);
  const offer = `missing=adjust uses every value, and assumes that ${BY_CHANCE}.`;
  return refuse(cells, gaps, `${advice} ${offer}`, [...choices, 'adjust'], lead);
}

function dropSamples(cells: Cells, gaps: number[], context: Context): Mended {
  const { matrix } = cells;
  const kept = completeSamples(matrix, culpritsOf(gaps));
  if (kept.length < 3) {
    const advice = 'That leaves too few. Leave some models out, or set missing=drop-models or fill.';
    throw refuseOrAdjust(cells, gaps, advice, ['drop-models', 'fill'], context);
  }
  const droppedSamples = matrix.samples - kept.length;
  const message =
    `Dropped ${count(droppedSamples, 'sample')} with missing values: ${describeGaps(matrix, gaps)} ` +
    'A model that fails on hard samples looks better without them.';
  context.warnings.push({ code: 'dropped-samples', message });
  return { matrix: keepRows(matrix, kept), samples: kept, input: { droppedSamples } };
}

function dropModels(cells: Cells, gaps: number[], context: Context): Mended {
  const { matrix } = cells;
  const kept = [...gaps.keys()].filter((model) => gaps[model] === 0);
  if (kept.length < 2) {
    const advice = 'Fewer than 2 models are complete. Set missing=drop-samples or fill.';
    throw refuseOrAdjust(cells, gaps, advice, ['drop-samples', 'fill'], context);
  }
  const droppedModels = matrix.models.filter((_, model) => gaps[model] > 0);
  const message =
    `Dropped ${count(droppedModels.length, 'model')} with missing values, which might have been the best: ` +
    `${listGaps(matrix, gaps)}.`;
  context.warnings.push({ code: 'dropped-models', message });
  return { matrix: pickModels(matrix, kept), models: kept, input: { droppedSamples: 0, droppedModels } };
}

function fill(cells: Cells, gaps: number[], { options, warnings }: Context): Mended {
  // The matrix may be a table's own memory, which the next attempt reads again.
  if (gaps.some(Boolean)) cells.matrix = pickModels(cells.matrix, [...gaps.keys()]);
  const { matrix, filled, filler } = cells;
  const { values } = matrix;
  for (let at = 0; at < values.length; at++) if (Number.isNaN(values[at])) values[at] = filler as number;
  const all = gaps.map((gap, model) => gap + (filled?.[model] ?? 0));
  const filledValues = all.reduce((sum, gap) => sum + gap, 0);
  const message = `Put ${options.fillValue} in for ${count(filledValues, 'missing value')}: ${listGaps(matrix, all)}.`;
  if (filledValues > 0) warnings.push({ code: 'filled-values', message });
  return { matrix, input: { droppedSamples: 0, filledValues } };
}

function fillFromBaseline({ matrix }: Cells, gaps: number[], base: number, { warnings }: Context): Mended {
  const filledValues = gaps.reduce((sum, gap) => sum + gap, 0);
  if (filledValues === 0) return { matrix, input: { droppedSamples: 0, filledValues } };
  const [whole, ofBase] = [allocateMatrix(matrix.samples, matrix.models), columnOf(matrix, base)];
  for (let at = 0; at < whole.values.length; at++) {
    whole.values[at] = Number.isNaN(matrix.values[at]) ? ofBase[at % matrix.samples] : matrix.values[at];
  }
  const message = `Put the values of ${quote(matrix.models[base])} in for ${count(filledValues, 'missing value')}: ${listGaps(matrix, gaps)}.`;
  warnings.push({ code: 'filled-values', message });
  return { matrix: whole, input: { droppedSamples: 0, filledValues } };
}

/** The holes stay. Only a sample that no model has must go. */
function keepHoles({ matrix }: Cells, { warnings }: Context): Mended {
  const has = new Uint8Array(matrix.samples);
  for (const model of matrix.models.keys()) {
    const column = columnOf(matrix, model);
    for (let sample = 0; sample < has.length; sample++) has[sample] |= Number(!Number.isNaN(column[sample]));
  }
  const kept = positionsWhere(has.length, (sample) => has[sample] === 1);
  const droppedSamples = has.length - kept.length;
  if (droppedSamples === 0) return { matrix, hasHoles: true, input: { droppedSamples } };
  warnings.push({ code: 'dropped-samples', message: `Dropped ${count(droppedSamples, 'sample')} that no model has.` });
  const smaller = keepRows(matrix, kept);
  return { matrix: smaller, samples: kept, hasHoles: smaller.values.includes(Number.NaN), input: { droppedSamples } };
}

/** The baseline can neither stand in for its own missing values nor be dropped for them. */
function checkBaseline({ matrix, locate }: Cells, base: number): void {
  const sample = columnOf(matrix, base).findIndex(Number.isNaN);
  if (sample < 0) return;
  const { place, words } = locate(sample, base);
  const detail = `The baseline has no value at ${words}. Choose another baseline, or set missing=drop-samples.`;
  throw new Unsettled('missing-values', detail, { ...place, option: 'missing', choices: ['drop-samples'] }, []);
}

/** One missing run makes its whole average missing. */
function adviseOnRepeats({ repeats, origins }: Cells): string {
  for (const [column, ...others] of repeats ? origins.map(({ part }) => part.values) : []) {
    const row = others.length === 0 ? column.numbers.findIndex(Number.isNaN) : -1;
    if (row < 0) continue;
    const condition = `${column.name}!=${column.written?.(row) ?? 'null'}`;
    return ` To average only the runs that have a value, name the valueColumn and set where=${condition.slice(0, 100)}.`;
  }
  return '';
}

/** Advice to drop these samples could drop a whole class. */
function doubtOnClasses({ origins }: Cells): string | undefined {
  for (const { truth } of origins.map(({ part }) => part)) {
    if (!truth?.words) continue;
    const row = truth.numbers.findIndex((_, at) => isMissing(truth, at) && mayBeClass(textOf(truth, at)));
    if (row >= 0)
      return `The truth ${quote(textOf(truth, row))} is read as missing. If it is a class, give every class a number in valueMap.`;
  }
  return undefined;
}

/** Applies the policy for missing values, and accounts for what it did. */
export function mendMissing(cells: Cells, gaps: number[], context: Context): Mended {
  const { missing = 'error', baseline } = context.options;
  const { needsCompleteRows } = traitsOf(context.options);
  const base = baseline === undefined ? -1 : findBaseline(cells.matrix, baseline);
  const isComplete = gaps.every((gap) => gap === 0);
  const mismatch = isComplete ? undefined : describeMismatch(cells, gaps);
  if (mismatch?.isFatal) throw refuse(cells, gaps, '', [], mismatch.message);
  if (mismatch && (missing !== 'error' || !needsCompleteRows)) doubt(context, 'spelled-apart', mismatch.message, []);
  if (missing === 'fill') return fill(cells, gaps, context);
  if (base >= 0 && (missing === 'baseline' || missing === 'drop-models')) checkBaseline(cells, base);
  if (missing === 'baseline') return fillFromBaseline(cells, gaps, base, context);
  if (isComplete || !needsCompleteRows) return { matrix: cells.matrix, input: { droppedSamples: 0 } };
  if (missing === 'adjust') return keepHoles(cells, context);
  if (missing === 'drop-samples') return dropSamples(cells, gaps, context);
  if (missing === 'drop-models') return dropModels(cells, gaps, context);
  const more = base >= 0 ? ['baseline'] : [];
  const advice = `Set missing=${[...more, 'drop-samples'].join(', ')}, drop-models, or fill with a fillValue.${adviseOnRepeats(cells)}`;
  throw refuseOrAdjust(
    cells,
    gaps,
    advice,
    ['drop-samples', 'drop-models', 'fill', ...more],
    context,
    mismatch?.message ?? (context.options.loss === 'zero-one' ? doubtOnClasses(cells) : undefined),
  );
}
