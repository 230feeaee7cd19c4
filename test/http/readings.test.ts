import { fileURLToPath } from 'node:url';
import { afterAll, expect, test } from 'vitest';
import { MAIN } from '../cli/run-command.js';
import { startApp } from '../support/app.js';
import { execute } from '../support/execute.js';

const app = await startApp();
afterAll(() => app.close());
const look = (body, query = {}) => app.call('POST', `/v1/readings?${new URLSearchParams(query)}`, {}, body);
const argminRead = (args, input = '') => execute(process.execPath, [MAIN, 'read', ...args], { input });

const TEXT = 'id,model,rating,note\nq1,a,4,\nq1,b,2,slow\nq2,a,5,\nq2,b,,\nq3,a,3,\nq3,b,1,\nq4,a,4,\nq4,b,3,\n';

test('a reading has the columns, the plan and the means, also of files that a run would refuse', async () => {
  const { status, json } = await look(TEXT, { objective: 'max' });
  expect(status).toBe(200);
  expect(json).toMatchObject({
    rows: 8,
    columns: [
      { name: 'id', kind: 'text', role: 'sample', values: ['q1', 'q1', 'q2', 'q2', 'q3'] },
      { name: 'model', kind: 'text', role: 'model' },
      { name: 'rating', kind: 'numbers', role: 'value', values: ['4', '2', '5', '', '3'] },
      { name: 'note', kind: 'text', role: 'ignored' },
    ],
    plan: { layout: 'long', objective: 'max', sources: { valueColumn: 'named', objective: 'given' } },
    samples: 4,
    models: [
      { name: 'a', mean: 4, missing: 0 },
      { name: 'b', mean: 2, missing: 1 },
    ],
    suggestions: [
      { options: { objective: 'max', missing: 'drop-samples' }, samples: 3, modelCount: 2 },
      { options: { objective: 'max', missing: 'adjust' }, samples: 4, modelCount: 2 },
    ],
  });
  expect(json.problem).toEqual((await app.post(TEXT, { objective: 'max' })).json);
  expect((await look(TEXT, json.suggestions[0].options)).json).not.toHaveProperty('problem');
});

test('without a plan it has the suggestions, and only the roles that were given', async () => {
  const { json } = await look(TEXT.replace('model', 'k'), { valueColumn: 'rating', where: 'id!=q2' });
  expect(json.columns.map(({ role }) => role)).toEqual(['filter', 'undecided', 'value', 'undecided']);
  expect([json.plan, json.models, json.suggestions[0].options.modelColumn]).toEqual([undefined, [], ['k']]);
});

test('it answers where the question is how the bytes make a table, and refuses where they make none', async () => {
  const { status, json } = await look('a;b\n"1,234";"2,345"\n"3,456";"4,567"\n"5,678";"6,789"\n'.replaceAll(';', ','));
  expect([status, json.problem.code, json.columns.length]).toEqual([200, 'ambiguous-number', 2]);
  expect((await look('%PDF-1.7')).status).toBe(415);
  expect((await look('a,b\n1,2\n3,4,5\n6,7')).json.code).toBe('ragged-rows');
  expect((await look(TEXT, { alpah: 1 })).status).toBe(400);
});

test('argmin read gives the same bytes, or shows them with flags to paste', async () => {
  expect((await argminRead(['--json', '--strict'], TEXT)).stdout).toBe((await look(TEXT, { strict: true })).text);
  const { code, stdout } = await argminRead(['--objective', 'max'], TEXT);
  expect(code).toBe(0);
  expect(stdout).toMatch(
    /^Read "rating" for 2 models \("model"\) on 4 samples \("id"\)\. Left out: "note"\. Higher is better, as\syou\ssaid\./,
  );
  expect(stdout).toMatch(/^rating +value +numbers +4, 2, 5$/m);
  expect(stdout).toMatch(/^b +2\.000 +1$/m);
  expect(stdout).toContain('\n  --objective=max --missing=drop-samples  # 2 models, 3 samples\n');
  expect((await argminRead([fileURLToPath(import.meta.url), '--csv'])).code).toBe(2);
});
