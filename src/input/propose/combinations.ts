// Options that need, or rule out, one another.

import { type CheckedOptions, MetricName } from '../../../schemas/options.js';
import { traitsOf } from '../../engine/methods/index.js';
import { badRequest } from '../../errors.js';
import { LOSSES } from '../build/losses.js';
import { namesOf, type Table } from '../tables/table.js';
import { ask } from '../unsettled.js';
import { askForTruth } from './model-columns.js';
import { roleOf } from './names.js';
import { checkScoreOptions } from './score-options.js';

function checkScale({ transform, missing, baseline, clip }: CheckedOptions): void {
  const user = transform === 'log-ratio' ? 'transform=log-ratio' : missing === 'baseline' && 'missing=baseline';
  if (user && baseline === undefined) {
    throw badRequest('missing-option', `${user} needs a baseline: the name of one model.`, { option: 'baseline' });
  }
  const mend = { option: 'transform', choices: ['log-ratio'] };
  if (clip && transform !== 'log-ratio') {
    throw badRequest('unused-option', 'clip has no effect unless transform=log-ratio.', mend);
  }
  if (clip && clip[0] >= clip[1]) {
    throw badRequest('invalid-option', `clip must have the smaller number first, not ${clip}.`, { option: 'clip' });
  }
}

export function checkCombinations(options: CheckedOptions, tables: Table[]): void {
  const { missing, fillValue, loss, metric, truthColumn, sheet, records } = options;
  const lists = tables.flatMap(({ marks = {} }) => Object.keys(marks).map((kind) => `${kind}s`));
  traitsOf(options).checkRequest?.(options, lists);
  checkScoreOptions(options, lists);
  checkScale(options);
  if (options.costs && options.costColumn !== undefined) {
    throw badRequest('conflicting-options', 'Give costs or costColumn, not both.', { option: 'costColumn' });
  }
  if (missing === 'fill' && fillValue === undefined) {
    throw badRequest('missing-option', 'missing=fill needs a fillValue.', { option: 'fillValue' });
  }
  if (missing !== 'fill' && fillValue !== undefined) {
    const mend = { option: 'missing', choices: ['fill'] };
    throw badRequest('unused-option', 'fillValue has no effect unless missing=fill.', mend);
  }
  if (sheet !== undefined && tables.every((table) => table.sheet === undefined)) {
    throw badRequest('unused-option', 'sheet is for xlsx workbooks, and none was sent.', { option: 'sheet' });
  }
  if (records !== undefined && tables.every((table) => table.records === undefined)) {
    throw badRequest('unused-option', 'records is for nested JSON, and none was sent.', { option: 'records' });
  }
  if (options.delimiter !== undefined && !tables.some(({ format }) => format === 'csv' || format === 'tsv')) {
    throw badRequest('unused-option', 'delimiter is for text tables, and none was sent.', { option: 'delimiter' });
  }
  if (truthColumn !== undefined && !loss && !metric) {
    const detail = `To score predictions of truthColumn, set loss to one of ${LOSSES.join(', ')}; or metric to one of ${MetricName.enum.join(', ')}.`;
    throw ask('loss-needed', detail, 'loss', LOSSES);
  }
  if (metric && truthColumn === undefined) {
    const likely = tables[0].columns.filter(({ name }) => roleOf(name) === 'truth');
    if (likely.length === 1) throw askForTruth(likely[0], tables[0], { options });
    const detail = `metric=${metric} scores predictions against a truth. Name its column in truthColumn, or send it as truth.`;
    throw ask('truth-column-needed', detail, 'truthColumn', namesOf(tables[0].columns), []);
  }
  if (loss === 'log' && truthColumn === undefined) {
    const detail = 'loss=log scores probabilities against a truth of 0 or 1. Name its column in truthColumn.';
    throw ask('truth-column-needed', detail, 'truthColumn', namesOf(tables[0].columns));
  }
}
