import { parseHTML } from 'linkedom';
import { afterAll, expect, test } from 'vitest';
import { argminRun } from '../cli/run-command.js';
import { startApp } from '../support/app.js';
import { afterExits, exitsOf, field, look, verdictsIn } from './tables.js';

const app = await startApp();
afterAll(() => app.close());

const RACE = { method: 'sequential', objective: 'min' };
const models = ['ash', 'birch', 'cedar', 'elm', 'fir', 'oak', 'pine', 'yew'];
const whole = field('zero-one', 150, models.length, 1);
const expected = look(whole, { models });
const rows = afterExits(whole, exitsOf(expected));
const lists = models.map((_, model) => rows.map((row) => row[model]).filter((value) => value !== null));
const lines = (...rest) => rest.flat().join('\n');
const wide = (table = rows) =>
  lines(
    models.join(),
    table.map((row) => row.map((value) => value ?? '').join()),
  );
const long = lists.flatMap((list, model) =>
  list.map((loss, sample) => ({ id: `q${(sample * 37) % 150}`, model: models[model], loss })),
);

function files(textOf) {
  const form = new FormData();
  for (const [model, name] of models.entries())
    form.append('file', new File([textOf(lists[model], name)], `${name}.csv`));
  return form;
}

test('the table has models that stop, and is not finished', () => {
  expect([exitsOf(expected).filter(Boolean).length > 3, expected.race.finished]).toEqual([true, false]);
});

test.each([
  ['rows with null', { models, losses: rows }],
  ['lists that stop', { losses: Object.fromEntries(models.map((name, model) => [name, lists[model]])) }],
  ['records', { losses: long }],
  ['wide CSV', wide()],
  [
    'transposed CSV',
    lines(
      `model,${rows.map((_, at) => `q${at}`)}`,
      models.map((name, model) => `${name},${rows.map((row) => row[model] ?? '')}`),
    ),
    { layout: 'transposed' },
  ],
  [
    'long CSV',
    lines(
      'id,model,loss',
      long.map((record) => Object.values(record).join()),
    ),
  ],
  [
    'long CSV without ids',
    lines(
      'model,loss',
      long.map(({ model, loss }) => `${model},${loss}`),
    ),
  ],
  ['JSON Lines', lines(long.map((record) => JSON.stringify(record)))],
  [
    'a file for each model',
    files((list) =>
      lines(
        'id,loss',
        list.map((loss, at) => `q${at},${loss}`),
      ),
    ),
  ],
  ['files without ids', files((list, name) => lines(name, list))],
])('%s is read as it is', async (_, body, options = {}) => {
  const { status, json } = await app.post(body, { ...RACE, ...options });
  expect(status, json.detail).toBe(200);
  expect(verdictsIn(json)).toEqual(verdictsIn(expected));
  expect(json.warnings.filter(({ code }) => code !== 'paired-by-order')).toEqual([]);
});

test('a thread, a job and the command give the same bytes', async () => {
  const csv = lines(
    Array.from({ length: 60 }, (_, model) => `m${model}`).join(),
    field('near copies', 3000, 60).map(String),
  );
  const { text } = await app.post(csv, RACE);
  expect(JSON.stringify((await app.ended(await app.submit(csv, RACE))).result)).toBe(text);
  expect((await argminRun(['--method=sequential', '--objective=min', '--json'], { input: csv })).stdout).toBe(text);
});

const changed = (row, model, value) => rows.map((cells, at) => (at === row ? cells.with(model, value) : cells));

test('a value outside the range is refused with its place, and makes no job', async () => {
  const refusal = { status: 422, code: 'value-out-of-range', row: 121, column: 'ash', option: 'valueRange' };
  const csv = wide(changed(119, 0, 2));
  expect((await app.postJob(csv, RACE)).json).toMatchObject({
    ...refusal,
    detail: expect.stringContaining('is 2, outside the valueRange of 0 to 1'),
  });
  expect((await app.call('POST', `/v1/readings?${new URLSearchParams(RACE)}`, {}, csv)).json.problem).toMatchObject(
    refusal,
  );
  expect((await app.post(csv, { ...RACE, valueRange: '-1,2' })).status).toBe(200);
});

test('a gap in a model that is still in ends the answer there, and is named', async () => {
  const csv = wide(changed(99, 0, null));
  const { race, warnings } = (await app.post(csv, RACE)).json;
  expect(race).toMatchObject({ samplesUsed: 99, next: ['ash'] });
  expect(warnings).toEqual([
    { code: 'race-gap', message: expect.stringMatching(/"ash" is still in, and has a gap at .*101/) },
  ]);
  expect((await app.post(csv, { ...RACE, strict: true })).json).toMatchObject({
    code: 'race-gap',
    row: 101,
    column: 'ash',
  });
  expect((await app.post(wide(changed(0, 2, null)), RACE)).json).toMatchObject({
    code: 'missing-values',
    row: 2,
    column: 'cedar',
  });
  expect((await app.post(wide(changed(149, 7, 5)), RACE)).json.warnings).toEqual([]);
});

const each = (value) => rows.map(() => value);
test.each([
  ...[
    { margin: 0.1 },
    { baseline: 'ash' },
    { transform: 'rank' },
    { missing: 'drop-samples' },
    { weightColumn: 'yew' },
  ].map((options) => [options, /^A race cannot use/]),
  [{ clusters: each(1) }, /^A race cannot use clusters/],
  [{ groups: each(1) }, /^A race cannot use groups/],
  [{ coverage: 'simultaneous' }, /cannot give simultaneous coverage/],
  [{ lambda: 1 }, /does not use lambda/],
  [{ valueRange: [1, 0] }, /smaller number first/],
  [{ valueRange: [1] }, /must be two numbers, not/],
  [{ plannedSamples: 2 }, /whole number from 3/],
  [{ method: 'softmin', plannedSamples: 9, losses: whole }, /does not use plannedSamples, which is for sequential/],
])('case %# is refused', async (options, detail) => {
  expect((await app.post({ models, losses: rows, ...RACE, ...options })).json).toMatchObject({
    status: 400,
    detail: expect.stringMatching(detail),
  });
});

test('every form shows the race', async () => {
  const form = async (accept) => (await app.post(wide(), RACE, { accept })).text;
  const { document } = parseHTML(await form('text/html'));
  const used = lists.flat().length;
  for (const text of [document.body.textContent, (await form('text/markdown')).replaceAll('`', '')]) {
    expect(text).toContain(
      `not finished after 150 samples. Evaluate next: ${expected.race.next.map((name) => `"${name}"`).join(', ')}.`,
    );
    expect(text).toContain(
      `It needed ${used} evaluations. Every model on all 150 samples would take 1,200, so ${Math.floor(100 - used / 12)}% are saved.`,
    );
  }
  const lane = [...document.querySelectorAll('.race .lane')].find(({ textContent }) => textContent.startsWith('yew'));
  expect(lane.querySelector('small').textContent).toBe(`out at ${lists[7].length}`);
  const place = Number.parseFloat(lane.querySelector('.cross').parentElement.getAttribute('x'));
  expect(place).toBeCloseTo((100 * Math.log(lists[7].length)) / Math.log(150), 1);
  expect(await form('text/csv')).toMatch(new RegExp(`,excludedAt\r\n.*"yew",false,.*,${lists[7].length}\r\n$`, 's'));
});
