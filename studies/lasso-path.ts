const PENALTIES = 100;
/** The last penalty over the first, as glmnet has it when there are more predictors than samples. */
const PENALTY_RANGE = 0.01;

function dot(first: Float64Array, second: Float64Array): number {
  return first.reduce((sum, value, index) => sum + value * second[index], 0);
}

/** LASSO coefficients along a geometric path of penalties, by coordinate descent. `columns` holds the predictors. */
export function lassoPath(columns: Float64Array[], outcomes: Float64Array): Float64Array[] {
  const residuals = outcomes.slice();
  const coefficients = new Float64Array(columns.length);
  const norms = columns.map((column) => dot(column, column));
  const largest = Math.max(...columns.map((column) => Math.abs(dot(column, outcomes))));
  return Array.from({ length: PENALTIES }, (_, step) => {
    const penalty = largest * PENALTY_RANGE ** (step / (PENALTIES - 1));
    for (let moved = Infinity; moved > 1e-6; ) {
      moved = 0;
      for (const [index, column] of columns.entries()) {
        const pull = dot(column, residuals) + norms[index] * coefficients[index];
        const change = (Math.sign(pull) * Math.max(0, Math.abs(pull) - penalty)) / norms[index] - coefficients[index];
        if (change === 0) continue;
        coefficients[index] += change;
        for (let row = 0; row < residuals.length; row++) residuals[row] -= change * column[row];
        moved = Math.max(moved, Math.abs(change));
      }
    }
    return coefficients.slice();
  });
}
