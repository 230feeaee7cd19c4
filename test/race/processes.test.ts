import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { launchOf } from '../../src/cli/evaluator/launch.js';
import { Processes } from '../../src/cli/evaluator/processes.js';
import { scratchFolder } from '../cli/run-command.js';
import { shellRace, until } from './shell-race.js';

const scratch = scratchFolder();
const ANSWER = 'while read s; do printf "%s\\t1\\n" "$s"; done';
const stateOf = existsSync('/proc/self')
  ? (pid) => spawnSync('cut', ['-d', ' ', '-f3', `/proc/${pid}/stat`])
  : (pid) => spawnSync('ps', ['-o', 'stat=', '-p', pid]);
const isRunning = (pid) => /^[^Z]/.test(String(stateOf(pid).stdout).trim());
const pidsIn = (text) => text.split('\n').slice(0, -1);

test.concurrent('a server that a command leaves behind serves on, and holds up neither the race nor its caller', async () => {
  const { run, read } = shellRace(scratch);
  const server = 'until [ -e asked ]; do sleep 0.02; done; echo serving; touch served; exec sleep 300';
  const { code, stderr } = await run(`
    if [ $ARGMIN_MODEL = a ]; then (${server}) & echo $! > pids
    else touch asked; until [ -e served ]; do sleep 0.02; done; fi
    ${ANSWER}`);
  const [pid] = pidsIn(read('pids'));
  expect(isRunning(pid)).toBe(true);
  process.kill(Number(pid));
  expect([code, stderr]).toEqual([0, 'serving\nargmin: The file has 6 of the 6 possible evaluations.\n']);
});

test.concurrent('values may follow the exit through a filter', async () => {
  const { code } = await shellRace(scratch).run('(while kill -0 $$ 2>&-; do :; done; printf "1\\n1\\n1") &');
  expect(code).toBe(0);
});

test.concurrent('a command that fails is reported, though its child holds the output open', async () => {
  const { run, read } = shellRace(scratch);
  const { code, stderr } = await run('sleep 300 & echo $! > pids; echo 1; exit 3');
  process.kill(Number(read('pids')));
  expect(code).toBe(2);
  expect(stderr).toMatch(/Could not keep 1 value of "a".*exited with 3/s);
});

test.concurrent.each([
  ['SIGTERM', '"%s\\t0.25\\n" "$s"'],
  ['SIGINT', '"0.25\\n"'],
  ['SIGHUP', '"%s\\t0.25\\n" "$s"'],
])('%s ends the children of this and earlier commands, and the last value is kept', async (signal, line) => {
  const { start, read } = shellRace(scratch);
  const { child, ended } = start(`
    sleep 300 > /dev/null & echo $! >> pids
    if [ $ARGMIN_MODEL = a ]; then ${ANSWER}; exit; fi
    read s; trap 'trap "" TERM; sleep 0.1; printf ${line}; exit 0' ${signal.slice(3)}
    echo $s > ready; while :; do sleep 0.02; done`);
  await until(() => read('ready'));
  child.kill(signal);
  expect((await ended).code).toBe(signal);
  expect(read('race.csv').split('\n').slice(4)).toEqual([`${read('ready').trim()},b,0.25`, '']);
  expect(pidsIn(read('pids')).map(isRunning)).toEqual([false, false]);
});

test.concurrent('a value is kept from a child that outlasts the command, and a second signal kills it', async () => {
  const { start, read, write } = shellRace(scratch);
  write('inner.sh', `read s; trap 'printf "%s\\t1\\n" $s' TERM; echo $$ > pids; while :; do sleep 0.02; done`);
  const { child, ended } = start('sh inner.sh; exit');
  await until(() => read('pids'));
  child.kill();
  await until(() => read('race.csv').endsWith(',a,1\n'));
  await until(() => !child.kill());
  expect((await ended).code).toBe('SIGTERM');
  await until(() => !isRunning(read('pids').trim()));
});

test.concurrent('a command that will not end is killed after the grace', async () => {
  const processes = new Processes(50);
  const child = processes.start({ program: 'sh', args: ['-c', 'trap "" TERM; echo; exec sleep 300'] }, {});
  await once(child.stdout, 'data');
  const [exit] = await Promise.all([once(child, 'exit'), processes.endAll()]);
  expect(exit).toEqual([null, 'SIGKILL']);
});

test.concurrent('endless output with no line break is refused', async () => {
  expect(await shellRace(scratch).run('yes 1 | tr -d "\\n"')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('printed over 65,536 characters with no line break'),
  });
});

describe('with the files and settings of Windows', () => {
  const folder = join(scratch, 'Program Files');
  const script = join(folder, 'node_modules/npm/bin/npx-cli.js');
  mkdirSync(dirname(script), { recursive: true });
  writeFileSync(script, '');
  for (const name of ['npx', 'npx.cmd', 'score.cmd', 'both.exe', 'both.bat']) writeFileSync(join(folder, name), '');
  const launch = (...command) =>
    launchOf(command, 'a&b', { platform: 'win32', env: { PATH: `${scratch};"${folder}"`, PATHEXT: '.EXE;.BAT;.CMD' } });

  test('npx and programs get the name with no shell', () => {
    expect(launch('npx', 'x', '{model}')).toEqual({ program: process.execPath, args: [script, 'x', 'a&b'] });
    expect(launch('both', '{model}')).toEqual({ program: 'both', args: ['a&b'] });
  });

  test.each(['score', 'score.cmd', join(folder, 'score.cmd')])(
    'a batch file gets no name as an argument (%#)',
    (name) => {
      expect(launch(name, 'x')).toEqual({ program: join(folder, 'score.cmd'), args: ['x'], isBatch: true });
      expect(() => launch(name, '{model}')).toThrow(/run by cmd.exe.* Read ARGMIN_MODEL/);
    },
  );
});
