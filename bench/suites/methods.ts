// Every valid method as a whole JSON request at 1000 x 100, beside softmin and its scalar baseline; and what
// a race and the bounds cost.
import { PairedBounds } from '../../src/engine/bounds/paired.js';
import { compare } from '../../src/engine/differences/compare.js';
import { byMean, distinctModelsOf } from '../../src/engine/differences/distinct-models.js';
import { rowsOf } from '../../studies/landscapes.js';
import { questionOn } from '../../studies/study.js';
import { scalarSoftmin } from '../../test/oracle/softmin.js';
import { startService } from '../../test/support/process.js';
import { inTurn } from '../measure.js';
import { jsonBody, leaderboard, post, simulated } from '../workloads.js';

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

/** A race costs most when nobody is beaten. */
async function races(url: string): Promise<void> {
  const table: Record<string, object> = {};
  for (const [name, matrix] of Object.entries({
    flat: simulated(1000, 100),
    increasing: simulated(1000, 100, 'increasing'),
    'close, 0/1': leaderboard(1000, 100),
  })) {
    const body = jsonBody(rowsOf(matrix));
    const range = name.endsWith('0/1') ? '0,1' : '-6,6';
    const requests = {
      softmin: () => post(url, body),
      race: () => post(url, body, `method=sequential&valueRange=${range}`),
    };
    await inTurn(requests, 20);
    const { softmin, race } = await inTurn(requests, 31);
    table[name] = {
      'softmin ms': Math.round(softmin),
      'sequential ms': Math.round(race),
      ratio: +(race / softmin).toFixed(2),
    };
  }
  console.table(table);
}

/** All the arithmetic of the bounds on one thread, beside a whole request. The comparisons are the test's own. */
async function bounds(url: string): Promise<void> {
  const table: Record<string, object> = {};
  for (const [name, matrix] of Object.entries({ flat: simulated(1000, 100), 'close, 0/1': leaderboard(1000, 100) })) {
    const [body, { options }, distinct] = [
      jsonBody(rowsOf(matrix)),
      questionOn(matrix, {}),
      distinctModelsOf(matrix, 1),
    ];
    const [comparisons, [best]] = [compare(distinct, [...distinct.models.keys()]), byMean(distinct)];
    const actions = {
      request: () => post(url, body),
      asking: () => post(url, body, 'margin=0.05&baseline=0'),
      alone() {
        const paired = new PairedBounds(distinct, options);
        for (const comparison of comparisons) paired.gapAtMost(comparison, best);
      },
    };
    await inTurn(actions, 20);
    const { request, asking, alone } = await inTurn(actions, 51);
    table[name] = {
      'the bounds, of a request': +(alone / request).toFixed(3),
      'with margin and baseline': +(asking / request).toFixed(2),
    };
  }
  console.table(table);
}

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
    await races(service.url);
    await bounds(service.url);
  } finally {
    await service.stop();
  }
}
