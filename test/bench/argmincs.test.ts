import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { delimiter, join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { timeArgminCS } from '../../bench/argmincs.js';
import { post } from '../../bench/workloads.js';
import { scratchFolder } from '../cli/run-command.js';

const folder = scratchFolder();

test('a connection that the service closes while R runs is not used again', async () => {
  const server = createServer((request, response) => request.resume().on('end', () => response.end('answered')));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const ask = () => post(`http://127.0.0.1:${server.address().port}`, Buffer.from('1'));
  // This R takes as long as the connection stays open.
  const script = `for _ in $(seq 300); do [ -e "${folder}/closed" ] && echo 1.5 && exit; sleep 0.1; done; exit 1`;
  writeFileSync(join(folder, 'Rscript'), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  vi.stubEnv('PATH', folder + delimiter + process.env.PATH);

  await ask();
  const timing = timeArgminCS([[1, 2]]);
  server.closeIdleConnections();
  writeFileSync(join(folder, 'closed'), '');
  expect([await timing, await ask()]).toEqual([1500, 'answered']);
});
