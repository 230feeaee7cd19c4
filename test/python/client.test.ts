// The Python client, installed by pip outside the checkout. Its own tests start real services.
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { version } from '../../src/package.js';
import { scratchFolder } from '../cli/run-command.js';
import { startApp } from '../support/app.js';
import { execute } from '../support/execute.js';
import { findPython } from '../support/needs.js';

const root = fileURLToPath(new URL('../..', import.meta.url));
const source = join(root, 'clients/python');
const python = findPython('pandas', 'sklearn', 'pip', 'setuptools', 'wheel');
const scratch = scratchFolder();
const app = await startApp();
afterAll(() => app.close());

async function run(args: string[], more = {}) {
  const env = {
    PATH: [join(scratch, 'bin'), process.env.PATH].join(delimiter),
    TMPDIR: join(scratch, 'temporary'),
    PYTHONPATH: join(scratch, 'site'),
    PYTHONDONTWRITEBYTECODE: '1',
    ARGMIN_URL: app.url,
  };
  const { code, stdout, stderr } = await execute(python, args, { cwd: scratch, env, ...more });
  expect(code, stdout + stderr).toBe(0);
  return { stdout, stderr };
}

/** Rings, which no line can tell apart. */
const FITTED = `
from sklearn import datasets, ensemble, linear_model
seen, (X, y) = [datasets.make_circles(300, noise=0.1, random_state=seed) for seed in (0, 1)]
models = {"forest": ensemble.RandomForestClassifier(20, random_state=0), "line": linear_model.RidgeClassifier()}
for model in models.values(): model.fit(*seen)
`;

describe.skipIf(!python)('the Python client', () => {
  beforeAll(async () => {
    for (const folder of ['bin', 'temporary']) mkdirSync(join(scratch, folder));
    symlinkSync(join(root, 'dist/src/cli/main.js'), join(scratch, 'bin/argmin'));
    // pip builds in the folder that it is given.
    cpSync(source, join(scratch, 'source'), { recursive: true });
    await run(['-m', 'pip', 'install', '--no-index', '--no-build-isolation', '--target=site', './source']);
  });

  test("is typed, has the service's version, and needs the standard library alone", async () => {
    expect(readdirSync(join(scratch, 'site')).sort()).toEqual(['argmin_client', `argmin_client-${version}.dist-info`]);
    expect(readdirSync(join(scratch, 'site/argmin_client'))).toContain('py.typed');
    const input = `import argmin_client\nprint(argmin_client.Client("${app.url}").confidence_set({"a": [1, 2, 3] * 20, "b": [9, 7] * 30}, objective="min").confidence_set)`;
    expect((await run(['-S'], { input })).stdout).toBe("['a']\n");
  });

  // In one process they share a service, and import pandas once.
  test('passes its own tests', { timeout: 300_000 }, async () => {
    const { stderr } = await run(['-m', 'unittest', 'discover', '-s', join(source, 'tests')]);
    expect(stderr).toMatch(/Ran [1-9]\d* tests? in .*\n\nOK\n$/);
  });

  test('compare_sklearn.py rules out the weak classifiers of digits', async () => {
    const { stdout } = await run([join(root, 'examples/compare_sklearn.py')]);
    expect(stdout).toMatch(/^Could be the best: (svm|neighbours)(, (svm|neighbours|forest))*\n/);
    expect(stdout).toMatch(/^naive-bayes .* no$/m);
  });

  test('race.py finds the model that was made the best, and saves evaluations', async () => {
    const { stdout } = await run([join(root, 'examples/race.py')]);
    expect(stdout).toMatch(/^Could be the best: large-tuned.*\nPaid for (\d{3}|[12]\d{3}) of 5000 evaluations.\n$/);
  });

  test('the code in docs/python.md prints what its comment says, and leaves no folder', async () => {
    const [, code, printed] = /```python\n(.*?) {2}# (.*?)\n```/s.exec(
      readFileSync(join(root, 'docs/python.md'), 'utf8'),
    );
    const before = readdirSync(join(scratch, 'temporary'));
    expect(await run([], { input: FITTED + code })).toEqual({ stdout: `${printed}\n`, stderr: '' });
    expect(readdirSync(join(scratch, 'temporary'))).toEqual(before);
  });
});
