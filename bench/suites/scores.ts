// Metrics, holes and battles, each beside what it adds to.
import { spawnSync } from 'node:child_process';
import { Random } from '../../src/engine/math/random.js';
import { DEFAULT_LIMITS } from '../../src/engine/question/limits.js';
import { answer } from '../../src/engine/stages.js';
import { readSubmission } from '../../src/input/read.js';
import { rowsOf } from '../../studies/landscapes.js';
import { execute } from '../../test/support/execute.js';
import { startService } from '../../test/support/process.js';
import { inTurn, peakMemory } from '../measure.js';
import { resultOf, simulated } from '../workloads.js';

const METHODS = ['softmin', 'softmin-calibrated'] as const;

const DELONG = `
suppressMessages(library(pROC))
table <- read.csv(file("stdin"))
cat(system.time({
  curves <- lapply(table[-1], function(scores) roc(table$truth, scores, levels = 0:1, direction = "<"))
  combn(length(curves), 2, function(pair) roc.test(curves[[pair[1]]], curves[[pair[2]]], method = "delong")$p.value)
})[["elapsed"]])`;

const random = new Random(0, 'simulation', 1);
const namesOf = (models: number): string[] => Array.from({ length: models }, (_, model) => `m${model}`);
const csvOf = (rows: unknown[][]): Buffer => Buffer.from(rows.join('\n'));

/** Whole requests, in turn. */
async function besidePlain(
  what: string,
  plain: [Buffer, string],
  scored: [Buffer, string],
  rounds: number,
): Promise<number> {
  const service = await startService();
  try {
    let last = 0;
    for (const method of METHODS) {
      const ask =
        ([body, query]: [Buffer, string]) =>
        () =>
          resultOf(service.url, body, `method=${method}&${query}`);
      const requests = { plain: ask(plain), scored: ask(scored) };
      await inTurn(requests, 1);
      const times = await inTurn(requests, rounds);
      last = times.scored;
      console.log(
        `${what}, ${method}: ${Math.round(last)} ms, ${(last / times.plain).toFixed(2)} times a plain request`,
      );
    }
    return last;
  } finally {
    await service.stop();
  }
}

async function auc(): Promise<void> {
  const truth = Array.from({ length: 100_000 }, () => Number(random.uniform() < 0.5));
  const rows = rowsOf(simulated(truth.length, 20)).map((row, at) => row.map((noise) => (noise + truth[at]).toFixed(6)));
  const body = csvOf([['truth', ...namesOf(20)], ...rows.map((row, at) => [truth[at], ...row])]);
  const plain: [Buffer, string] = [csvOf([namesOf(20), ...rows]), 'objective=min'];
  const ours = await besidePlain('auc, 100,000 x 20', plain, [body, 'metric=auc&truthColumn=truth'], 7);
  if (spawnSync('Rscript', ['-e', 'library(pROC)']).status !== 0) return console.log('R with pROC is not installed.');
  const { code, stdout, stderr } = await execute('Rscript', ['-e', DELONG], { input: body.toString() });
  if (code !== 0) throw new Error(stderr);
  console.log(
    `pROC's DeLong tests of the 190 pairs, without reading: ${stdout} s, ${Math.round((1000 * Number(stdout)) / ours)} times ours`,
  );
}

async function adjust(): Promise<void> {
  const rows = rowsOf(simulated(14_000, 500)).map((row) => row.map((loss) => loss.toFixed(6)));
  const holed = rows.map((row) => row.map((loss) => (random.uniform() < 0.3 ? '' : loss)));
  const [whole, withHoles] = [rows, holed].map((some) => csvOf([namesOf(500), ...some]));
  await besidePlain('adjust, 14,000 x 500', [whole, 'objective=min'], [withHoles, 'objective=min&missing=adjust'], 3);
}

async function battles(): Promise<void> {
  const names = namesOf(200).map((name) => `model-${name}`);
  const lines = Array.from({ length: 1_000_000 }, () => {
    const [first, second] = random.distinct(2, names.length);
    const isFirst = random.uniform() < 1 / (1 + Math.exp((first - second) / 100));
    return [names[first], names[second], random.uniform() < 0.2 ? 'tie' : isFirst ? 'model_a' : 'model_b'];
  });
  const bytes = csvOf([['model_a', 'model_b', 'winner'], ...lines]);
  for (const method of METHODS) {
    // Both on this one thread.
    const read = () => readSubmission({ files: [{ bytes }], options: { method } }, DEFAULT_LIMITS);
    const times = await inTurn({ read, answered: async () => answer(await read()) }, 5);
    const service = await startService();
    try {
      const { request } = await inTurn({ request: () => resultOf(service.url, bytes, `method=${method}`) }, 1);
      console.log(
        `1,000,000 battles of 200, ${method}: ${Math.round(times.answered)} ms, ${(times.answered / times.read).toFixed(2)} times reading them; ` +
          `a new service's first request, ${Math.round(request)} ms and ${Math.round(peakMemory(service.pid) / 1e6)} MB in all`,
      );
    } finally {
      await service.stop();
    }
  }
}

export async function run({ only = '' }: { only?: string }): Promise<void> {
  for (const part of [auc, adjust, battles].filter(({ name }) => name.includes(only))) await part();
}
