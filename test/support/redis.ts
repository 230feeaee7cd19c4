import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Redis } from 'ioredis';

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** A redis-server of its own on a free loopback port, persistent as docs/deployment.md prescribes. */
export async function startRedis(...more: string[]) {
  const dir = mkdtempSync(join(tmpdir(), 'argmin-redis-'));
  const port = await freePort();
  const url = `redis://127.0.0.1:${port}`;
  const args = ['--bind', '127.0.0.1', '--port', `${port}`, '--dir', dir, '--save', ''];
  let child: ChildProcess;
  let closed: Promise<unknown>;

  async function start(): Promise<void> {
    child = spawn('redis-server', [...args, '--appendonly', 'yes', '--appendfsync', 'always', ...more]);
    closed = once(child, 'close');
    let output = '';
    await new Promise<void>((resolve, reject) => {
      child.stdout?.on('data', (chunk) => {
        output += chunk;
        if (output.includes('Ready to accept connections')) resolve();
      });
      closed.then(() => reject(new Error(`Redis did not start:\n${output}`)), reject);
    });
  }

  async function kill(): Promise<void> {
    child.kill('SIGKILL');
    await closed;
  }

  await start();
  return {
    url,
    start,
    kill,
    signal: (name: NodeJS.Signals) => child.kill(name),
    async command(name: string, ...values: (string | number)[]): Promise<unknown> {
      const client = new Redis(url);
      return client.call(name, ...values).finally(() => client.disconnect());
    },
    async close(): Promise<void> {
      await kill();
      rmSync(dir, { recursive: true, force: true });
    },
  };
}

export type TestRedis = Awaited<ReturnType<typeof startRedis>>;
