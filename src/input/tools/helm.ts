import { quoteSome } from '../../wording.js';
import type { Context } from '../context.js';
import { folderName, modelsOfFiles } from '../files/names.js';
import { someTexts } from '../tables/profile.js';
import { type Column, describeFile } from '../tables/table.js';
import { isFiltered } from '../tables/where.js';
import { directionOf } from './helm-directions.js';
import {
  builderFor,
  chooseRuns,
  chooseScores,
  emptyLog,
  type Run,
  type Scored,
  sharedDirection,
  textIn,
} from './log.js';
import type { Declared, Fields, LogFile } from './tool.js';

const LABELS = ['run', 'model', 'task', 'split', 'instance_id', 'train_trial_index'];
const SPLIT = LABELS.indexOf('split');
const MODEL = /[:,-]model(?:_deployment)?=([^,]*)/g;

/** A run is named like "mmlu:subject=law,model=gpt2", in its run_spec.json and by its folder. */
function runsOf(stats: LogFile[], specs: LogFile[]): Run[] {
  const byFolder = new Map(specs.map(({ file = '', fields }) => [folderName(file), fields]));
  const runs = stats.map(({ file = '' }) => {
    const [spec, folder] = [byFolder.get(folderName(file)), folderName(file)];
    const name = textIn(spec, 'name') || (folder.split('/').at(-1) ?? '');
    const model = textIn(spec?.get('adapter_spec')?.fields(), 'model') || [...name.matchAll(MODEL)][0]?.[1];
    return { model, task: name.replace(MODEL, ''), stamp: folder.split('/').at(-2) ?? '' };
  });
  if (runs.every(({ model }) => model)) return runs;
  return modelsOfFiles(stats.map(({ file }) => file)).map((model) => ({ model, task: '', stamp: '' }));
}

/** Each kind of metric writes an entry of its own for an instance and trial. Perturbed copies share the instance's id. */
function instancesOf({ documents }: LogFile): { labels: Fields; split: string; stats: [string, unknown][] }[] {
  const instances = new Map<string, { labels: Fields; split: string; stats: [string, unknown][] }>();
  const [list] = documents.items();
  for (const node of list.items()) {
    const labels = node.fields();
    if (labels.get('perturbation')?.kind === 'map') continue;
    const key = `${textIn(labels, 'train_trial_index')} ${textIn(labels, 'instance_id')}`;
    const instance = instances.get(key) ?? { labels, split: '', stats: [] };
    instances.set(key, instance);
    for (const stat of labels.get('stats')?.items() ?? []) {
      const fields = stat.fields();
      const about = fields.get('name')?.fields();
      if (about?.get('perturbation')?.kind === 'map') continue;
      instance.split ||= textIn(about, 'split');
      instance.stats.push([textIn(about, 'name'), fields.get('mean')?.cell()]);
    }
  }
  return [...instances.values()];
}

function readStats(log: LogFile, { model, task }: Run, run: string, context: Context): Scored {
  const instances = instancesOf(log);
  const builder = builderFor(log, instances.length, LABELS, context);
  for (const [row, { labels, split, stats }] of instances.entries()) {
    const [instance_id, train_trial_index] = LABELS.slice(-2).map((name) => labels.get(name)?.cell());
    builder.putRecord(row, Object.entries({ run, model, task, split, instance_id, train_trial_index }));
    builder.putRecord(
      row,
      stats.filter(([name]) => !LABELS.includes(name)),
    );
  }
  const scores = builder.table.columns.slice(LABELS.length);
  if (scores.length === 0) throw emptyLog(log.file, 'Its instances have no statistics.');
  return { table: builder.table, scores };
}

function warnOfSplits(logs: Scored[], { options, warnings }: Context): void {
  const splitOf = ({ table }: Scored): Column => table.columns[SPLIT];
  const mixed = logs.find((log) => someTexts([splitOf(log)], 2).length > 1);
  if (!mixed || isFiltered(splitOf(mixed), options.where)) return;
  const message =
    `${describeFile(mixed.table.file)} has the splits ${quoteSome(someTexts([splitOf(mixed)], 5))}, which were pooled. ` +
    "HELM's own figures are for one, such as where=split=test.";
  warnings.push({ code: 'pooled-splits', message });
}

/** HELM's per_instance_stats.json, one for each model and scenario, with the run_spec.json beside it if there is one. */
export function read(files: LogFile[], context: Context): Declared {
  const specs = files.filter(({ fields }) => fields.has('adapter_spec'));
  const all = files.filter((file) => !specs.includes(file));
  const folders = new Set(all.map(({ file = '' }) => folderName(file)));
  const lone = specs.find(({ file = '' }) => !folders.has(folderName(file)));
  if (lone) throw emptyLog(lone.file, 'Send the per_instance_stats.json of its run too.');
  const logs = chooseRuns(runsOf(all, specs), all, context).map(({ log, run, name }) =>
    readStats(log, run, name, context),
  );
  const objective = sharedDirection(chooseScores(logs, context), directionOf);
  warnOfSplits(logs, context);
  const { modelColumn, sampleColumn } = context.options;
  const options = { modelColumn: ['run'], sampleColumn: ['task', 'instance_id'] };
  return { tables: logs.map(({ table }) => table), options, objective, averages: !modelColumn && !sampleColumn };
}
