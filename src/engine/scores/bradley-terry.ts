// Strengths b, such that a model beats another with the chance 1 / (1 + exp(b[other] - b[model])).
import { Laplacian } from './laplacian.js';

const MOST_STEPS = 100;
/** Newton's method doubles the digits with each step, so after one this small the strengths are right to rounding. */
const LAST_STEP = 1e-8;
/** No difference of two strengths moves further than this without a look at the likelihood. */
const SAFE_STEP = 0.5;

export function chanceOf(lead: number): number {
  return 1 / (1 + Math.exp(-lead));
}

function logLikelihood(wins: Float64Array, strengths: Float64Array): number {
  const size = strengths.length;
  return wins.reduce(
    (sum, won, at) =>
      won > 0 ? sum + won * Math.log(chanceOf(strengths[Math.floor(at / size)] - strengths[at % size])) : sum,
    0,
  );
}

function derivatives(wins: Float64Array, strengths: Float64Array): { slope: Float64Array; hessian: Laplacian } {
  const size = strengths.length;
  const [slope, links] = [new Float64Array(size), new Float64Array(size * size)];
  for (let a = 0; a < size; a++) {
    for (let b = 0; b < a; b++) {
      const [won, lost] = [wins[a * size + b], wins[b * size + a]];
      if (won + lost === 0) continue;
      const [chance, against] = [chanceOf(strengths[a] - strengths[b]), chanceOf(strengths[b] - strengths[a])];
      slope[a] += won * against - lost * chance;
      slope[b] -= won * against - lost * chance;
      links[a * size + b] = (won + lost) * chance * against;
    }
  }
  return { slope, hessian: new Laplacian(links, size) };
}

/** `wins[a * size + b]` is what a won against b. The strengths sum to 0. */
export function fitStrengths(wins: Float64Array, size: number): { strengths: Float64Array; hessian: Laplacian } {
  let strengths: Float64Array = new Float64Array(size);
  for (let steps = 1; ; steps++) {
    const { slope, hessian } = derivatives(wins, strengths);
    const step = hessian.solve(slope);
    const span = Math.max(...step) - Math.min(...step);
    const moved = (share: number): Float64Array => strengths.map((strength, model) => strength + share * step[model]);
    const before = span > SAFE_STEP ? logLikelihood(wins, strengths) : 0;
    let share = 1;
    while (share * span > SAFE_STEP && !(logLikelihood(wins, moved(share)) >= before)) share /= 2;
    strengths = moved(share);
    if (span < LAST_STEP || steps === MOST_STEPS) return { strengths, hessian };
  }
}
