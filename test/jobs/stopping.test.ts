import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { execute } from '../support/execute.js';
import { stopUnderTraffic } from '../support/stopping.js';
import { STORES, useStore } from './fixtures.js';

test('a store that is closing answers the calls made before, refuses the rest, and never aborts', async () => {
  const script = fileURLToPath(new URL('asked-while-closing.js', import.meta.url));
  const { code, stdout, stderr } = await execute(process.execPath, [script, (await useStore('SQLite')).dataDir, '48']);
  expect([code, stderr]).toEqual([0, '']);
  expect(JSON.parse(stdout)).toEqual({ closes: 48, answered: 12 * (0 + 1 + 2 + 3), refusals: ['store-unavailable'] });
});

for (const { name, missing } of STORES) {
  test.skipIf(missing)(`SIGTERM under job traffic exits with 0 and loses nothing, on ${name}`, async () => {
    expect(await stopUnderTraffic(name, 4)).toMatchObject({ 'exits other than 0': 0, lost: 0 });
  });
}
