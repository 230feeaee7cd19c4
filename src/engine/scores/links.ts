// Whether the models have met enough to be compared.
import type { Warning } from '../../../schemas/result.js';
import { count, quote, quoteSome } from '../../wording.js';
import { type Draws, ENOUGH_DRAWS, LEAST_DRAWS } from './draws.js';
import type { Fault } from './score.js';

const MOST_NAMED = 4;

/** The sets of models that some chain of meetings joins. */
export class Connections {
  readonly #parents: number[];

  constructor(private readonly models: string[]) {
    this.#parents = [...models.keys()];
  }

  join(first: number, second: number): void {
    this.#parents[this.#rootOf(second)] = this.#rootOf(first);
  }

  /** `meeting` is what would join two models. */
  fault(meeting: string): Fault | undefined {
    const byRoot = new Map<number, string[]>();
    for (const [model, name] of this.models.entries()) {
      const set = byRoot.get(this.#rootOf(model)) ?? [];
      byRoot.set(this.#rootOf(model), set);
      set.push(name);
    }
    const sets = [...byRoot.values()].sort((a, b) => a.length - b.length);
    if (sets.length === 1) return undefined;
    const named = sets.slice(0, MOST_NAMED).map((set) => quoteSome(set, MOST_NAMED));
    const more = sets.length > MOST_NAMED ? `; and ${count(sets.length - MOST_NAMED, 'more set')}` : '';
    const strays = sets.slice(0, -1).flat();
    const cause =
      strays.length === sets.length - 1 && sets[sets.length - 1].length > 1
        ? `No ${meeting} connects ${quoteSome(strays)} with the other models.`
        : `No ${meeting} connects these ${sets.length} sets of models: ${named.join('; ')}${more}.`;
    return { code: 'unconnected-models', cause, advice: `Add ${meeting}s, or compare one set at a time.` };
  }

  #rootOf(model: number): number {
    const parents = this.#parents;
    let root = model;
    while (parents[root] !== root) root = parents[root];
    parents[model] = root;
    return root;
  }
}

export function loneMeetings(models: string[], draws: Draws): Fault | undefined {
  const lone = models.filter((_, model) => draws.counts[model] < LEAST_DRAWS);
  const cause = `There is only ${draws.say(1)} for ${quoteSome(lone)}, which says nothing of its own noise.`;
  return lone.length > 0
    ? { code: 'too-few-samples', cause, advice: 'Add more, or leave such a model out.' }
    : undefined;
}

/** Two models that are as far apart as any, and the meetings of those two alone that would tell as much. */
function weakestLink(inverse: Float64Array, size: number, weight: number): { pair: number[]; meetings: number } {
  let [pair, most] = [[0, 1], 0];
  for (let a = 0; a < size; a++) {
    for (let b = 0; b < a; b++) {
      const resistance = inverse[a * size + a] + inverse[b * size + b] - 2 * inverse[a * size + b];
      if (resistance > most) [pair, most] = [[b, a], resistance];
    }
  }
  return { pair, meetings: 1 / (weight * most) };
}

/** Two sets of models may each have many samples, and only a few between them. `weight` is a meeting's in the Laplacian. */
export function fewMeetings(models: string[], draws: Draws, inverse: Float64Array, weight: number): Warning[] {
  const few = [...models.keys()]
    .filter((model) => draws.counts[model] < ENOUGH_DRAWS)
    .sort((a, b) => draws.counts[a] - draws.counts[b]);
  const named = few
    .slice(0, MOST_NAMED)
    .map((model) => `${quote(models[model])} has ${draws.say(draws.counts[model])}`);
  const more = few.length > MOST_NAMED ? `, and so on for ${count(few.length - MOST_NAMED, 'more model')}` : '';
  const { pair, meetings } = weakestLink(inverse, models.length, weight);
  const [one, other] = pair.map((model) => quote(models[model]));
  const cause =
    few.length > 0
      ? named.join(', ') + more
      : 3 * meetings < ENOUGH_DRAWS &&
        `All that links ${one} with ${other} is worth ${count(Number(meetings.toPrecision(2)), 'direct comparison')}`;
  const message = `${cause}. The level is a large-sample approximation, and may be far off below about ${ENOUGH_DRAWS}.`;
  return cause ? [{ code: 'few-samples', message }] : [];
}
