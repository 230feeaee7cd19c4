// That some options run proves nothing. They are advice only if the files bear out their models, samples and averages.

import type { CheckedOptions } from '../../../schemas/options.js';
import type { Attempt } from '../attempt.js';
import type { Plan } from '../plan.js';
import {
  areRepeatNames,
  areSampleNames,
  isCostName,
  isMetricName,
  isQuantityName,
  lastPart,
  normalize,
  roleOf,
} from '../propose/names.js';
import { hasFractions, hasRepeats, isMostlyText, isZeroOne, someTexts } from '../tables/profile.js';
import { type Column, namesOf } from '../tables/table.js';
import { isPlace } from './keys.js';

type Tallied = NonNullable<Attempt['tallied']>;

/** Doubts about what the models or the values are, if some option would change that. */
const AGAINST = /^(unlike-column|id-like-model|mixed-metrics|guessed-layout)$/;
const LIKE_RANGE = 3;
const ROLES = ['records', 'layout', 'modelColumn', 'sampleColumn', 'valueColumn'] as const;
const MOST_GAPS = 0.25;

/** Counts and codes of different things cover different ranges, where models' grades cover one. */
function areOnOneScale(columns: Column[]): boolean {
  if (columns.some(hasFractions) || columns.every(isZeroOne)) return true;
  const ranges = columns.map(({ numbers }) => {
    const values = numbers.subarray(0, 1000).filter(Number.isFinite);
    return Math.max(1, Math.max(...values) - Math.min(...values));
  });
  return ranges.reduce((a, b) => Math.max(a, b)) <= LIKE_RANGE * ranges.reduce((a, b) => Math.min(a, b));
}

/** Beside a_correct and b_correct, a column with no such word is no model. */
function areOfOneFamily(names: string[]): boolean {
  const marked = names.filter((name) => normalize(name).includes('_') && isQuantityName(name)).length;
  return marked === names.length || 2 * marked <= names.length;
}

function areModels({ layout, parts, sources }: Plan, { models, samples }: Tallied, given: CheckedOptions): boolean {
  if (layout === 'battles' || sources.columns === 'declared' || sources.modelColumn === 'declared') return true;
  if (given.modelColumn || given.columns || parts[0].model.some(({ isMatched }) => isMatched)) return true;
  const [{ model, sample, table }] = parts;
  const names = table.records === undefined ? models : models.map(lastPart);
  const isMeasure = (name: string): boolean =>
    isMetricName(name) || isCostName(name) || (!normalize(name).includes('_') && isQuantityName(name));
  const areRuns = areRepeatNames(models) && (/\p{L}/u.test(models[0]) || (layout === 'wide' && parts.length > 1));
  if (areRuns || areSampleNames(models) || 2 * names.filter(isMeasure).length > models.length) return false;
  // Most tables have more samples than models, so under names that say nothing these may be the wrong way round.
  const isNamed = [...model, ...sample].some(({ name }) => ![undefined, 'note', 'index'].includes(roleOf(name)));
  const mayBeTurned =
    !isNamed &&
    !given.sampleColumn &&
    (layout === 'long' || parts.length > 1 || (sources.layout === 'given' && !given.layout));
  if (models.length > samples && mayBeTurned) return false;
  if (layout === 'long') return true;
  return (
    !names.some(isCostName) &&
    (layout !== 'wide' ||
      (areOfOneFamily(names) && (given.metric !== undefined || parts.every(({ values }) => areOnOneScale(values)))))
  );
}

/** A cost is no sample. A place in a list is no id where the records have one, or where the lists differ in length. */
function arePaired({ layout, parts, pairing }: Plan, { tallies }: Tallied, given: CheckedOptions): boolean {
  const index = parts[0].labels.filter(({ namesRows }) => namesRows);
  const ids = layout === 'transposed' ? namesOf(parts[0].values) : someTexts(index, 1000);
  if (!given.sampleColumn && !given.columns && ids.some((id) => isCostName(lastPart(id)))) return false;
  if (given.sampleColumn || layout === 'transposed' || (layout === 'wide' && parts.length === 1)) return true;
  if (pairing === 'none' || (pairing === 'key' && !parts[0].sample.some(isPlace))) return true;
  const isId = (column: Column): boolean =>
    roleOf(column.name) === 'id' || (isMostlyText(column) && !hasRepeats(column));
  return !parts.some(({ labels }) => labels.some(isId)) && tallies.every(({ missing }) => missing === 0);
}

/** A seed, a run or the like tells them apart, or nothing does but what was measured. Lists of any length hold steps. */
function areRepeats({ parts }: Plan, { repeats }: Tallied): boolean {
  const isRun = ({ name }: Column): boolean => ['repeat', 'fold'].includes(roleOf(name) ?? '') || name === 'testIdx';
  // Whatever its name, a column with one value for each repeat is a setting.
  const isSetting = (one: Column): boolean => !isZeroOne(one) && someTexts([one], 1000).length === repeats?.most;
  const isMeasured = (one: Column): boolean =>
    (hasFractions(one) || isQuantityName(one.name) || isCostName(one.name)) && !isSetting(one);
  const telling = repeats?.telling ?? [];
  if (telling.some(isRun)) return true;
  const areSteps = !repeats?.areEven && parts[0].table.records !== undefined && parts[0].labels.some(isPlace);
  return !areSteps && !repeats?.acrossFiles && (telling.every(isMeasured) || parts[0].values.length > 1);
}

export function hasEvidence(
  { plan, tallied, context: { options, doubts, warnings } }: Attempt,
  given: CheckedOptions,
): boolean {
  if (!plan || !tallied || doubts.some(({ code, mends }) => AGAINST.test(code) && mends?.length)) return false;
  if (warnings.some(({ code }) => code === 'repeated-runs')) return false;
  const isOurs = (option: keyof CheckedOptions): boolean =>
    options[option] !== undefined && given[option] === undefined;
  const gaps =
    tallied.tallies.reduce((sum, { missing }) => sum + missing, 0) / (tallied.samples * tallied.models.length);
  // Roles that leave much of the matrix empty are a wrong guess at its shape.
  if (gaps > MOST_GAPS && ROLES.some(isOurs) && !plan.parts[0].table.columns.some(({ isMatched }) => isMatched))
    return false;
  return (
    areModels(plan, tallied, given) &&
    arePaired(plan, tallied, given) &&
    (!isOurs('repeats') || areRepeats(plan, tallied))
  );
}
