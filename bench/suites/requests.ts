// Whole JSON requests to a real process, against the plain scalar softmin and, where it is installed, argminCS.
import { join } from 'node:path';
import { rowsOf } from '../../studies/landscapes.js';
import { scalarSoftmin } from '../../test/oracle/softmin.js';
import { readRows } from '../../test/support/matrices.js';
import { findRealData } from '../../test/support/needs.js';
import { startService } from '../../test/support/process.js';
import { hasArgminCS, timeArgminCS } from '../argmincs.js';
import { inTurn, median } from '../measure.js';
import { jsonBody, post, simulated } from '../workloads.js';

const WARM_UP_REQUESTS = 100;
const ROUNDS = 11;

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
      // The first request of a round meets cold caches and this process clearing up after the baseline.
      const steady = { second: request, third: request, fourth: request };
      const { scalar, first, ...rest } = await inTurn(
        { scalar: () => scalarSoftmin(losses), first: request, ...steady },
        ROUNDS,
      );
      const ms = median(Object.values(rest));
      const r = withR && (await timeArgminCS(losses));
      table[name] = {
        'request ms': +ms.toFixed(1),
        'first of a round ms': +first.toFixed(1),
        'scalar ms': Math.round(scalar),
        'scalar / request': +(scalar / ms).toFixed(1),
        ...(r && { 'argminCS ms': Math.round(r), 'argminCS / request': Math.round(r / ms) }),
      };
    }
  } finally {
    await service.stop();
  }
  console.table(table);
  if (!withR) console.log('R with argminCS is not installed, so it was not timed.');
}
