import { basename } from 'node:path';
import type { CheckedOptions } from '../../../schemas/options.js';
import type { Question } from '../../engine/question/question.js';
import { answer } from '../../engine/stages.js';
import { badRequest } from '../../errors.js';
import { readSubmission } from '../../input/read.js';
import { race } from '../../race/race.js';
import { checkRequest, orderOf, type PaidValue, type RaceRequest } from '../../race/request.js';
import { ALL_SAMPLES } from '../../report/sentences/race.js';
import { count, quote, whole } from '../../wording.js';
import { endOfFlags } from '../arguments/flags.js';
import { helpText, type RaceArguments, readArguments } from '../arguments/race.js';
import { commandSettings, wantsHelp } from '../arguments/run.js';
import { evaluate } from '../evaluator/evaluate.js';
import { launchOf } from '../evaluator/launch.js';
import { Processes } from '../evaluator/processes.js';
import { csvOf, type Field } from '../evaluator/values-csv.js';
import { ValuesFile } from '../evaluator/values-file.js';
import { checkReport } from '../files.js';
import { orRefusal, print, say } from '../output/print.js';
import { show } from '../output/show.js';
import { withProgressBar } from '../output/terminal.js';
import { stoppable } from '../signals/stoppable.js';

/** Reads values as `argmin run` reads their file, so that both give one answer. */
function readValues(values: PaidValue[], field: Field, path: string, options: CheckedOptions): Promise<Question> {
  const files = [{ name: basename(path), bytes: csvOf(values, field) }];
  return readSubmission({ files, options: { ...options, method: 'sequential' } }, commandSettings().limits);
}

/** Names such as "7" and "7.0" would run together in the file. That must show before anything is paid for. */
async function checkNames(field: Field, { values: path, options }: RaceArguments): Promise<void> {
  const { models, order, valueRange } = field;
  const value = valueRange[0];
  const ofFirst = order.map((sample) => ({ model: models[0], sample, value }));
  const ofOthers = models.slice(1).flatMap((model) => order.slice(0, 2).map((sample) => ({ model, sample, value })));
  const { matrix } = await readValues([...ofFirst, ...ofOthers], field, path, { ...options, repeats: 'mean' });
  const altered = models.find((name, at) => matrix.models[at] !== name || /[\r\n\0]/.test(name));
  if (altered !== undefined)
    throw badRequest(
      'invalid-option',
      `The model ${quote(altered)} would not keep its name on a line of CSV. Rename it.`,
    );
  if (matrix.samples === order.length) return;
  throw badRequest('invalid-option', 'Some samples would run together in a CSV, as "7" and "7.0" do. Rename them.');
}

async function run(given: RaceArguments): Promise<number> {
  const { models, samples, command, pace } = given;
  const processes = new Processes();
  const request: RaceRequest<number> = {
    ...(given.options as Pick<RaceRequest<number>, 'objective'>),
    ...pace,
    models,
    samples: [...samples.keys()],
    evaluate: (model, batch, { signal }) =>
      evaluate({
        ...{ processes, model, valueRange, signal },
        launch: launchOf(command, model),
        batch: batch.map((sample) => samples[sample]),
        save: (from, values) => file.append(values.map((value, at) => ({ model, sample: batch[from + at], value }))),
      }),
  };
  const { objective, valueRange, seed } = checkRequest(request).options;
  const field = { models, samples, order: orderOf(samples.length, seed), objective, valueRange };
  await checkNames(field, given);
  const file = new ValuesFile(given.values, field);
  const work = async (signal: AbortSignal): Promise<void> => {
    try {
      // Only a file that exists can be known under another name.
      checkReport(given.output.report, [given.values, given.samplesFile, ...command]);
      file.resume();
      await withProgressBar((draw) =>
        race({
          ...request,
          paid: [...file.values],
          signal,
          onProgress: ({ samplesUsed, samples, stillIn }) =>
            draw(samplesUsed, samples, `samples; ${count(stillIn.length, 'model')} still in`),
        }),
      );
    } finally {
      file.close();
      if (signal.aborted) await processes.endAll();
    }
  };
  await stoppable(work, () => processes.killAll());
  const result = answer(await readValues(file.values, field, given.values, given.options));
  say(
    `The file has ${whole(file.values.length)} of the ${count(models.length * samples.length, 'possible evaluation')}.`,
  );
  await show(Object.assign(result, { [ALL_SAMPLES]: samples.length }), given.output);
  return 0;
}

export function main(args: string[]): Promise<number> {
  const end = endOfFlags(args);
  const [own, command] = [args.slice(0, end), args.slice(end + 1)];
  return wantsHelp(own)
    ? print(helpText()).then(() => 0)
    : orRefusal(async () => run(await readArguments(own, command)));
}
