import { appendFileSync, existsSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { argminRun, MAIN, scratchFolder } from '../cli/run-command.js';
import { execute } from '../support/execute.js';

const scratch = scratchFolder();
const EVALUATOR = [process.execPath, fileURLToPath(new URL('evaluator.js', import.meta.url)), '{model}'];
const MODELS = JSON.stringify(['$(touch ran)', 'b, "quoted"; `touch ran`', '-c é']);
const SAMPLES = Array.from({ length: 200 }, (_, at) => `question ${at}, $(touch ran)`);

function setUp(samples = SAMPLES) {
  const cwd = mkdtempSync(join(scratch, 'race-'));
  writeFileSync(join(cwd, 'samples.txt'), samples.join('\r\n'));
  writeFileSync(join(cwd, 'calls.log'), '');
  const own = ['--models', MODELS, '--samples=samples.txt', '--values=race.csv', '--objective=max', '--json'];
  return {
    cwd,
    read: (name) => readFileSync(join(cwd, name), 'utf8'),
    run: (env = {}, flags = [], command = EVALUATOR) =>
      execute(process.execPath, [MAIN, 'race', ...own, ...flags, '--', ...command], { cwd, env: { MODELS, ...env } }),
  };
}

const undisturbed = setUp();
const expected = await undisturbed.run();

test('names stay text, and argmin run gives the same bytes from the file', async () => {
  const { confidenceSet, race } = JSON.parse(expected.stdout);
  expect([expected.code, confidenceSet, race.finished]).toEqual([0, ['$(touch ran)'], true]);
  expect(existsSync(join(undisturbed.cwd, 'ran'))).toBe(false);
  const { stdout } = await argminRun(['race.csv', '--method=sequential', '--objective=max', '--json'], {
    cwd: undisturbed.cwd,
  });
  expect(stdout).toBe(expected.stdout);
});

test('bare values, and commands side by side, give the same result', async () => {
  expect(await setUp().run({ BARE: '1' }, ['--concurrency=3'])).toEqual(expected);
});

test.each([
  ['SIGKILL', null, /^$/],
  ['SIGINT', null, /^$/],
  ['exit', 2, /failed: the command exited with 7. Run the same line/],
  ['Loading...', 2, /printed "Loading...", which is no value/],
  ['other\t1', 2, /a value for "other" where "question \d+, .*" was next/],
  ['1.5', 2, /on sample "question .*" is 1.5, and must be a number in the valueRange of 0 to 1/],
  ['', 2, /printed 7 values for 20 samples/],
])(
  'after %j midway, the same line gives the undisturbed result and pays for nothing twice',
  async (TRIP, code, message) => {
    const { run, read, cwd } = setUp();
    const stopped = await run({ TRIP, TRIP_AT: '67' });
    expect([stopped.code, stopped.stdout]).toEqual([code, '']);
    if (code) expect(stopped.stderr).toMatch(message);
    // As a kill in the middle of a write would leave it.
    appendFileSync(join(cwd, 'race.csv'), read('race.csv').split('\n').at(-2));
    expect(await run()).toEqual({
      ...expected,
      stderr: expect.stringMatching(new RegExp(`^argmin: The last line .* may be cut short.*\\n${expected.stderr}$`)),
    });
    expect([read('calls.log'), read('race.csv')]).toEqual([
      undisturbed.read('calls.log'),
      undisturbed.read('race.csv'),
    ]);
  },
);

test('bare values are kept only from a command that ends well', async () => {
  const { run, read } = setUp();
  expect((await run({ BARE: '1', TRIP: '', TRIP_AT: '27' })).code).toBe(2);
  expect(read('race.csv').trim().split('\n')).toHaveLength(21);
});

test('a file of another race is refused, and left as it is', async () => {
  const { run, read, cwd } = setUp();
  for (const [text, flags, message] of [
    [undisturbed.read('race.csv'), ['--seed=1'], /Line 2 of "race.csv" has its samples in another order/],
    [`${undisturbed.read('race.csv')}x,y,1\n`, [], /has the model "y"/],
    ['a,b\n1,2', [], /does not start with "sample,model,score"/],
  ]) {
    writeFileSync(join(cwd, 'race.csv'), text);
    expect(await run({}, flags)).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
    expect([read('race.csv'), read('calls.log')]).toEqual([text, '']);
  }
});

test.each([
  [SAMPLES, [], [], /Put the command .* after --/],
  [SAMPLES, [], ['sh', '-c', 'echo {model}'], /must be a whole argument/],
  [SAMPLES, [], ['no-such-program'], /"no-such-program" cannot be started/],
  [SAMPLES, ['--margin=1'], EVALUATOR, /no flag "--margin"/],
  [SAMPLES, ['--batch-size=x'], EVALUATOR, /batchSize must be a whole number/],
  [['a', 'b', 'a'], [], EVALUATOR, /Line 3 of "samples.txt" repeats the sample "a"/],
  [['7', '7.0', '8'], [], EVALUATOR, /would run together/],
])('case %# is refused before anything is paid for', async (samples, flags, command, message) => {
  const { run, read } = setUp(samples);
  expect(await run({}, flags, command)).toMatchObject({ code: 2, stdout: '', stderr: expect.stringMatching(message) });
  expect(read('calls.log')).toBe('');
});
