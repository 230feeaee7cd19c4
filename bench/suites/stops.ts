// Does stopping ever abort the process, or lose a job? Stores are closed and servers stopped while they are in use.
import assert from 'node:assert/strict';
import { fileURLToPath } from 'node:url';
import { execute } from '../../test/support/execute.js';
import { stopUnderTraffic } from '../../test/support/stopping.js';
import { emptyStore } from '../../test/support/stores.js';

const MOST_STOPS = 5000;
const CLOSES_PER_STOP = 5;
const CLOSER = fileURLToPath(new URL('../../test/jobs/asked-while-closing.js', import.meta.url));

export async function run({ kills = '20' }: { kills?: string }): Promise<void> {
  const stops = Number(kills);
  assert.ok(Number.isInteger(stops) && stops >= 1 && stops <= MOST_STOPS, `--kills must be 1 to ${MOST_STOPS}.`);
  const store = await emptyStore('SQLite');
  const closing = await execute(process.execPath, [CLOSER, store.dataDir, String(CLOSES_PER_STOP * stops)]);
  await store.close();
  assert.equal(closing.code, 0, closing.stderr);
  console.log(`No abort: ${closing.stdout}`);
  const table = { SQLite: await stopUnderTraffic('SQLite', stops), Redis: await stopUnderTraffic('Redis', stops) };
  console.table(table);
  if (Object.values(table).some((row) => row.lost + row['exits other than 0'] > 0)) process.exitCode = 1;
}
