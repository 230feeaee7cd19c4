// Large matrices: what a second thread gains, what a term costs, and how much memory a binary upload takes.
import type { LossMatrix } from '../../src/engine/matrix.js';
import { Pool } from '../../src/pool/pool.js';
import { solve } from '../../src/pool/solve.js';
import { questionOn } from '../../studies/study.js';
import { startService } from '../../test/support/process.js';
import { inTurn, milliseconds, peakMemory } from '../measure.js';
import { npyBody, resultOf, simulated } from '../workloads.js';

const MB = 1e6;

function nameOf({ samples, models }: LossMatrix): string {
  return `${samples.toLocaleString('en-US')} x ${models.length.toLocaleString('en-US')}`;
}

async function threads(one: Pool, two: Pool): Promise<void> {
  const question = questionOn(simulated(5000, 500), {});
  const actions = { one: () => solve(one, question), two: () => solve(two, question) };
  await inTurn(actions, 1);
  const times = await inTurn(actions, 7);
  const row = {
    '1 thread ms': Math.round(times.one),
    '2 threads ms': Math.round(times.two),
    ratio: +(times.one / times.two).toFixed(2),
  };
  console.table({ [nameOf(question.matrix)]: row });
}

async function costPerTerm(pool: Pool, matrices: LossMatrix[]): Promise<void> {
  const questions = matrices.map((matrix) => questionOn(matrix, {}));
  // The small matrix is repeated, so that it is timed warm and over a comparable spell.
  const repeats = (matrix: LossMatrix): number => Math.ceil(3e8 / (matrix.samples * matrix.models.length ** 2));
  const actions = questions.map((question) => [
    nameOf(question.matrix),
    async () => {
      for (let repeat = 0; repeat < repeats(question.matrix); repeat++) await solve(pool, question);
    },
  ]);
  const times = await inTurn<string>(Object.fromEntries(actions), 3);
  const ms = (matrix: LossMatrix): number => times[nameOf(matrix)] / repeats(matrix);
  const ns = (matrix: LossMatrix): number => (1e6 * ms(matrix)) / (matrix.samples * matrix.models.length ** 2);
  const rows = matrices.map((matrix) => [
    nameOf(matrix),
    {
      'engine ms': Math.round(ms(matrix)),
      'ns a term': +ns(matrix).toFixed(2),
      'of the first': +(ns(matrix) / ns(matrices[0])).toFixed(2),
    },
  ]);
  console.table(Object.fromEntries(rows));
}

async function memory(matrices: LossMatrix[]): Promise<void> {
  const table: Record<string, object> = {};
  for (const matrix of matrices) {
    const body = npyBody(matrix);
    const service = await startService();
    try {
      const ms = await milliseconds(() => resultOf(service.url, body));
      table[nameOf(matrix)] = {
        'upload to result s': +(ms / 1000).toFixed(1),
        'peak MB': Math.round(peakMemory(service.pid) / MB),
        '200 MB + 4 matrices': 200 + (4 * matrix.values.byteLength) / MB,
      };
    } finally {
      await service.stop();
    }
  }
  console.table(table);
}

export async function run(): Promise<void> {
  const large = [simulated(10_000, 1000), simulated(1_000_000, 20)];
  const [one, two] = [new Pool(1), new Pool(2)];
  try {
    await threads(one, two);
    await costPerTerm(two, [simulated(1000, 100), ...large]);
  } finally {
    await Promise.all([one.close(), two.close()]);
  }
  await memory([...large, simulated(250, 5000)]);
}
