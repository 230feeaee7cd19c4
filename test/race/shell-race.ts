import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { MAIN } from '../cli/run-command.js';

export async function until(holds) {
  while (!holds()) await setTimeout(10);
}

/** Races in a folder of their own, around a shell script, which starts faster than Node does. */
export function shellRace(scratch, { models = ['a', 'b'], samples = ['p', 'q', 'r'] } = {}) {
  const cwd = mkdtempSync(join(scratch, 'race-'));
  const write = (name, content) => writeFileSync(join(cwd, name), content);
  const read = (name) => (existsSync(join(cwd, name)) ? readFileSync(join(cwd, name), 'utf8') : '');
  write('samples.txt', samples.join('\n'));
  const start = (script, flags = [], values = 'race.csv') => {
    const own = ['--models', JSON.stringify(models), '--samples=samples.txt', `--values=${values}`, '--objective=max'];
    const child = spawn(process.execPath, [MAIN, 'race', ...own, ...flags, '--', 'sh', '-c', script], { cwd });
    const output = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr'])
      child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
    return { child, ended: once(child, 'close').then(([code, signal]) => ({ code: code ?? signal, ...output })) };
  };
  return { cwd, read, write, start, run: (...args) => start(...args).ended };
}
