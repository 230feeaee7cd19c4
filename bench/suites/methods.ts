// Every valid method as a whole JSON request at 1000 x 100, beside softmin and its scalar baseline.
import { rowsOf } from '../../studies/landscapes.js';
import { scalarSoftmin } from '../../test/oracle/softmin.js';
import { startService } from '../../test/support/process.js';
import { inTurn } from '../measure.js';
import { jsonBody, post, simulated } from '../workloads.js';

export const QUERIES = [
  'method=softmin',
  'method=softmin&folds=5',
  'method=softmin-calibrated',
  'method=bonferroni',
  'method=rank',
  'method=rank&coverage=simultaneous',
  'method=mcs',
  'method=mcs&mcsStatistic=range',
  'method=split',
  'method=gupta&sigma=1',
  'method=futschik&sigma=1',
];

export async function run(): Promise<void> {
  const losses = rowsOf(simulated(1000, 100, 'increasing'));
  const body = jsonBody(losses);
  const service = await startService();
  try {
    const requests = Object.fromEntries(QUERIES.map((query) => [query, () => post(service.url, body, query)]));
    await inTurn(requests, 5);
    const times: Record<string, number> = await inTurn({ ...requests, scalar: () => scalarSoftmin(losses) }, 11);
    const rows = Object.entries(times).map(([name, ms]) => [
      name,
      {
        ms: Math.round(ms),
        'of scalar': +(ms / times.scalar).toFixed(2),
        'of softmin': +(ms / times[QUERIES[0]]).toFixed(2),
      },
    ]);
    console.table(Object.fromEntries(rows));
  } finally {
    await service.stop();
  }
}
