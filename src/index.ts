import type { JsonRequest, PredictionsRequest } from '../schemas/request.js';
import type { Result } from '../schemas/result.js';
import { DEFAULT_LIMITS } from './engine/question/limits.js';
import { answer } from './engine/stages.js';
import { readLosses } from './input/read.js';

export type { Job } from '../schemas/job.js';
export type { Options } from '../schemas/options.js';
export type { JsonRequest, Losses, PredictionsRequest } from '../schemas/request.js';
export type { GroupResult, Guarantee, ModelResult, Result, Warning } from '../schemas/result.js';
export { ArgminClient, type CallOptions, type FollowOptions } from './client/client.js';
export type { FileRequest } from './client/encode.js';
export type { ClientOptions } from './client/transport.js';
export { ArgminError } from './errors.js';
export { race } from './race/race.js';
export type { PaidValue, RaceProgress, RaceRequest } from './race/request.js';

/**
 * Which models could be the best? Takes what the service takes as JSON and gives the same result, computed in the
 * calling thread.
 *
 * @throws {ArgminError} for input or options that cannot be used.
 */
export function confidenceSet(request: JsonRequest | PredictionsRequest): Result {
  return answer(readLosses(request, DEFAULT_LIMITS));
}
