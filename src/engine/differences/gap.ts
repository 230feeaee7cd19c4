import { type DistinctModels, gapOf, lossesOf } from './distinct-models.js';

/** A model's row-by-row difference from the model with the best mean. */
export interface GapProfile {
  sd: number;
  /** Roughly how many rows carry the variance: a third of them for normal data, 1 when one row has it all. */
  effectiveRows: number;
  /** The correlation of neighbouring rows, and that in units of its own standard error. */
  lagCorrelation: number;
  lagScore: number;
}

const CONSTANT: GapProfile = { sd: 0, effectiveRows: 0, lagCorrelation: 0, lagScore: 0 };

export function profileGap(distinct: DistinctModels, model: number, best: number): GapProfile {
  const [own, other] = [lossesOf(distinct, model), lossesOf(distinct, best)];
  const centre = distinct.sign * gapOf(distinct, model, best);
  const unit = distinct.sds[model] + distinct.sds[best];
  if (model === best || !(unit > 1e-300)) return CONSTANT;
  const inverse = 1 / unit;
  let squares = 0;
  let fourths = 0;
  let products = 0;
  let productSquares = 0;
  let previous = 0;
  for (let row = 0; row < own.length; row++) {
    const deviation = (own[row] - other[row] - centre) * inverse;
    const square = deviation * deviation;
    const product = deviation * previous;
    squares += square;
    fourths += square * square;
    products += product;
    productSquares += product * product;
    previous = deviation;
  }
  const sd = unit * Math.sqrt(squares / (own.length - 1));
  if (productSquares === 0 || sd <= 4 * Number.EPSILON * distinct.magnitudes[model]) return { ...CONSTANT, sd };
  return {
    sd,
    effectiveRows: (squares * squares) / fourths,
    lagCorrelation: products / squares,
    lagScore: products / Math.sqrt(productSquares),
  };
}
