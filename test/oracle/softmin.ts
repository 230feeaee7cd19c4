// softmin straight from the formulas, one number at a time and with no shortcuts. It is the oracle of the tests and
// the baseline of the benchmarks. All that it shares with the engine is the random source.
import { Random } from '../../src/engine/math/random.js';

export interface OracleOptions {
  lambda?: number | 'auto' | 'initial';
  folds?: number | 'loo';
  shuffle?: boolean;
  variance?: 'pooled' | 'within-fold';
  standardize?: boolean;
  lambdaConstant?: number;
  lambdaGrowth?: number;
  stabilityThreshold?: number;
  stabilitySamples?: number;
  seed?: number;
}

export interface OracleAnswer {
  statistic: number | null;
  lambda: number | null;
  lambdaCapped: boolean;
  /** The average weight of each rival, by column. */
  weights: Map<number, number>;
  y?: Float64Array;
}

type Vector = Float64Array;

export function mean(values: Vector): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum / values.length;
}

export function sd(values: Vector): number {
  const centre = mean(values);
  let squares = 0;
  for (let i = 0; i < values.length; i++) squares += (values[i] - centre) ** 2;
  return Math.sqrt(squares / (values.length - 1));
}

function dot(first: Vector, second: Vector): number {
  let sum = 0;
  for (let s = 0; s < first.length; s++) sum += first[s] * second[s];
  return sum;
}

function largest(values: Vector): number {
  let top = -Infinity;
  for (let s = 0; s < values.length; s++) if (values[s] > top) top = values[s];
  return top;
}

/** In place. With an infinite lambda the largest values share the weight. */
export function softmax(values: Vector, lambda: number): Vector {
  const top = largest(values);
  let total = 0;
  for (let s = 0; s < values.length; s++) {
    values[s] = lambda === Infinity ? Number(top - values[s] < 1e-12) : Math.exp(lambda * (values[s] - top));
    total += values[s];
  }
  for (let s = 0; s < values.length; s++) values[s] /= total;
  return values;
}

/** D, a row per sample, for the rivals whose difference is not constant and, unstandardized, for copies of r. */
export function differences(losses: number[][], r: number, standardize: boolean): { rivals: number[]; D: Vector[] } {
  const n = losses.length;
  const varies = (s: number): boolean => losses.some((row) => row[r] - row[s] !== losses[0][r] - losses[0][s]);
  const isCopy = (s: number): boolean => s !== r && losses.every((row) => row[r] === row[s]);
  const rivals = [...losses[0].keys()].filter((s) => varies(s) || (!standardize && isCopy(s)));
  const q = rivals.length;
  const cells = new Float64Array(n * q);
  const [means, squares] = [new Float64Array(q), new Float64Array(q)];
  for (let i = 0; i < n; i++) {
    const row = losses[i];
    for (let s = 0; s < q; s++) {
      cells[i * q + s] = row[r] - row[rivals[s]];
      means[s] += cells[i * q + s];
    }
  }
  if (standardize) {
    for (let s = 0; s < q; s++) means[s] /= n;
    for (let i = 0; i < n; i++) for (let s = 0; s < q; s++) squares[s] += (cells[i * q + s] - means[s]) ** 2;
    const sds = squares.map((sum) => Math.sqrt(sum / (n - 1)));
    for (let i = 0; i < n; i++) for (let s = 0; s < q; s++) cells[i * q + s] /= sds[s];
  }
  return { rivals, D: losses.map((_, i) => cells.subarray(i * q, (i + 1) * q)) };
}

function sumOfRows(D: Vector[], rows: number[]): Vector {
  const sum = new Float64Array(D[0].length);
  for (const i of rows) for (let s = 0; s < sum.length; s++) sum[s] += D[i][s];
  return sum;
}

function cut(n: number, { folds = 'loo', shuffle = true, seed = 0 }: OracleOptions): number[][] {
  if (folds === 'loo') return Array.from({ length: n }, (_, i) => [i]);
  const order = shuffle ? [...new Random(seed, 'folds').shuffled(n)] : [...Array(n).keys()];
  return Array.from({ length: folds }, (_, v) =>
    order.slice(Math.floor((v * n) / folds), Math.floor(((v + 1) * n) / folds)),
  );
}

