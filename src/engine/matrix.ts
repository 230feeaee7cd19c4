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

/** A copy of some models' leading rows. */
export function pickModels(matrix: LossMatrix, models: number[], rows = matrix.samples): LossMatrix {
  const names = models.map((model) => matrix.models[model]);
  const picked = allocateMatrix(rows, names);
  for (const [place, model] of models.entries()) columnOf(picked, place).set(columnOf(matrix, model).subarray(0, rows));
  return picked;
}
