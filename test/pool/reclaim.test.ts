import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { builtFile } from '../../src/package.js';
import { execute } from '../support/execute.js';

const SCRIPT = `
const { releaseWhenIdle } = await import(process.argv[1]);
const patience = setTimeout(() => console.log('kept'), 20_000);
globalThis.registry = new FinalizationRegistry(() => clearTimeout(patience) ?? console.log('freed'));
registry.register(new SharedArrayBuffer(2 ** 25), 0);
releaseWhenIdle(2 ** 25);`;

test('a large matrix is freed once the thread is idle, with no warning from Node', async () => {
  // Without its reducer, V8 never collects an idle heap by itself.
  const flags = ['--no-memory-reducer', '--input-type=module', '--eval', SCRIPT];
  const ran = await execute(process.execPath, [...flags, pathToFileURL(builtFile('src/pool/reclaim.js')).href]);
  expect(ran).toMatchObject({ code: 0, stdout: 'freed\n', stderr: '' });
});
