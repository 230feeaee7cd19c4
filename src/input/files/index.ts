import type { CheckedOptions } from '../../../schemas/options.js';
import type { Warning } from '../../../schemas/result.js';
import type { Limits } from '../../engine/question/limits.js';
import { ArgminError, badRequest } from '../../errors.js';
import { count, quoteSome } from '../../wording.js';
import type { Parsed } from '../attempt.js';
import { Budget } from '../budget.js';
import { type Context, newContext } from '../context.js';
import { readFile } from '../formats/index.js';
import type { InputFile } from '../submission.js';
import type { Table } from '../tables/table.js';
import { isNamedAsOther } from './names.js';
import { chooseResults, isLog, type Outcome } from './triage.js';
import { unpack } from './unpack.js';

const MOST_ALIKE = 3;

/** A hundred files from one program would bring one warning a hundred times. */
function withoutEchoes(warnings: Warning[]): Warning[] {
  return [...new Set(warnings.map(({ code }) => code))].flatMap((code) => {
    const alike = warnings.filter((warning) => warning.code === code);
    if (alike.length <= MOST_ALIKE) return alike;
    return { code, message: `${alike[0].message} Likewise for ${count(alike.length - 1, 'more file')}.` };
  });
}

/** Makes tables, or logs, of those files of a request that hold results. */
export async function parseFiles(sent: InputFile[], given: CheckedOptions, limits: Limits): Promise<Parsed> {
  if (sent.length === 0) throw badRequest('no-data', 'No file was sent.');
  const budget = new Budget(limits);
  const files = await unpack(sent, budget);
  if (files.length === 0) throw badRequest('no-data', 'The archive holds no file.');
  const named = files.filter(({ name = '' }) => !isNamedAsOther(name));
  const data = named.length > 0 ? named : files;
  // A JSON request adds its options to these as it is read.
  const options = { ...given };
  const outcomes: (Outcome & { context: Context })[] = [];
  for (const { name, bytes } of data) {
    const context = { ...newContext({}, budget), options, file: name, alone: data.length === 1 };
    try {
      outcomes.push({ name, context, content: await readFile(bytes, context) });
    } catch (error) {
      if (!(error instanceof ArgminError)) throw error;
      outcomes.push({ name, context, refusal: error });
    }
  }
  const chosen = new Set(chooseResults(outcomes));
  const kept = outcomes.filter((outcome) => chosen.has(outcome));
  const keptNames = new Set(kept.map(({ name }) => name));
  const skipped = files.flatMap(({ name }) => (keptNames.has(name) ? [] : (name ?? 'a file with no name')));
  const message = `Skipped ${count(skipped.length, 'file')} with no results to compare: ${quoteSome(skipped, 20)}.`;
  const contents = kept.map(({ content }) => content);
  const logs = contents.filter(isLog);
  return {
    contents: logs.length > 0 ? { files: logs, read: (await logs[0].tool.load()).read } : (contents as Table[]),
    files: kept.length > 1 ? kept.map(({ name }, position) => name ?? String(position)) : undefined,
    warnings: [
      ...(skipped.length > 0 ? [{ code: 'skipped-files', message }] : []),
      ...withoutEchoes(kept.flatMap(({ context }) => context.warnings)),
    ],
    doubts: kept.flatMap(({ context }) => context.doubts),
    bytes: limits.maxBytes - budget.bytesLeft,
  };
}
