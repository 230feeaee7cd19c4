import { spawn } from 'node:child_process';
import { once } from 'node:events';

/** Runs a program to its end, without blocking a service that lives in this process. */
export async function execute(program: string, args: string[], { input = '', env = {}, cwd = undefined } = {}) {
  const child = spawn(program, args, { cwd, env: { ...process.env, ...env } });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
    });
  }
  // It may end without reading its input.
  child.stdin.on('error', () => {}).end(input);
  const [code] = await once(child, 'close');
  return { code, ...output };
}
