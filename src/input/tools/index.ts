import type { Dataset } from '../../engine/question/question.js';
import { badRequest } from '../../errors.js';
import { toDataset } from '../propose/index.js';
import type { Context } from '../tables/table.js';
import type { LogFile } from './log.js';

/** Makes one loss matrix of one tool's logs. Sets `objective` in the context, since logs know their direction. */
export async function readLogs(files: LogFile[], context: Context): Promise<Dataset> {
  const { options: given, warnings } = context;
  const [{ log }] = files;
  if (given.layout === 'wide' || given.layout === 'transposed') {
    const detail = `These are ${log.name} logs, which have one layout. Leave layout out.`;
    throw badRequest('unused-option', detail, { option: 'layout' });
  }
  const { tables, options, objective, averaged } = (await log.load()).read(files, context);
  if (objective && given.objective && given.objective !== objective) {
    const best = objective === 'max' ? 'highest' : 'lowest';
    const message =
      `objective=${given.objective} was followed, ` + `but by these logs the best model has the ${best} values.`;
    warnings.push({ code: 'contrary-objective', message });
  }
  given.objective ??= objective;
  // Conditions that the log's reader has applied are not applied again.
  const where = options.where ?? given.where;
  return toDataset(tables, { ...context, options: { ...options, ...given, where, layout: 'long' } }, averaged);
}
