import type { CheckedOptions, MethodOptions } from '../../../../schemas/options.js';
import type { Basis } from '../../../../schemas/result.js';
import type { Batch } from '../../differences/compare.js';
import type { DistinctModels } from '../../differences/distinct-models.js';

type Resolved<Name extends keyof MethodOptions> = Required<Pick<CheckedOptions, Name>>;

/** The given options with every default filled in. Those of other methods are absent. */
export type ResolvedOptions = CheckedOptions & Resolved<'method' | 'alpha' | 'objective' | 'seed' | 'coverage'>;

/** The options as seen by a method that has a default for, or requires, each of the named ones. */
export type OptionsWith<Name extends keyof MethodOptions> = ResolvedOptions & Resolved<Name>;

/** An estimate of how far a model is behind, that does not aim above its true gap, with its standard error. */
export interface Lead {
  gap: number;
  error: number;
}

/** What a test says of one distinct model. Plain JSON, so that a job can store it. */
export interface Evidence {
  statistic: number | null;
  pValue: number | null;
  /** The verdict of a method that has no p-values. */
  included?: boolean;
  lambda?: number;
  lambdaCapped?: boolean;
  /** The heaviest distinct rivals, each with the weight of one of its copies. */
  rivals?: { model: number; weight: number }[];
  rankInterval?: [best: number, worst: number];
  /** The test rejects when one of these is more than the method's `critical` standard errors above 0. */
  leads?: Lead[];
  /** The most by which some rival wins on every sample alike. */
  sureLead?: number;
  /** This model's part of work that all need. With it, the rest is not final before `settle`. */
  share?: string;
}

export interface Shape {
  samples: number;
  models: number;
  /** How many of the models are tested. */
  tested: number;
  /** Whether the methods will get 0/1 losses. */
  areBits?: boolean;
}

/** What a method needs of a table, and what it gives beside the set. Reading and the stages ask this, never its name. */
export interface Traits {
  /** How the three stages are done: a key of the table in stages.ts. */
  procedure: 'tests' | 'race';
  leastSamples: number;
  /** Otherwise a model's values may stop early, and the method checks only those that it uses. */
  needsCompleteRows: boolean;
  /** Otherwise no model's verdict can be found without the others', and one range has them all. */
  testsModelsApart: boolean;
  takesClusters: boolean;
  /** Bounds on each gap, which a margin and a baseline need. */
  givesBounds: boolean;
  /** Refuses what does not fit it before any column is read. `lists` are the marks sent beside the losses. */
  checkRequest?(options: CheckedOptions, lists: string[]): void;
}

/** What a method promises, takes and costs. */
export interface Offer<Options extends ResolvedOptions = ResolvedOptions> {
  summary: string;
  assumptions: string[];
  basis: Basis;
  /** Absent for a method that tests each model on a complete table. */
  traits?: Traits;
  /** The method's own options. It takes these, those in `optional` and `required`, and the common ones. */
  defaults: MethodOptions;
  /** Defaults that take the place of those, in the light of other options. */
  defaultsFor?(given: MethodOptions, samples: number): MethodOptions;
  optional?: (keyof MethodOptions)[];
  required?: (keyof MethodOptions)[];
  /** How it meets `coverage: simultaneous`: by adjusting p-values, by a procedure of its own, always, or not. */
  simultaneous: 'adjusted' | 'own' | 'always' | 'never';
  /** Refuses options that do not fit each other or the shape. */
  check?(options: Options, shape: Shape): void;
  /** The predicted cost, in units of one sample of one pair of models under softmin. */
  work(shape: Shape, options: Options): number;
  /** The part of `work` that `prepare` does, where that is more than a pass over the matrix. */
  preparation?(shape: Shape, options: Options): number;
  /** The part of `work` that is left when all ranges are done. */
  conclusion?(shape: Shape, options: Options): number;
}

/**
 * A method prepares once, then tests batches of models. What it says of a model must not depend on the batch,
 * because threads and remote workers divide the models in different ways.
 */
export interface Method<Shared = unknown, Options extends ResolvedOptions = ResolvedOptions> extends Offer<Options> {
  /** What every batch needs. It is sent to threads, so large arrays belong in shared memory. With `mayShare`, it may leave work to the batches and to `settle`. */
  prepare(distinct: DistinctModels, options: Options, mayShare?: boolean): Shared;
  test(distinct: DistinctModels, batch: Batch, shared: Shared, options: Options): Evidence[];
  /** The final evidence, from that of all the distinct models. */
  settle?(distinct: DistinctModels, evidence: Evidence[], options: Options): Evidence[];
  /** The critical value of `leads` at a cutoff for the p-value. A method without one gives no `gapAtLeast`. */
  critical?(distinct: DistinctModels, cutoff: number, options: Options): number | undefined;
  /** Set when the pass over all pairs, which `gapAtMost` needs, is too long to be made unasked. */
  skipsPairs?(shape: Shape, options: Options): boolean;
}