function testModel(
  losses: number[][],
  r: number,
  folds: number[][],
  foldOf: number[],
  options: OracleOptions,
): OracleAnswer {
  const { lambdaConstant = 2.5, lambdaGrowth = 2, stabilitySamples = 100, seed = 0 } = options;
  const n = losses.length;
  const { stabilityThreshold = folds.length < n ? 0.04 : 0.08 } = options;
  const { rivals, D } = differences(losses, r, options.standardize ?? true);
  if (D.every((row) => row.every((value) => value === 0)))
    return { statistic: null, lambda: null, lambdaCapped: false, weights: new Map() };
  const total = sumOfRows(D, [...D.keys()]);
  const m = total.map((sum) => sum / n);
  const foldSums = folds.map((fold) => (fold.length === 1 ? D[fold[0]] : sumOfRows(D, fold)));
  const [first, second, nothing] = [m.slice(), m.slice(), m.map(() => 0)];

  /** The weights without row j's fold, and perhaps without one more row. */
  const weightsWithout = (out: Vector, lambda: number, j: number, more?: number): Vector => {
    const [fold, extra] = [foldSums[foldOf[j]], more === undefined ? nothing : D[more]];
    const left = n - folds[foldOf[j]].length - (more === undefined ? 0 : 1);
    for (let s = 0; s < out.length; s++) out[s] = (total[s] - fold[s] - extra[s]) / left;
    return softmax(out, lambda);
  };
  const weighted = (lambda: number, j: number): number => dot(weightsWithout(first, lambda, j), D[j]);
  const leader = m.indexOf(largest(m));
  const unit = sd(Float64Array.from(D, (row) => row[leader])) || 1;
  const varying = (y: Vector): number => (sd(y) > 1e-10 * Math.max(unit, Math.abs(mean(y))) ? sd(y) : 0);

  const isStable = (lambda: number, step: number): boolean => {
    const drawn = new Random(seed, 'stability', step).distinct(Math.min(stabilitySamples, n), n);
    const y: number[] = [];
    let squares = 0;
    for (const [place, j] of drawn.entries()) {
      const next: number[] = [];
      for (let ahead = 1; ahead < drawn.length && next.length < 2; ahead++) {
        const row = drawn[(place + ahead) % drawn.length];
        if (foldOf[row] !== foldOf[j]) next.push(row);
      }
      if (next.length < 2) continue;
      y.push(weighted(lambda, j));
      weightsWithout(first, lambda, j, next[1]);
      weightsWithout(second, lambda, j, next[0]);
      let change = 0;
      for (let s = 0; s < m.length; s++) change += (first[s] - second[s]) * (D[j][s] - m[s]);
      squares += change * change;
    }
    return (n * squares) / y.length < stabilityThreshold * varying(Float64Array.from(y)) ** 2;
  };

  const { lambda: wanted = 'auto' } = options;
  const hardSd = (): number => varying(Float64Array.from(D, (_, i) => weighted(Infinity, i))) || 1;
  let lambda = typeof wanted === 'number' ? wanted : Math.sqrt(n) / (lambdaConstant * hardSd());
  for (
    let step = 1;
    wanted === 'auto' && lambdaGrowth * lambda < n ** 5 && isStable(lambdaGrowth * lambda, step);
    step++
  ) {
    lambda *= lambdaGrowth;
  }

  const y = new Float64Array(n);
  const average = new Float64Array(m.length);
  for (let i = 0; i < n; i++) {
    y[i] = weighted(lambda, i);
    for (let s = 0; s < m.length; s++) average[s] += first[s];
  }
  const foldVariance = (fold: number[]): number => varying(Float64Array.from(fold, (i) => y[i])) ** 2;
  const spread =
    options.variance === 'within-fold' ? Math.sqrt(mean(Float64Array.from(folds, foldVariance))) : varying(y);
  return {
    statistic: spread > 0 ? (Math.sqrt(n) * mean(y)) / spread : null,
    lambda,
    lambdaCapped: wanted === 'auto' && lambdaGrowth * lambda >= n ** 5,
    weights: new Map(rivals.map((rival, s) => [rival, average[s] / n])),
    y,
  };
}

/** `losses` has a row per sample. A model that loses by a constant is left to the tests of that rule. */
export function scalarSoftmin(
  losses: number[][],
  options: OracleOptions = {},
  models = [...losses[0].keys()],
): OracleAnswer[] {
  const folds = cut(losses.length, options);
  const foldOf = Array<number>(losses.length);
  for (const [v, fold] of folds.entries()) for (const i of fold) foldOf[i] = v;
  return models.map((r) => testModel(losses, r, folds, foldOf, options));
}
