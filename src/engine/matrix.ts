/** Each model's loss on the same samples. */
export interface LossMatrix {
  samples: number;
  models: string[];
  /** Model after model: sample i of model s is at `s * samples + i`. */
  values: Float64Array;
}

/** Zeros in memory that threads share, so that handing them to a thread copies nothing. */
export function sharedDoubles(length: number): Float64Array {
  return new Float64Array(new SharedArrayBuffer(length * Float64Array.BYTES_PER_ELEMENT));
}

export function allocateMatrix(samples: number, models: string[]): LossMatrix {
  return { samples, models, values: sharedDoubles(samples * models.length) };
}

/** A view of one model's losses. */
export function columnOf({ samples, values }: LossMatrix, model: number): Float64Array {
  return values.subarray(model * samples, (model + 1) * samples);
}
