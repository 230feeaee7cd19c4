import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { builtFile } from '../../src/package.js';

export interface Service {
  url: string;
  pid: number;
  /** All that it has printed so far. */
  output(): string;
  /** Gives its exit code, or the signal that ended it. */
  stop(signal?: NodeJS.Signals): Promise<number | string>;
}

/** The developer's own settings stay out: a test must never reach their Redis. */
const inherited = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('ARGMIN_')));

/** The built command as a process of its own, on a free loopback port. */
export async function startService(
  env: Record<string, string> = {},
  args = ['serve'],
  main = builtFile('src/cli/main.js'),
): Promise<Service> {
  const dataDir = mkdtempSync(join(tmpdir(), 'argmin-test-'));
  const child = spawn(process.execPath, [main, ...args], {
    env: { ...inherited, HOST: '127.0.0.1', PORT: '0', LOG_LEVEL: 'warn', ARGMIN_DATA_DIR: dataDir, ...env },
  });
  const closed = once(child, 'close').then(([code, signal]) => {
    rmSync(dataDir, { recursive: true, force: true });
    return code ?? signal;
  });
  let output = '';
  const url = await new Promise<string>((resolve, reject) => {
    const listen = (chunk: Buffer): void => {
      output += chunk;
      const address = /listening on (http:\S+)\s/.exec(output);
      if (address) resolve(address[1]);
    };
    child.stdout.on('data', listen);
    child.stderr.on('data', listen);
    closed.then(() => reject(new Error(`The service ended before it listened:\n${output}`)));
  });
  return {
    url,
    pid: child.pid as number,
    output: () => output,
    stop(signal = 'SIGTERM') {
      child.kill(signal);
      return closed;
    },
  };
}
