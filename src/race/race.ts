// Runs a race around a function that evaluates, and pays only for the models that are still in.
import type { Result } from '../../schemas/result.js';
import { allocateMatrix, columnOf } from '../engine/matrix.js';
import { DEFAULT_LIMITS } from '../engine/question/limits.js';
import { Race } from '../engine/sequential/race.js';
import { answer } from '../engine/stages.js';
import { badData, badRequest } from '../errors.js';
import { readLosses } from '../input/read.js';
import { count, quote } from '../wording.js';
import { checkRequest, checkValue, orderOf, type PaidValue, type RaceRequest } from './request.js';

/** Starts no more after a failure, and waits for those under way: their values are paid for. */
async function forEachAtOnce<Item>(items: Item[], most: number, work: (item: Item) => Promise<void>): Promise<void> {
  const failures: unknown[] = [];
  let next = 0;
  const takeItems = async (): Promise<void> => {
    while (next < items.length && failures.length === 0)
      await work(items[next++]).catch((error) => failures.push(error));
  };
  await Promise.all(Array.from({ length: Math.min(most, items.length) }, takeItems));
  if (failures.length > 0) throw failures[0];
}

/**
 * Finds the models that could be the best with few evaluations. The samples are shuffled by the seed and taken in
 * batches, and a model that is beaten is evaluated no more. The result is that of `method: 'sequential'`.
 *
 * @throws {ArgminError} for options or values that cannot be used; also whatever `evaluate` throws, or the signal's reason.
 */
export async function race<Sample>(request: RaceRequest<Sample>): Promise<Result> {
  const { models, samples, evaluate, paid = [], onValues, onProgress, signal } = request;
  const { options, batchSize, concurrency } = checkRequest(request);
  const order = orderOf(samples.length, options.seed);
  const table = allocateMatrix(options.plannedSamples ?? samples.length, [...models]);
  table.values.fill(Number.NaN);
  const columns = new Map(models.map((name, model) => [name, columnOf(table, model)]));
  const rowOf = new Map(order.map((sample, row) => [sample, row]));

  const put = ({ model, sample, value }: PaidValue): void => {
    const [column, row] = [columns.get(model), rowOf.get(sample)];
    if (!column || row === undefined) {
      throw badRequest(
        'invalid-option',
        `paid has a value of ${quote(String(model))} on sample ${sample}, and the race has no such ${column ? 'sample' : 'model'}.`,
        { option: 'paid' },
      );
    }
    checkValue(value, model, `sample ${sample}`, options.valueRange);
    if (row < column.length) column[row] = value;
  };
  for (const value of paid) put(value);

  const fill = async (model: string, from: number, to: number): Promise<void> => {
    const wanted = order.slice(from, to).filter((_, at) => Number.isNaN(columns.get(model)?.[from + at]));
    if (wanted.length === 0) return;
    signal?.throwIfAborted();
    const given = await evaluate(
      model,
      wanted.map((sample) => samples[sample]),
      { signal },
    );
    if (given?.length !== wanted.length) {
      const detail = `Evaluating ${quote(model)} on ${count(wanted.length, 'sample')} gave ${count(given?.length ?? 0, 'value')}. Give a list with one for each.`;
      throw badData('wrong-value-count', detail, { column: model });
    }
    const values = wanted.map((sample, at) => ({
      model,
      sample,
      value: typeof given[at] === 'boolean' ? Number(given[at]) : given[at],
    }));
    values.forEach(put);
    await onValues?.(values);
  };

  const running = new Race(models.length, options);
  let reached = 0;
  const report = (): void =>
    onProgress?.({
      samplesUsed: running.rows,
      samples: table.samples,
      evaluations: running.runners.reduce((sum, { excludedAt }) => sum + (excludedAt ?? running.rows), 0),
      stillIn: running.live.map((model) => models[model]),
    });
  report();
  while (reached < table.samples && !running.isFinished) {
    const [from, to] = [reached, Math.min(table.samples, reached + batchSize)];
    await forEachAtOnce(running.live, concurrency, (model) => fill(models[model], from, to));
    running.advance(table, to);
    reached = to;
    report();
  }
  signal?.throwIfAborted();
  // Every sample has a row, so that the result can say what was saved.
  const losses = Object.fromEntries([...columns].map(([name, values]) => [name, values.fill(Number.NaN, reached)]));
  return answer(readLosses({ ...options, models: [...models], losses: losses as never }, DEFAULT_LIMITS));
}
