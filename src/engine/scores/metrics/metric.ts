/** The truth of some rows. Classes are numbered from 0. */
export interface Truth {
  classOf: Uint32Array;
  /** The rows of each class, including those that are only ever predicted. */
  sizes: Uint32Array;
  positive: number;
}

export interface Metric {
  /** As a column's title. */
  title: string;
  /** Otherwise its predictions are scores of any kind. */
  takesClasses: boolean;
  /** Whether it sets one class against the rest. */
  isBinary: boolean;
  /** Gives the score, and replaces each prediction by the score without its row. */
  leaveEachOut(predictions: Float64Array, truth: Truth): number;
}
