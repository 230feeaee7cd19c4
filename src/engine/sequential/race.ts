// A race bets against each model, row by row. If a model is the best, its bettor's wealth is a nonnegative
// supermartingale, and by Ville's inequality it ever reaches 1 / alpha with a chance of at most alpha.
import { Batch, inBatches } from '../differences/compare.js';
import { distinctModelsOf } from '../differences/distinct-models.js';
import { type LossMatrix, pickModels } from '../matrix.js';
import type { Evidence, OptionsWith } from '../methods/shared/method.js';
import { softminCalibrated } from '../methods/softmin-calibrated.js';
import { Ledger } from './ledger.js';

export type RaceOptions = OptionsWith<'valueRange'>;

/** How one model has fared. */
export interface Runner {
  wealth: number;
  highest: number;
  pValue: number;
  excludedAt: number | null;
  /** Its wealth after one row, and then at each `nextNote`. */
  notes: number[];
  rivals: NonNullable<Evidence['rivals']>;
}

/** With plannedSamples the bets get one part of alpha in so many, and the last test gets the rest. */
const PARTS = 5;

/** Wealth is noted at numbers of rows that grow by a factor, and so do not depend on how many there will be. */
export function nextNote(rows: number): number {
  return Math.ceil(rows * 1.15);
}

/** The wealth at which a model is out. */
export function wealthToExclude({ alpha = 0.05, plannedSamples }: { alpha?: number; plannedSamples?: number }): number {
  return (plannedSamples ? PARTS : 1) / alpha;
}

/** Whether a race is over, with so many models still in after so many rows. */
export function isFinished(live: number, rows: number, { plannedSamples }: { plannedSamples?: number }): boolean {
  return live < 2 || rows === plannedSamples;
}

export class Race {
  rows = 0;
  readonly runners: Runner[];
  /** The models that are still in. */
  live: number[];
  #saved?: Float64Array;
  #nextNote = 1;

  constructor(
    models: number,
    private readonly options: RaceOptions,
  ) {
    this.live = [...Array(models).keys()];
    this.runners = this.live.map(() => ({
      wealth: 1,
      highest: 1,
      pValue: 1,
      excludedAt: null,
      notes: [],
      rivals: [],
    }));
  }

  get isFinished(): boolean {
    return isFinished(this.live.length, this.rows, this.options);
  }

  /** Goes on through the rows before `end`, for as long as every model that is still in has a value in the range. */
  advance(matrix: LossMatrix, end = matrix.samples): this {
    if (this.isFinished) return this;
    const ledger = new Ledger(this.live.length, this.#saved);
    while (this.rows < end && !this.isFinished && this.#readRow(matrix, ledger.values)) this.#settle(ledger);
    for (const place of this.live.keys()) this.#noteRivals(ledger, place);
    this.#saved = this.isFinished ? undefined : ledger.save();
    if (this.rows === this.options.plannedSamples && this.live.length > 1) this.#testSurvivors(matrix);
    return this;
  }

  #readRow({ values, samples }: LossMatrix, losses: Float64Array): boolean {
    const { live, rows, options } = this;
    const [low, high] = options.valueRange;
    const isScore = options.objective === 'max';
    for (let place = 0; place < live.length; place++) {
      const value = values[live[place] * samples + rows];
      if (!(value >= low && value <= high)) return false;
      losses[place] = (isScore ? high - value : value - low) / (high - low);
    }
    return true;
  }

  #settle(ledger: Ledger): void {
    const { live, runners, options } = this;
    const factors = ledger.wager();
    const isNoted = ++this.rows === this.#nextNote;
    if (isNoted) this.#nextNote = nextNote(this.rows);
    let hasExits = false;
    for (let place = 0; place < live.length; place++) {
      const runner = runners[live[place]];
      runner.wealth *= factors[place];
      if (isNoted) runner.notes.push(runner.wealth);
      if (runner.wealth <= runner.highest) continue;
      runner.highest = runner.wealth;
      runner.pValue = Math.min(1, (options.plannedSamples ? PARTS : 1) / runner.highest);
      if (runner.pValue > options.alpha) continue;
      runner.excludedAt = this.rows;
      this.#noteRivals(ledger, place);
      hasExits = true;
    }
    if (hasExits) ledger.keep(this.#dropExcluded());
  }

  /** Gives the places that those who stay had. */
  #dropExcluded(): number[] {
    const places = [...this.live.keys()].filter((place) => this.runners[this.live[place]].excludedAt === null);
    this.live = places.map((place) => this.live[place]);
    return places;
  }

  #noteRivals(ledger: Ledger, place: number): void {
    this.runners[this.live[place]].rivals = ledger
      .heaviestOn(place)
      .map((rival) => ({ model: this.live[rival.place], weight: rival.weight }));
  }

  #testSurvivors(matrix: LossMatrix): void {
    const { live, rows, options } = this;
    const distinct = distinctModelsOf(pickModels(matrix, live, rows), options.objective === 'max' ? -1 : 1);
    const shared = softminCalibrated.prepare(distinct, options);
    const evidence = inBatches(distinct).flatMap((models) =>
      softminCalibrated.test(distinct, new Batch(distinct, models), shared, options),
    );
    for (const [place, model] of live.entries()) {
      const [runner, { pValue, rivals = [] }] = [this.runners[model], evidence[distinct.modelOfColumn[place]]];
      runner.pValue = Math.min(runner.pValue, ((pValue ?? 1) * PARTS) / (PARTS - 1));
      if (runner.pValue > options.alpha) continue;
      runner.excludedAt = rows;
      runner.rivals = rivals.map(({ model: rival, weight }) => ({ model: live[distinct.models[rival]], weight }));
    }
    this.#dropExcluded();
  }
}
