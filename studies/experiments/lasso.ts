// Section 6.3: which of 100 LASSO fits to one training set could predict best?
import * as Plot from '@observablehq/plot';
import { Random } from '../../src/engine/math/random.js';
import { colourBy, level, only } from '../draw.js';
import { matrixOf } from '../landscapes.js';
import { lassoPath } from '../lasso-path.js';
import { ask, type Study, score, verdicts } from '../study.js';

const TRUTH = Float64Array.from({ length: 300 }, (_, index) => Number(index < 10));
const NOISE = 2;
const TRAINING_SAMPLES = 160;

function draw(random: Random): { predictors: Float64Array; outcome: number } {
  const predictors = TRUTH.map(() => random.normal());
  return { predictors, outcome: predict(TRUTH, predictors) + NOISE * random.normal() };
}

function predict(coefficients: Float64Array, predictors: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < predictors.length; index++) sum += coefficients[index] * predictors[index];
  return sum;
}

function train(): Float64Array[] {
  const random = new Random(0, 'simulation');
  const training = Array.from({ length: TRAINING_SAMPLES }, () => draw(random));
  const columns = Array.from(TRUTH, (_, index) => Float64Array.from(training, ({ predictors }) => predictors[index]));
  return lassoPath(
    columns,
    Float64Array.from(training, ({ outcome }) => outcome),
  );
}

export const lasso: Study = {
  cells() {
    const fits = train();
    const risks = fits.map((fit) => fit.reduce((risk, value, index) => risk + (value - TRUTH[index]) ** 2, NOISE ** 2));
    return [40, 160].map((n) => ({
      setting: { n, best: risks.indexOf(Math.min(...risks)) + 1 },
      repeats: 1000,
      measure(random, seed) {
        const matrix = matrixOf(n, fits.length, (row) => {
          const { predictors, outcome } = draw(random);
          row.set(fits.map((fit) => (outcome - predict(fit, predictors)) ** 2));
        });
        const entries = (['softmin', 'softmin-calibrated', 'bonferroni', 'rank'] as const).map((method) => {
          const included = verdicts(ask(matrix, { method, seed }));
          const { bestExcluded, worseKept } = score(included, risks);
          const each = included.map((kept, fit) => [`excluded ${fit + 1}`, Number(!kept)]);
          return [method, { bestExcluded, worseKept, ...Object.fromEntries(each) }];
        });
        return Object.fromEntries(entries);
      },
    }));
  },

  figures(rows) {
    const points = rows.flatMap((row) => {
      const [name, fit] = String(row.measure).split(' ');
      return name === 'excluded' ? [{ ...row, fit: Number(fit) }] : [];
    });
    return {
      lasso: {
        height: 360,
        color: colourBy(rows, 'method'),
        x: { label: 'Fit, from the largest penalty to the smallest (the grey line marks the best)' },
        y: { label: 'Excluded', tickFormat: '.0%', domain: [0, 1] },
        fx: { label: null, tickFormat: (n: number) => `n = ${n}` },
        marks: [
          Plot.frame({ stroke: '#ccc' }),
          level(0.05),
          Plot.ruleX(only(rows, { measure: 'worseKept', method: 'rank' }), { x: 'best', fx: 'n', stroke: '#999' }),
          Plot.line(points, { x: 'fit', y: 'mean', fx: 'n', stroke: 'method' }),
        ],
      },
    };
  },
};
