import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { race } from '../../src/index.js';
import { raceParagraphs } from '../../src/report/sentences/race.js';
import { scalarRace } from '../oracle/race.js';
import { exitsOf, field } from './tables.js';

const table = field('zero-one', 600, 8, 2);
const models = table[0].map((_, model) => `m${model}`);

/** A race whose calls are written down. */
function setUp(more = {}, before = async (_calls) => {}) {
  const [calls, paid] = [[], []];
  const evaluate = async (model, batch) => {
    await before(calls);
    calls.push(...batch.map((sample) => `${model} ${sample}`));
    return batch.map((sample) => table[sample][models.indexOf(model)]);
  };
  const request = {
    models,
    samples: [...table.keys()],
    objective: 'min',
    evaluate,
    onValues: (values) => paid.push(...values),
    ...more,
  };
  return { calls, paid, run: () => race(request) };
}

test('evaluates each model up to the end of the batch in which it is beaten', async () => {
  const progress = [];
  const { calls, run } = setUp({ onProgress: (step) => progress.push(step) });
  const result = await run();
  const order = calls.filter((call) => call.startsWith('m0 ')).map((call) => Number(call.slice(3)));
  const { runners, rows } = scalarRace(order.map((sample) => table[sample]));
  expect(exitsOf(result)).toEqual(runners.map(({ excludedAt }) => excludedAt));
  expect(models.map((name) => calls.filter((call) => call.startsWith(`${name} `)).length)).toEqual(
    runners.map(({ excludedAt }) => 20 * Math.ceil((excludedAt ?? rows) / 20)),
  );
  expect(order).not.toEqual(order.toSorted((a, b) => a - b));
  expect(progress[0]).toEqual({ samplesUsed: 0, samples: 600, evaluations: 0, stillIn: models });
  expect(progress.at(-1)).toMatchObject({ samplesUsed: rows, evaluations: result.race.evaluations });
});

test('the saving is of all the samples', async () => {
  const result = await setUp({ models: ['a', 'b'], evaluate: (model, batch) => batch.map(() => model === 'b') }).run();
  expect(result.race.samplesUsed).toBeLessThan(20);
  expect(raceParagraphs(result)[1]).toContain('all 600 samples would take 1,200');
});

test('the seed moves the order; the batches and the concurrency move no exit', async () => {
  const exits = async (more) => exitsOf(await setUp(more).run());
  expect(await exits({ batchSize: 7, concurrency: 3 })).toEqual(await exits({}));
  expect(await exits({ seed: 1 })).not.toEqual(await exits({}));
});

test('plannedSamples ends it', async () => {
  const { calls, run } = setUp({ plannedSamples: 50 });
  expect((await run()).race).toMatchObject({ samplesUsed: 50, finished: true });
  expect(calls.filter((call) => call.startsWith('m0 '))).toHaveLength(50);
});

test('has as many calls under way as allowed, and no more', async () => {
  let [now, most] = [0, 0];
  await setUp({ concurrency: 3, plannedSamples: 40 }, async () => {
    most = Math.max(most, ++now);
    await setTimeout(1);
    now--;
  }).run();
  expect(most).toBe(3);
});

test.each(['an abort', 'a failure'])('after %s it resumes, and pays for nothing twice', async (kind) => {
  const [controller, reason] = [new AbortController(), new Error('Stop.')];
  const undisturbed = setUp();
  const first = setUp({ concurrency: 3, signal: controller.signal }, async (calls) => {
    await setTimeout(1);
    if (calls.length !== 260) return;
    if (kind === 'a failure') throw reason;
    controller.abort(reason);
  });
  await expect(first.run()).rejects.toBe(reason);
  const second = setUp({ paid: JSON.parse(JSON.stringify(first.paid)) });
  expect(await second.run()).toEqual(await undisturbed.run());
  expect([...first.calls, ...second.calls].sort()).toEqual(undisturbed.calls.sort());
  expect(first.calls.length).toBeLessThan(340);
});

test.each([
  [{ objective: undefined }, /needs objective/],
  [{ batchsize: 5 }, /no option "batchsize". The nearest is "batchSize"/],
  [{ margin: 0.1 }, /no option "margin"/],
  [{ concurrency: 0 }, /concurrency must be a whole number from 1/],
  [{ plannedSamples: 601 }, /at most the 600 samples/],
  [{ models: ['a', 'a'] }, /named "a"/],
  [{ models: ['a'] }, /at least 2/],
  [{ samples: [] }, /samples must be a list/],
  [{ alpha: 5 }, /alpha must be/],
  [{ valueRange: [1, 1] }, /smaller number first/],
  [{ paid: [{ model: 'x', sample: 0, value: 1 }] }, /no such model/],
  [{ evaluate: () => [1] }, /"m0" on 20 samples gave 1 value/],
  [
    { evaluate: (_, batch) => batch.map(() => 2) },
    /"m0" on sample \d+ is 2, and must be a number in the valueRange of 0 to 1/,
  ],
  [{ evaluate: (_, batch) => batch.map(() => null) }, /is null/],
])('case %# is refused before anything is kept', async (more, message) => {
  const { calls, paid, run } = setUp(more);
  await expect(run()).rejects.toThrow(message);
  expect([calls, paid]).toEqual([[], []]);
});
