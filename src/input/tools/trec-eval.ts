import { badData } from '../../errors.js';
import { count } from '../../wording.js';
import type { Context } from '../context.js';
import { modelsOfFiles } from '../files/names.js';
import { raggedRow } from '../request.js';
import { hasNumbers } from '../tables/profile.js';
import { describeFile, inFile } from '../tables/table.js';
import { builderFor, chooseScores, emptyLog, type Scored, sharedDirection } from './log.js';
import type { Declared, LogFile } from './tool.js';

const LABELS = ['run', 'topic'];
/** These count documents or judgments, and say nothing of which run is better. */
const NO_MERIT = /^(num_(ret|rel|nonrel_judged_ret)$|unj_|rbp_resid)/;

type Topics = Map<string, Map<string, string>>;

/** Each line is a measure, a topic and a value. The topic "all" sums up the others. */
function topicsOf({ text = Buffer.alloc(0), file }: LogFile, { budget }: Context): Topics {
  const topics: Topics = new Map();
  for (const [at, line] of text.toString().split('\n').entries()) {
    const fields = line.trim().split(/\s*\t/);
    if (fields.length === 1 && fields[0] === '') continue;
    if (fields.length !== 3) throw raggedRow(file, at + 1, count(fields.length, 'field'), "trec_eval's have 3");
    const [measure, topic, value] = fields;
    const measures = topics.get(topic) ?? new Map();
    if (measures.has(measure)) {
      const detail = `${describeFile(file)} has a measure twice for one topic, on line ${at + 1}. Send a file for each run.`;
      throw badData('repeated-samples', detail, { ...inFile(file), row: at + 1 });
    }
    // A Map entry takes the room of many cells.
    budget.spendCells(8);
    topics.set(topic, measures.set(measure, value));
  }
  return topics;
}

function readRun(log: LogFile, all: Topics, run: string, context: Context): Scored {
  const topics = [...all].filter(([topic]) => topic !== 'all');
  if (topics.length === 0) throw emptyLog(log.file, 'Run trec_eval with -q.');
  const builder = builderFor(log, topics.length, LABELS, context);
  for (const [row, [topic, measures]] of topics.entries())
    builder.putRecord(row, [['run', run], ['topic', topic], ...measures]);
  return { table: builder.table, scores: builder.table.columns.slice(LABELS.length).filter(hasNumbers) };
}

/** The output of `trec_eval -q`, a file for each run. */
export function read(files: LogFile[], context: Context): Declared {
  const runs = files.map((log) => topicsOf(log, context));
  const ids = runs.map((topics) => topics.get('all')?.get('runid') ?? '');
  const names =
    new Set(ids).size === ids.length && !ids.includes('') ? ids : modelsOfFiles(files.map(({ file }) => file));
  const logs = files.map((log, at) => readRun(log, runs[at], names[at], context));
  const measures = chooseScores(logs, context);
  const short = runs.findIndex((topics) => Number(topics.get('all')?.get('num_q')) >= topics.size);
  if (short >= 0) {
    const message =
      `${describeFile(files[short].file)} lists ${count(runs[short].size - 1, 'topic')}, but its own averages are over ` +
      `${runs[short].get('all')?.get('num_q')}: trec_eval -c counts the others as 0. Only those listed were read.`;
    context.warnings.push({ code: 'unlisted-samples', message });
  }
  return {
    tables: logs.map(({ table }) => table),
    options: { modelColumn: ['run'], sampleColumn: ['topic'] },
    objective: sharedDirection(measures, (measure) => (NO_MERIT.test(measure) ? undefined : 'max')),
  };
}
