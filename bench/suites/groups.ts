// 14,000 x 100 as a whole CSV request, with and without its 57 tasks as groups.
import { Random } from '../../src/engine/math/random.js';
import { rowsOf } from '../../studies/landscapes.js';
import { startService } from '../../test/support/process.js';
import { inTurn } from '../measure.js';
import { post, simulated } from '../workloads.js';

const [SAMPLES, MODELS, TASKS] = [14_000, 100, 57];

/** The tasks have from 100 to over 1,000 samples. */
function taskOf(sample: number): string {
  const past = Math.max(0, sample - 100 * TASKS) / (SAMPLES - 100 * TASKS);
  return `task ${sample < 100 * TASKS ? sample % TASKS : Math.floor(TASKS * past ** 2)}`;
}

function csvOf(rows: (number | string)[][]): Buffer {
  const header = ['task', ...rows[0].map((_, model) => `m${model}`)];
  return Buffer.from([header, ...rows.map((row, sample) => [taskOf(sample), ...row])].join('\n'));
}

export async function run(): Promise<void> {
  const random = new Random(0, 'simulation', 1);
  const normal = rowsOf(simulated(SAMPLES, MODELS, 'increasing'));
  const levels = normal.map(() => random.normal());
  const bodies = {
    normal: csvOf(normal.map((row) => row.map((loss) => loss.toFixed(6)))),
    '0/1': csvOf(normal.map((row, sample) => row.map((loss) => Number(loss + levels[sample] > 1)))),
  };
  const service = await startService();
  try {
    const table: Record<string, object> = {};
    for (const [kind, body] of Object.entries(bodies)) {
      for (const method of ['softmin', 'softmin-calibrated']) {
        const ask = (more: string) => () => post(service.url, body, `objective=min&method=${method}&${more}`);
        const requests = {
          plain: ask(''),
          groups: ask('groupColumn=task'),
          macro: ask('groupColumn=task&average=groups'),
        };
        await inTurn(requests, 2);
        const { plain, groups, macro } = await inTurn(requests, 7);
        table[`${kind}, ${method}`] = {
          'plain, ms': Math.round(plain),
          'with groups': +(groups / plain).toFixed(2),
          'and average=groups': +(macro / plain).toFixed(2),
        };
      }
    }
    console.table(table);
  } finally {
    await service.stop();
  }
}
