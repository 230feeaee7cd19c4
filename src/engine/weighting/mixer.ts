import type { DistinctModels } from '../differences/distinct-models.js';
import { carve, kernel } from '../kernel/kernel.js';
import { HARD, OFFSET, RIVAL_FIELDS } from '../kernel/layout.js';
import { tileRows } from '../kernel/tiles.js';
import type { Lineup } from './lineup.js';
import { averageWeights, type HeldOut, writeRecords } from './records.js';

function modelsIn(distinct: DistinctModels, lineups: Lineup[]): number[] {
  const needed = new Uint8Array(distinct.models.length);
  const models: number[] = [];
  for (const { model, rivals } of lineups) {
    needed[model] = 1;
    for (let at = 0; at < rivals.length; at++) needed[rivals[at]] = 1;
  }
  for (let model = 0; model < needed.length; model++) if (needed[model]) models.push(model);
  return models;
}

/** A batch of lineups laid out in the kernel's memory, with the tiles that they are run over. */
export class Mixer {
  /** Rows in a tile. */
  readonly height: number;
  readonly values: Float64Array;
  readonly held: Float64Array[];
  /** The models whose columns the tiles must hold. */
  readonly models: number[];
  /** A number for each row. */
  readonly changes: Float64Array;
  readonly #scratch: Float64Array;
  readonly #out: Float64Array;
  readonly #samples: number;
  readonly #lineups: Lineup[];
  readonly #records: Float64Array[];
  readonly #flags: number[];

  constructor(distinct: DistinctModels, lineups: Lineup[], heldTiles: number, heldOut: HeldOut) {
    this.height = tileRows(distinct);
    const cells = this.height * distinct.models.length;
    const rivalCount = lineups.reduce((total, { rivals }) => total + rivals.length, 0);
    const { values, held, scratch, out, changes, records } = carve({
      values: cells,
      held: heldTiles * cells,
      scratch: cells,
      out: this.height,
      changes: this.height,
      records: rivalCount * RIVAL_FIELDS,
    });
    this.values = values;
    this.held = Array.from({ length: heldTiles }, (_, tile) => held.subarray(tile * cells, (tile + 1) * cells));
    this.models = modelsIn(distinct, lineups);
    this.changes = changes;
    this.#scratch = scratch;
    this.#out = out;
    this.#samples = distinct.samples;
    this.#lineups = lineups;
    let end = 0;
    this.#records = lineups.map(({ rivals }) => {
      const start = end;
      end += rivals.length * RIVAL_FIELDS;
      return records.subarray(start, end);
    });
    this.#flags = lineups.map((lineup, index) => writeRecords(this.#records[index], lineup, heldOut));
  }

  /** Each row's weighted average of D for one lineup. The array is overwritten by the next call. */
  mix(index: number, held: Float64Array, rows: number, moreFlags = 0): Float64Array {
    const { model, rivals, tieSlack, lambda } = this.#lineups[index];
    const flags = this.#flags[index] | moreFlags;
    kernel.mix(
      this.values.byteOffset,
      held.byteOffset,
      rows,
      model,
      this.#records[index].byteOffset,
      rivals.length,
      flags,
      flags & HARD ? tieSlack : 0,
      lambda,
      this.#samples,
      this.#scratch.byteOffset,
      this.#out.byteOffset,
    );
    return this.#out;
  }

  /** The kernel's quick stability check. Gives y, and leaves the changes in `changes`. */
  perturb(index: number, rows: number, degree: number): Float64Array {
    const { model, rivals } = this.#lineups[index];
    const [records, y, changes] = [this.#records[index].byteOffset, this.#out.byteOffset, this.changes.byteOffset];
    kernel.perturb(this.values.byteOffset, rows, model, records, rivals.length, this.#samples, degree, y, changes);
    return this.#out;
  }

  /** Chooses between averaging D and averaging D less its mean. */
  centreValues(index: number, centred: boolean): void {
    const { rivals, terms } = this.#lineups[index];
    const records = this.#records[index];
    for (let rival = 0; rival < rivals.length; rival++) {
      records[rival * RIVAL_FIELDS + OFFSET] = centred ? terms.means[rivals[rival]] : 0;
    }
  }

  averageWeights(index: number): number[] {
    return averageWeights(this.#records[index], this.#lineups[index], this.#samples);
  }
}
