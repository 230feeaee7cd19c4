import { Random } from '../math/random.js';
import type { Folds } from './folds.js';

/** Rows j, each with two more rows i and k from outside its fold. */
export interface Triples {
  j: number[];
  i: number[];
  k: number[];
}

/** The rows for one step of the search. They depend on the seed and the step alone, never on the model. */
export function drawTriples(samples: number, size: number, seed: number, step: number, folds?: Folds): Triples {
  const drawn = new Random(seed, 'stability', step).distinct(Math.min(size, samples), samples);
  const triples: Triples = { j: [], i: [], k: [] };
  for (let place = 0; place < drawn.length; place++) {
    const j = drawn[place];
    let i = -1;
    for (let ahead = 1; ahead < drawn.length; ahead++) {
      const row = drawn[(place + ahead) % drawn.length];
      if (folds && folds.foldOfRow[row] === folds.foldOfRow[j]) continue;
      if (i >= 0) {
        triples.j.push(j);
        triples.i.push(i);
        triples.k.push(row);
        break;
      }
      i = row;
    }
  }
  return triples;
}

/** Without folds, each drawn row has the next two as i and k. These are the rows in order, and the first two again. */
export function cycleOf(drawn: number[]): Int32Array {
  return new Int32Array([...drawn, drawn[0], drawn[1]]);
}
