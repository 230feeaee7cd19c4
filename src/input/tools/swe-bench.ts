import { count, quoteSome } from '../../wording.js';
import type { Context } from '../context.js';
import { folderName, modelsOfFiles, warnOfRunFolders } from '../files/names.js';
import { builderFor, chooseScores, type Scored, textIn } from './log.js';
import type { Declared, Fields, LogFile } from './tool.js';

const LABELS = ['model', 'instance_id'];

/** One model's verdicts, from one file. */
interface Verdicts {
  log: LogFile;
  model: string;
  ids: string[];
  resolved: Set<string>;
}

function idsIn(fields: Fields, ...keys: string[]): string[] {
  return [...new Set(keys.flatMap((key) => Array.from(fields.get(key)?.items() ?? [], (id) => String(id.cell()))))];
}

/** The instances that a run was asked about, if its report lists them. Predictions may go beyond the data set. */
function attempted(fields: Fields): string[] | undefined {
  const judged = ['resolved_ids', 'unresolved_ids', 'error_ids', 'empty_patch_ids'];
  if (!fields.has('resolved_ids'))
    return fields.has('generated') ? idsIn(fields, 'generated', 'no_generation', 'resolved') : undefined;
  const isBeyond = Number(textIn(fields, 'submitted_instances')) > Number(textIn(fields, 'total_instances'));
  return idsIn(fields, ...(isBeyond ? judged : ['submitted_ids', ...judged]));
}

function fromReports(reports: LogFile[], context: Context): Verdicts[] {
  const { warnings, options } = context;
  const models = modelsOfFiles(reports.map(({ file }) => file?.replace(/[/\\]results([/\\]results\.json)$/, '$1')));
  if (!options.modelColumn) warnOfRunFolders(models, context);
  const listed = reports.map(({ fields }) => attempted(fields));
  const all = [...new Set(reports.flatMap(({ fields }, at) => listed[at] ?? idsIn(fields, ...fields.keys())))];
  if (listed.includes(undefined)) {
    const message =
      'Some reports do not list their unresolved instances, so the samples are those that any report names. ' +
      "The means may be above the leaderboard's; the order of the models is the same.";
    warnings.push({ code: 'unlisted-samples', message });
  }
  return reports.map((log, at) => ({
    log,
    model: models[at],
    ids: listed[at] ?? all,
    resolved: new Set(idsIn(log.fields, 'resolved_ids', 'resolved')),
  }));
}

/** RUN/MODEL/INSTANCE/report.json. An empty patch or a failed run has none, and so is missing. */
function fromInstances(logs: LogFile[]): Verdicts[] {
  const folders = logs.map(({ file = '' }) => folderName(folderName(file)));
  const distinct = [...new Set(folders)];
  const names = modelsOfFiles(distinct);
  return logs.map((log, at) => {
    const [[id, report]] = log.fields;
    const resolved = new Set(textIn(report.fields(), 'resolved') === 'true' ? [id] : []);
    return { log, model: names[distinct.indexOf(folders[at])], ids: [id], resolved };
  });
}

/** SWE-bench's reports. An instance that was submitted and not resolved is a 0, whether its patch failed or was empty. */
export function read(files: LogFile[], context: Context): Declared {
  const reports = files.filter(({ fields }) => fields.size > 1 || fields.has('resolved_ids'));
  const all = reports.length > 0 ? fromReports(reports, context) : fromInstances(files);
  const unused = reports.length > 0 ? files.filter((log) => !reports.includes(log)).map(({ file = '' }) => file) : [];
  const message = `The run reports were read, and not ${count(unused.length, 'report')} of one instance: ${quoteSome(unused)}.`;
  if (unused.length > 0) context.warnings.push({ code: 'skipped-files', message });
  const logs = all.map(({ log, model, ids, resolved }): Scored => {
    const builder = builderFor(log, ids.length, LABELS, context);
    const score = builder.add('resolved');
    for (const [row, instance_id] of ids.entries()) {
      builder.putRecord(row, Object.entries({ model, instance_id, resolved: Number(resolved.has(instance_id)) }));
    }
    const accuracy = log.fields.get('accuracy')?.cell();
    if (typeof accuracy === 'number') builder.table.reported = () => accuracy;
    return { table: builder.table, scores: [score] };
  });
  chooseScores(logs, context);
  const options = { modelColumn: ['model'], sampleColumn: ['instance_id'] };
  return { tables: logs.map(({ table }) => table), options, objective: 'max' };
}
