import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { Options } from '../../schemas/options.js';
import { readArguments } from '../../src/cli/arguments/run.js';
import { flagsOf } from '../../src/report/text/flags.js';
import { EXAMPLE, EXAMPLE_HEADLINE, example, HOSTILE_NAMES, largeCsv, resultOf } from '../report/results.js';
import { startApp } from '../support/app.js';
import { execute } from '../support/execute.js';
import { findProgram } from '../support/needs.js';
import { argminRun, MAIN, scratchFolder } from './run-command.js';

const app = await startApp();
afterAll(() => app.close());
const folder = scratchFolder();
const csv = readFileSync(EXAMPLE, 'utf8');
const python = findProgram('python3');

test('prints a table', async () => {
  const { code, stdout, stderr } = await argminRun([EXAMPLE], { env: { PORT: 'tcp://not-ours' } });
  expect([code, stderr]).toEqual([0, '']);
  expect(stdout.split('\n').slice(0, 5)).toEqual([
    'Read 8 models, a column each, on 400 samples. Lower is better, to judge by the names.',
    '',
    'Model               Verdict         Mean    Gap     SE        True gap  p-value  Beaten by',
    'boosting            could be best  0.466      0      0      0 to 0.006    >0.99',
    'boosting-pruned     ruled out      0.477  0.010  0.002  0.007 to 0.016   <0.001  boosting',
  ]);
  expect(stdout.split('\n').at(-2)).toBe(`${EXAMPLE_HEADLINE}. (0 warnings)`);
});

test('keeps the standing explanation for --explain', async () => {
  const [plain, explained] = await Promise.all([argminRun([EXAMPLE]), argminRun([EXAMPLE, '--explain'])]);
  expect(plain.stdout).not.toContain('has not been shown to be good');
  expect(explained.stdout).toContain('has not been shown to be good');
});

