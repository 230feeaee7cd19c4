// Where the files hold a score that speaks against ours. The reading may be right all the same, so `strict` allows these.
import { quote } from '../../wording.js';
import type { Finished } from '../build/finish.js';
import type { Context } from '../context.js';
import type { Part, Plan } from '../plan.js';
import { isConstant, isZeroOne } from '../tables/profile.js';
import { type Column, describeFile, namesOf } from '../tables/table.js';
import { asNumbers } from '../tables/yes-no.js';
import type { Declaration } from '../tools/tool.js';
import { meansByModel } from './model-means.js';
import { isCostName, isLossName, isQuantityName, lastPart, normalize, roleOf } from './names.js';

const MOST_COMPARED = 8;
const RATE = /^(acc|accuracy|(pass|success|resolved?)_rate)$/;

function mayBeMetric(column: Column): boolean {
  if (column.isLabel || roleOf(column.name) || isCostName(column.name)) return false;
  const { numbers, words } = asNumbers(column);
  return !words && (isQuantityName(column.name) || !numbers.some((value) => value < 0 || value > 1));
}

/** A name that does not say which way is better is taken for a score's. */
function warnOfOtherMetric({ parts }: Plan, { matrix, ranking }: Finished, { options, warnings }: Context): void {
  const [{ labels, sample, marks = {}, model, values, cost }] = parts;
  const used = [...namesOf([...sample, ...Object.values(marks)]), ...(options.ignoreColumns ?? [])];
  const others = labels.filter((column) => column !== cost && !used.includes(column.name) && mayBeMetric(column));
  const naming = { tables: parts.map(({ table }) => table), model: namesOf(model) };
  for (const { name } of others.slice(0, MOST_COMPARED)) {
    const [ours, sign] = [matrix.models[ranking()[0]], isLossName(name) ? -1 : 1];
    const means = [...meansByModel(name, naming)]
      .map(([key, mean]) => ({
        name: model.length > 0 ? key : (parts[Number(key)].names?.[0] ?? ''),
        merit: sign * mean,
      }))
      .sort((a, b) => b.merit - a.merit);
    const own = means.find((one) => one.name === ours);
    if (!own || means[0].merit - own.merit <= 1e-9 * Math.abs(own.merit)) continue;
    const message =
      `${quote(values[0].name)} was compared for its name, and ${quote(ours)} leads. By ${quote(name)}, if ` +
      `${sign > 0 ? 'higher' : 'lower'} is better, ${quote(means[0].name)} does. Name the one you mean in valueColumn.`;
    warnings.push({ code: 'other-metric', message });
    return;
  }
}

/** By a tool, or in a field above the records that is named after their values. */
function reportedIn({ table, labels, model }: Part, values: Column): number | undefined {
  if (table.reported || !table.records) return table.reported?.(values.name);
  const gist = (name: string): string => normalize(lastPart(name)).replace(/^(mean|avg|average)_|_(mean|avg)$/, '');
  const isOnlyVerdict = (): boolean => isZeroOne(values) && !labels.some((one) => !one.isLabel && isZeroOne(one));
  const states = (column: Column): boolean =>
    column.isLabel === true &&
    (gist(column.name) === gist(values.name) || (RATE.test(gist(column.name)) && isOnlyVerdict())) &&
    [column, ...model].every((one) => isConstant([one]));
  return labels.find(states)?.numbers[0];
}

function differenceIn(part: Part, { valueMap }: Plan): string[] {
  const values = asNumbers(valueMap?.withAll(part.values[0]) ?? part.values[0]);
  const reported = reportedIn(part, values) ?? Number.NaN;
  if (Number.isNaN(reported)) return [];
  const present = values.numbers.filter((value) => !Number.isNaN(value));
  const mean = present.reduce((sum, value) => sum + value, 0) / present.length;
  // It may be rounded, or cut, and in percent.
  const slack = Math.max(
    1e-6 * Math.abs(reported),
    10 ** -(String(reported).split('.')[1]?.length ?? (reported > 1 ? 0 : 2)),
  );
  if (![mean, 100 * mean].every((ours) => Math.abs(ours - reported) > slack)) return [];
  const [theirs, ours] = [reported, mean].map((value) => Number(value.toPrecision(4)));
  return [
    `${describeFile(part.table.file)} states a score of ${theirs}, but its ${quote(values.name)} has a mean of ${ours}.`,
  ];
}

export function warnOfOtherScores(plan: Plan, { picksValue }: Declaration, finished: Finished, context: Context): void {
  if (plan.layout !== 'long' || plan.loss || context.options.metric) return;
  if (picksValue || ['named', 'assumed'].includes(plan.sources.valueColumn ?? ''))
    warnOfOtherMetric(plan, finished, context);
  const parts = context.options.where ? [] : plan.parts.filter(({ table }) => table.reported ?? table.records);
  const [first, ...more] = parts.flatMap((part) => differenceIn(part, plan));
  const message = `${first}${more.length > 0 ? ` Likewise for ${more.length} more.` : ''} It may count other samples, or count them otherwise.`;
  if (first) context.warnings.push({ code: 'differs-from-reported', message });
}
