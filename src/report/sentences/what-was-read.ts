// The line or two with which every form opens.
import type { Source } from '../../../schemas/input.js';
import type { Options } from '../../../schemas/options.js';
import type { ReadingPlan } from '../../../schemas/reading.js';
import { count, quoteSome } from '../../wording.js';

interface Size {
  samples: number;
  modelCount: number;
}

const WHY: Record<Source, string> = {
  given: ', as you said',
  declared: ', by the definition of the format',
  named: ', to judge by the names',
  assumed: '',
};

function values({ layout, valueColumns = [], modelColumns = [], files }: ReadingPlan, models: string): string {
  if (layout === 'wide') return `${models}, a column each,`;
  if (layout === 'transposed') return `${models}, a row each,`;
  const named = modelColumns.length > 0 ? ` (${quoteSome(modelColumns, 3)})` : files ? ' (a file each)' : '';
  return `${quoteSome(valueColumns, 3)} for ${models}${named}`;
}

/** Results stored by the first release have no sources. */
export function whatWasRead(
  plan: ReadingPlan,
  { samples, modelCount }: Size,
  { where: conditions = [], metric }: Options,
): string {
  const where = [conditions].flat();
  const { sampleColumns = [], ignoredColumns, objective, sources } = plan;
  const key = sampleColumns.length > 0 ? ` (${quoteSome(sampleColumns, 4)})` : '';
  const rows = where.length > 0 ? `, where ${quoteSome(where, 3)}` : '';
  const unused = ignoredColumns.filter(
    (name) => !sampleColumns.includes(name) && !where.some((one) => one.startsWith(`${name}=`)),
  );
  const why = metric || plan.layout === 'battles' ? '' : WHY[sources?.objective ?? 'assumed'];
  const direction = `${objective === 'max' ? 'Higher' : 'Lower'} is better${why}.`;
  return [
    `Read ${values(plan, count(modelCount, 'model'))} ${plan.layout === 'battles' ? `in ${count(samples, 'battle')}` : `on ${count(samples, 'sample')}`}${key}${rows}.`,
    ...(unused.length > 0 ? [`Left out: ${quoteSome(unused, 4)}.`] : []),
    // An assumed direction has the first warning to itself.
    ...(objective && sources?.objective !== 'assumed' ? [direction] : []),
  ].join(' ');
}