test('warns ahead of the verdict when the direction is assumed, and with --strict gives flags to paste instead', async () => {
  const { stdout } = await argminRun([], { input: csv });
  expect(stdout).toMatch(/^Read 8 models.*\nWarning: If lower is better, "boosting" has the best mean/);
  expect(stdout).toContain(`\nIf lower is better, ${EXAMPLE_HEADLINE}. (1 warning)\n`);
  const refusal = await argminRun(['--strict'], { input: csv });
  expect([refusal.code, refusal.stdout]).toEqual([2, '']);
  expect(refusal.stderr).toMatch(/--objective=min {2}# 8 models, 400 samples\n +Compares .*\n.*--objective=max/);
});

test.each([
  ['--json', 'application/json'],
  ['--markdown', 'text/markdown'],
  ['--csv', 'text/csv'],
])('%s and --report give the same bytes as the service', async (flag, accept) => {
  const report = join(folder, `${flag}.html`);
  const flags = ['--alpha', '0.1', '--lambda-growth=3', '--standardize', 'false', '--report', report];
  const query = { alpha: '0.1', lambdaGrowth: '3', standardize: 'false' };
  const { stdout } = await argminRun([flag, ...flags], { input: csv });
  expect(stdout).toBe((await app.post(csv, query, { accept })).text);
  expect(readFileSync(report, 'utf8')).toBe((await app.post(csv, query, { accept: 'text/html' })).text);
});

test("a report's flags reproduce its result through a shell, whatever the names", async () => {
  const result = resultOf({ models: HOSTILE_NAMES, candidates: HOSTILE_NAMES.slice(1), folds: 5, seed: 3 });
  const { stdout } = await execute(
    'sh',
    ['-c', `"$0" "$1" run - --json ${flagsOf(result.options).join(' ')}`, process.execPath, MAIN],
    {
      input: JSON.stringify({ ...example, models: HOSTILE_NAMES }),
    },
  );
  expect(stdout).toBe(JSON.stringify(result));
});

test('files with one name are told apart by their folders', async () => {
  const paths = ['old', 'new'].map((model, column) => {
    const path = join(folder, model, 'losses.csv');
    mkdirSync(join(folder, model));
    writeFileSync(path, ['id,loss', ...example.losses.map((row, id) => `${id},${row[5 * column]}`)].join('\n'));
    return path;
  });
  const { stdout } = await argminRun([...paths, '--json']);
  expect(JSON.parse(stdout)).toMatchObject({ confidenceSet: ['new'], modelCount: 2 });
});

test('--help has every option', async () => {
  const { code, stdout } = await argminRun(['--help']);
  expect(code).toBe(0);
  expect(stdout).toContain('--lambda auto|initial|NUMBER');
  const flowed = stdout.replace(/\s+/g, ' ');
  for (const { description } of Object.values(Options.properties)) expect(flowed).toContain(description);
});

describe('--require', () => {
  test('passes when every named model could be best', async () => {
    const { code, stderr } = await argminRun([EXAMPLE, '--require', 'neural-net', '--require', 'boosting']);
    expect([code, stderr]).toEqual([0, '']);
  });

  test('exits with 1 when one is ruled out, and still prints the result', async () => {
    const { code, stdout, stderr } = await argminRun([EXAMPLE, '--require', 'boosting', '--require', 'svm']);
    expect([code, stderr]).toEqual([1, 'argmin: The required model "svm" is ruled out, beaten by "boosting".\n']);
    expect(stdout).toContain(EXAMPLE_HEADLINE);
  });

  test('is not failed by a reader that leaves early', async () => {
    const script = '("$0" "$1" run --method=bonferroni --json --require m0; echo "exit $?" >&2) | true';
    const { stderr } = await execute('sh', ['-c', script, process.execPath, MAIN], { input: largeCsv(40, 600) });
    expect(stderr).toBe('exit 0\n');
  });
});

test.each([
  [[EXAMPLE, '--require', 'bosting'], /not among the tested models. The nearest is "boosting"/],
  [[EXAMPLE, '--require', 'svm', '--candidates', 'ridge'], /"svm", which is not among the tested models/],
  [[EXAMPLE, '--objective', 'maximum'], /See --objective, which can be "min", "max"/],
  [['absent.csv'], /Cannot read "absent.csv": there is no such file/],
  [[scratchFolder()], /holds no results/],
  [[EXAMPLE, '--require', 'svm', '--report', join(folder, 'absent', 'report.html')], /Cannot write/],
  [[], /empty/],
])('exits with 2 for %j', async (args, message) => {
  const { code, stderr } = await argminRun(args);
  expect(stderr).toMatch(message);
  expect(code).toBe(2);
});

test('keeps to the limit on bytes', async () => {
  const { code, stderr } = await argminRun([EXAMPLE], { env: { ARGMIN_MAX_BYTES: '1000' } });
  expect([code, stderr]).toEqual([2, 'argmin: The input is over the limit of 1,000 bytes (ARGMIN_MAX_BYTES).\n']);
});

describe('flags', () => {
  test.each([
    ['--alhpa 0.1', 'The nearest is --alpha'],
    ['--modelColumn a', 'The nearest is --model-column'],
    ['--require', '--require needs a value'],
    ['--require=', '--require needs a value'],
    ['--require --json', '--require needs a value'],
    ['--json=false', '--json takes no value'],
    ['--json --csv', 'only one of'],
    ['--alpha 0.1 --alpha 0.2', 'given twice'],
  ])('%s is refused', (line, message) => {
    expect(() => readArguments(line.split(' '))).toThrow(message);
  });

  test('take negative numbers and lists', () => {
    expect(
      readArguments('a.csv --fill-value -1 --columns a,b --where x=1 --where y=2 -- --b.csv'.split(' ')),
    ).toMatchObject({
      paths: ['a.csv', '--b.csv'],
      options: { fillValue: -1, columns: ['a', 'b'], where: ['x=1', 'y=2'] },
    });
  });
});

describe.skipIf(!python)('on a terminal', () => {
  const onTerminal = (...args: string[]) =>
    execute(python, ['-c', 'import pty, sys; pty.spawn(sys.argv[1:])', process.execPath, MAIN, 'run', ...args], {
      env: { TERM: 'xterm', NO_COLOR: '1' },
    });

  test.each([[[]], [['--json']], [['--markdown']], [['--csv']], [['--require', '\u009b31m']]])(
    'no name sends a control code with %j',
    async (flags) => {
      const path = join(folder, 'hostile.json');
      writeFileSync(path, JSON.stringify({ ...example, models: HOSTILE_NAMES }));
      const { stdout } = await onTerminal(path, ...flags);
      expect(stdout).toContain('\\u009b31m');
      expect(stdout.replace(/\r*\n/g, '')).not.toMatch(/[\p{Cc}\u202e]/u);
    },
  );

  test('a long run shows its progress, and wipes the bar before the result', async () => {
    const path = join(folder, 'large.csv');
    writeFileSync(path, largeCsv(1100, 700));
    const { stdout } = await onTerminal(path);
    const counts = [...stdout.matchAll(/(\d+) of 700 tested/g)].map(([, done]) => Number(done));
    expect(counts.length).toBeGreaterThan(2);
    expect([counts[0], counts.at(-1)]).toEqual([0, 700]);
    expect(stdout).toContain('\r\u001b[KRead 700 models');
  });

  test('with no file it explains instead of waiting', async () => {
    expect((await onTerminal()).stdout).toContain('Name a file of losses, or pipe one in.');
  });
});
