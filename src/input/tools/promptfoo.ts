import { checkSize } from '../../engine/question/limits.js';
import { count } from '../../wording.js';
import type { Context } from '../context.js';
import type { Nodes } from '../formats/json/tables.js';
import type { TableBuilder } from '../tables/builder.js';
import type { Column } from '../tables/table.js';
import { builderFor, chooseScores, costsIn, type Scored, textIn } from './log.js';
import type { Declared, Fields, LogFile } from './tool.js';

/** promptfoo's ResultFailureReason.ERROR: the call failed. Its `error` is set on wrong answers as well. */
const CALL_FAILED = '2';
/** How versions without `graderError` word a judge's own failure. The row then looks like a wrong answer. */
const JUDGE_FAILED =
  /^(Could not extract JSON from |Could not perform remote grading|(\S+|Model grader) produced (a )?malformed response|Error parsing output|Factuality checker output did not match|API (call )?error)/;
const LABELS = ['model', 'provider', 'prompt', 'test', 'testIdx'];
const COSTS = { cost: 'cost', tokens: 'tokenUsage', latency: 'latencyMs' };

/** A column of promptfoo's table: one provider with one prompt. */
interface Contender {
  provider: string;
  promptId: string;
  prompt: string;
  /** Counts providers of one name that differ only in their settings. */
  twin: number;
}

function resultsOf({ fields, documents }: LogFile): Nodes {
  const results = fields.get('results');
  const list = results?.kind === 'map' ? results.fields().get('results') : results;
  return list?.kind === 'list' ? list : documents;
}

/** `--repeat` gives each repeat of a test a testIdx of its own, so tests are told apart by what they ask. */
function testOf(result: Fields): string {
  const test = result.get('testCase')?.fields();
  const parts = [test?.get('description'), test?.get('vars') ?? result.get('vars'), test?.get('assert')]
    .filter((node) => node !== undefined && (node.kind === 'cell' || node.size > 0))
    .map((node) => JSON.stringify(node?.value()));
  return parts.join(' ') || textIn(result, 'testIdx');
}

function hasJudgeFailed(result: Fields): boolean {
  const components = result.get('gradingResult')?.fields().get('componentResults')?.items() ?? [];
  return [...components].some((node) => {
    const component = node.fields();
    const isMarked = textIn(component.get('metadata')?.fields(), 'graderError') === 'true';
    return isMarked || (textIn(component, 'pass') === 'false' && JUDGE_FAILED.test(textIn(component, 'reason')));
  });
}

function* scoresOf(result: Fields, isUnjudged: boolean): Generator<[string, unknown]> {
  const failed = isUnjudged || textIn(result, 'failureReason') === CALL_FAILED;
  for (const name of ['score', 'success']) yield [name, failed ? null : result.get(name)?.cell()];
  for (const [name, node] of result.get('namedScores')?.entries() ?? [])
    yield [`namedScores.${name}`, isUnjudged ? null : node.cell()];
}

function contenderOf(result: Fields, known: Map<string, Contender>, twins: Map<string, number>): Contender {
  const about = result.get('provider')?.fields();
  const provider = textIn(about, 'label') || textIn(about, 'id');
  const prompt = textIn(result.get('prompt')?.fields(), 'label');
  const promptId = textIn(result, 'promptId') || prompt;
  const pair = `${provider}\n${promptId}`;
  const key = `${pair}\n${textIn(result, 'promptIdx')}`;
  if (!known.has(key)) {
    twins.set(pair, (twins.get(pair) ?? 0) + 1);
    known.set(key, { provider, promptId, prompt, twin: twins.get(pair) as number });
  }
  return known.get(key) as Contender;
}

/** The result's own tokenUsage may count its judges' too. */
function costOf(result: Fields, name: string): unknown {
  const [own, ofResponse] = [result.get(name), result.get('response')?.fields().get(name)];
  return (name === COSTS.tokens ? (ofResponse ?? own)?.fields().get('total') : (own ?? ofResponse))?.cell();
}

function costsOf(file: LogFile, context: Context): Column[] {
  if (context.options.costColumn === undefined) return [];
  const results = Array.from(resultsOf(file).items(), (node) => node.fields());
  const cached = results.filter((result) => textIn(result.get('response')?.fields(), 'cached') === 'true').length;
  const message = `${count(cached, 'answer')} came from promptfoo's cache, and may show too low a cost or latency. Run it with --no-cache.`;
  if (cached > 0) context.warnings.push({ code: 'cached-costs', message });
  return costsIn(file, results, COSTS, costOf, context);
}

function readResults(file: LogFile, context: Context): { builder: TableBuilder; contenders: Contender[] } {
  const results = resultsOf(file);
  const builder = builderFor(file, results.size, LABELS, context);
  let unjudged = 0;
  const [known, twins] = [new Map<string, Contender>(), new Map<string, number>()];
  const contenders = Array.from(results.items(), (node, row) => {
    const result = node.fields();
    const contender = contenderOf(result, known, twins);
    checkSize(0, known.size, context.budget.limits);
    const { provider, prompt } = contender;
    builder.putRecord(
      row,
      Object.entries({ provider, prompt, test: testOf(result), testIdx: textIn(result, 'testIdx') }),
    );
    const isUnjudged = hasJudgeFailed(result);
    unjudged += Number(isUnjudged);
    builder.putRecord(row, scoresOf(result, isUnjudged));
    return contender;
  });
  if (unjudged > 0) {
    const message = `The judge failed to grade ${count(unjudged, 'answer')}. promptfoo counts such an answer as wrong; here it is missing.`;
    context.warnings.push({ code: 'judge-errors', message });
  }
  return { builder, contenders };
}

/** Names each contender by its provider, and by its prompt too if there are several. */
function namer(contenders: Contender[]): (contender: Contender) => string {
  const prompts = new Map(contenders.map(({ promptId, prompt }) => [promptId, prompt]));
  const labels = [...prompts.values()];
  // A prompt that was given no label has its whole text for one.
  const useLabels = new Set(labels).size === labels.length && labels.every((label) => label && label.length <= 60);
  const names = new Map([...prompts].map(([id, label], at) => [id, useLabels ? label : `prompt ${at + 1}`]));
  return ({ provider, promptId, twin }) =>
    `${provider}${prompts.size > 1 ? ` / ${names.get(promptId)}` : ''}${twin > 1 ? ` #${twin}` : ''}`;
}

/** The output of `promptfoo eval -o`, as JSON or JSON Lines: a result for each provider, prompt and test. */
export function read(files: LogFile[], context: Context): Declared {
  const parts = files.map((file) => readResults(file, context));
  const nameOf = namer([...new Set(parts.flatMap(({ contenders }) => contenders))]);
  const logs = parts.map(({ builder, contenders }, at): Scored => {
    for (const [row, contender] of contenders.entries()) builder.put(builder.column('model'), row, nameOf(contender));
    return {
      table: { ...builder.table, aside: costsOf(files[at], context) },
      scores: builder.table.columns.slice(LABELS.length),
    };
  });
  chooseScores(logs, { ...context, options: { valueColumn: 'score', ...context.options } });
  const options = { modelColumn: ['model'], sampleColumn: ['test'] };
  return { tables: logs.map(({ table }) => table), options, objective: 'max' };
}
