// The parts of a number's address, from which a user can say which names the model, the sample and the value.
import type { Field } from '../../../schemas/problem.js';
import type { Attempt } from '../attempt.js';
import { isMostlyText } from '../tables/profile.js';
import { Unsettled } from '../unsettled.js';
import { columnFields, nameFields } from './columns.js';
import { fieldOf } from './field.js';
import { pathFields } from './paths.js';

const OF_ROLES =
  /^(too-few-(models|samples)|ambiguous-(layout|column|rows)|(model|sample|value|truth)-column-needed|unknown-column|unlike-column|unread-column|id-like-model|missing-id|repeated-(samples|model)|records-needed|guessed-(layout|id-column|value-column)|paired-by-order|no-matching-columns)$/;
const MOST_RECORDS = 8;

export const LAST_RESORT = 'Any results can be sent as one table with the columns model, sample and value.';

function recordFields({ refusal, tables: [table] = [] }: Attempt, paths: string[]): Field[] {
  const found = (refusal instanceof Unsettled && refusal.records) || table?.otherRecords?.() || [];
  const others = found.filter(
    ({ path, size }) => path !== table?.records && Math.round(size) !== table?.rows && (size > 1 || paths.length > 2),
  );
  return others
    .filter(({ size }, at) => at < MOST_RECORDS || size === 1)
    .map(({ path, size, fields }) => ({
      ...fieldOf(path, fields),
      distinct: size > 1 ? Math.round(size) : paths.length,
      column: undefined,
      options: { records: path },
    }));
}

/**
 * For a refusal about roles, as one of gaps, of words or of the direction may be when no advice has evidence.
 * `paths` are those of the files that were read.
 */
export function fieldsOf(attempt: Attempt, paths: string[], hasAdvice: boolean): Field[] | undefined {
  const { refusal, tables = [], context } = attempt;
  const { filePattern, columnPattern } = context.options;
  const { code = '', place } = refusal ?? {};
  const isTextModel =
    place?.option === 'ignoreColumns' &&
    tables[0]?.columns.some((one) => one.name === place.column && isMostlyText(one));
  const mayBeOfRoles =
    code === 'objective-needed' || isTextModel || (/^(missing-values|not-a-number)$/.test(code) && tables.length > 1);
  const isOfRoles = OF_ROLES.test(code) || place?.option === 'sampleColumn' || (mayBeOfRoles && !hasAdvice);
  // A matrix of losses has no parts to name, and battles have other roles.
  if (!isOfRoles || context.draft.layout === 'battles' || (tables.length === 1 && tables[0].explicit)) return undefined;
  const files = tables.length > 0 ? tables.flatMap(({ file }) => file ?? []) : paths;
  const fields = [
    ...(filePattern === undefined ? pathFields([...new Set(files)]) : []),
    ...columnFields(tables),
    ...(columnPattern === undefined && tables[0] && !tables[0].value ? nameFields(tables[0]) : []),
    ...recordFields(attempt, paths),
  ];
  return fields.length > 0 ? fields : undefined;
}
