import { readFileSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { MAIN, scratchFolder } from '../cli/run-command.js';
import { EXAMPLE, EXAMPLE_HEADLINE, EXAMPLE_SET } from '../report/results.js';
import { startApp } from '../support/app.js';
import { execute } from '../support/execute.js';
import { findProgram } from '../support/needs.js';

const app = await startApp({ ARGMIN_API_KEYS: 'secret' });
afterAll(() => app.close());
const cwd = scratchFolder();
const env = { ARGMIN_URL: app.url, ARGMIN_API_KEY: 'secret' };
const script = (name: string) => join(EXAMPLE, '..', name);
const written = (name: string) => readFileSync(join(cwd, name), 'utf8');

test.skipIf(!findProgram('curl'))('curl.sh gets JSON, CSV and a report', async () => {
  const { code, stdout, stderr } = await execute('sh', [script('curl.sh')], { cwd, env });
  expect([code, stderr]).toEqual([0, '']);
  const [json, , older, newer] = stdout.split('\n');
  expect(JSON.parse(json)).toMatchObject({ confidenceSet: EXAMPLE_SET, guarantee: { level: 0.99 } });
  expect(older).toMatch(/^"old",false,0.64375,/);
  expect(newer).toMatch(/^"new",true,0.705/);
  expect(written('report.html')).toContain(`<h1>${EXAMPLE_HEADLINE}</h1>`);
});

describe('ci-gate.sh', () => {
  symlinkSync(MAIN, join(cwd, 'argmin'));
  test.each([
    ['boosting-pruned', 0, 'Passed'],
    ['ridge', 1, 'Failed'],
    ['neural-net', 3, 'Undecided'],
    ['tree', 2, 'No verdict'],
  ])('%s exits with %d', async (model, expected, word) => {
    const env = { PATH: cwd + delimiter + process.env.PATH, GITHUB_STEP_SUMMARY: join(cwd, `${model}.md`) };
    const { code, stdout } = await execute('sh', [script('ci-gate.sh'), EXAMPLE, model, '0.02'], { cwd, env });
    expect([code, stdout.split(':')[0]]).toEqual([expected, word]);
    expect(written(`${model}.md`).includes(EXAMPLE_HEADLINE)).toBe(expected !== 2);
  });
});

test('race.sh finds the model that was made the best, and saves evaluations', async () => {
  const { code, stdout } = await execute('sh', [script('race.sh')], {
    cwd,
    env: { PATH: cwd + delimiter + process.env.PATH },
  });
  expect([code, /^large-tuned +could be best/m.test(stdout)]).toEqual([0, true]);
  expect(written('race.csv').split('\n').length).toBeLessThan(2500);
  expect(written('race.html')).toContain('<h2>The race</h2>');
});

test('the code in docs/library.md prints what its comments say', async () => {
  const checkout = join(EXAMPLE, '../..');
  const blocks = [
    ...readFileSync(join(checkout, 'docs/library.md'), 'utf8').matchAll(/```js\n(.*?) \/\/ (.*?)\n```/gs),
  ];
  expect(blocks).toHaveLength(2);
  for (const [, input, printed] of blocks) {
    const { stdout, stderr } = await execute(process.execPath, ['--input-type=module'], { input, env, cwd: checkout });
    expect(stdout, stderr).toBe(`${printed}\n`);
  }
});
