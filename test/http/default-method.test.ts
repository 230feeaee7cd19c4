import { afterAll, expect, test } from 'vitest';
import { readSettings } from '../../src/settings.js';
import { argminRun } from '../cli/run-command.js';
import { EXAMPLE, example, largeCsv } from '../report/results.js';
import { startApp } from '../support/app.js';

const env = { ARGMIN_DEFAULT_METHOD: 'bonferroni' };
const [plain, set] = await Promise.all([startApp(), startApp(env)]);
afterAll(() => Promise.all([plain.close(), set.close()]));

test.each([
  [{}, 'bonferroni'],
  [{ seed: 3, coverage: 'simultaneous', adjustment: 'holm', margin: 1 }, 'bonferroni'],
  [{ method: 'softmin' }, 'softmin'],
  [{ lambda: 'auto' }, 'softmin'],
  [{ folds: 5 }, 'softmin'],
  [{ standardize: true }, 'softmin'],
])("%j gets %s under the operator's default, and softmin without", async (options, method) => {
  const methodAt = async (app) => (await app.post({ ...example, ...options })).json.options.method;
  expect([await methodAt(set), await methodAt(plain)]).toEqual([method, 'softmin']);
});

test('it reaches a large file, a job and the command', async () => {
  const job = await set.ended(await set.submit(largeCsv(5000, 30)));
  const { stdout } = await argminRun([EXAMPLE, '--json'], { env });
  expect([job.method, job.result.options.method, JSON.parse(stdout).options.method]).toEqual(
    Array(3).fill('bonferroni'),
  );
});

test('marginal coverage is still given where the default cannot', async () => {
  const { stdout } = await argminRun([EXAMPLE, '--json', '--coverage=marginal'], {
    env: { ARGMIN_DEFAULT_METHOD: 'mcs' },
  });
  expect(JSON.parse(stdout).options.method).toBe('softmin');
});

test.each(['calibrated', 'hardmin', 'gupta'])('%s cannot be the default', (method) => {
  expect(() => readSettings({ ARGMIN_DEFAULT_METHOD: method })).toThrow(
    /must be one of softmin, softmin-calibrated, bonferroni, rank, mcs, split, not/,
  );
});

test("the page chooses softmin-calibrated or the operator's method, and so do the contract's examples", async () => {
  expect((await plain.get('/')).text).toContain('<option value="softmin-calibrated" selected>');
  expect((await set.get('/')).text).toContain('<option value="bonferroni" selected>');
  const { parameters, requestBody } = (await plain.get('/openapi.json')).json.paths['/v1/confidence-sets'].post;
  expect(parameters.find(({ name }) => name === 'method').example).toBe('softmin-calibrated');
  expect(requestBody.content['application/json'].example.method).toBe('softmin-calibrated');
});
