import type { DistinctModels } from '../../differences/distinct-models.js';
import type { Evidence } from './method.js';

/** The rivals of a test that leaned on one alone. Its copies share the weight. */
export function soleRival({ copies }: DistinctModels, model: number): Evidence['rivals'] {
  return [{ model, weight: 1 / copies[model] }];
}
