// Whole JSON requests to a real process, against the plain scalar softmin and, where it is installed, argminCS.
import { join } from 'node:path';
import { rowsOf } from '../../studies/landscapes.js';
import { scalarSoftmin } from '../../test/oracle/softmin.js';
import { readRows } from '../../test/support/matrices.js';
import { findRealData } from '../../test/support/needs.js';
import { startService } from '../../test/support/process.js';
import { hasArgminCS, timeArgminCS } from '../argmincs.js';
import { inTurn } from '../measure.js';
import { jsonBody, post, simulated } from '../workloads.js';

const WARM_UP_REQUESTS = 100;
const ROUNDS = 21;

export async function run(): Promise<void> {
  const folder = findRealData('argminCS');
  const cases = {
    'flat, 1000 x 100': rowsOf(simulated(1000, 100)),
    'increasing, 1000 x 100': rowsOf(simulated(1000, 100, 'increasing')),
    '3-tier (f 5), 1000 x 100': rowsOf(simulated(1000, 100, '3-tier', 5)),
    ...(folder && { '0/1, 1236 x 39': readRows(join(folder, 'loss_matrix_2024_differentially_private.csv')) }),
  };
  const withR = hasArgminCS();
  const service = await startService();
  const table: Record<string, object> = {};
  try {
    for (const [name, losses] of Object.entries(cases)) {
      const body = jsonBody(losses);
      const request = (): Promise<string> => post(service.url, body);
      for (let round = 0; round < WARM_UP_REQUESTS; round++) await request();
      const times = await inTurn({ request, scalar: () => scalarSoftmin(losses) }, ROUNDS);
      const r = withR && timeArgminCS(losses);
      table[name] = {
        'request ms': +times.request.toFixed(1),
        'scalar ms': Math.round(times.scalar),
        'scalar / request': +(times.scalar / times.request).toFixed(1),
        ...(r && { 'argminCS ms': Math.round(r), 'argminCS / request': Math.round(r / times.request) }),
      };
    }
  } finally {
    await service.stop();
  }
  console.table(table);
  if (!withR) console.log('R with argminCS is not installed, so it was not timed.');
}
