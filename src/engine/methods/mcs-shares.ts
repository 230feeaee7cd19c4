// The resampling of mcs in shares, so that threads and workers divide it as they divide the models. Each distinct model
// stands for a few of the draws, and carries them in its evidence. They are the very draws that one stream would give.
import type { DistinctModels } from '../differences/distinct-models.js';
import { Random } from '../math/random.js';
import type { OptionsWith } from './shared/method.js';
import { bootstrapWeights, type Draws, drawNoise, drawRows } from './shared/resampling.js';

type Options = OptionsWith<'resamples'>;

/** The draws pass through a job's store, and this many fit in the room that it keeps for findings. */
export const MOST_SHARED_DRAWS = 2 ** 20;

function firstDrawOf(model: number, { models }: DistinctModels, { resamples }: Options): number {
  return Math.floor((model * resamples) / models.length);
}

/** Where the stream of random numbers stands at the start of each model's share. */
export function startsOfShares(distinct: DistinctModels, options: Options): number[][] {
  const random = new Random(options.seed, 'resamples');
  let draw = 0;
  return Array.from(distinct.models, (_, model) => {
    for (; draw < firstDrawOf(model, distinct, options); draw++)
      drawRows(random, distinct.samples, options.blockLength ?? 1);
    return random.position;
  });
}

/** The shares of consecutive models: each has its draws of every model, as doubles in base 64. */
export function drawShares(distinct: DistinctModels, batch: number[], starts: number[][], options: Options): string[] {
  const random = new Random(options.seed, 'resamples');
  random.position = starts[batch[0]];
  const edges = [...batch, batch[batch.length - 1] + 1].map(
    (model) => firstDrawOf(model, distinct, options) - firstDrawOf(batch[0], distinct, options),
  );
  const { resamples, values } = drawNoise(
    distinct,
    edges[batch.length],
    bootstrapWeights(random, options.blockLength ?? 1),
  );
  const p = distinct.models.length;
  const byDraw = values.map((_, at) => values[(at % p) * resamples + Math.floor(at / p)]);
  return batch.map((_, at) =>
    Buffer.from(byDraw.buffer, 8 * p * edges[at], 8 * p * (edges[at + 1] - edges[at])).toString('base64'),
  );
}

export function joinShares(shares: string[], { resamples }: Options): Draws {
  const p = shares.length;
  const byDraw = new Float64Array(resamples * p);
  const bytes = Buffer.from(byDraw.buffer);
  shares.reduce((at, share) => at + bytes.write(share, at, 'base64'), 0);
  return { resamples, values: byDraw.map((_, at) => byDraw[(at % resamples) * p + Math.floor(at / resamples)]) };
}
