import { expect, test } from 'vitest';
import { Random } from '../../src/engine/math/random.js';
import { confidenceSet } from '../../src/index.js';
import { mean } from '../oracle/scores.js';
import { holds, method, times } from '../scores/support.js';

/** From R's qt, on 99 degrees of freedom, at 0.05 over 1 to 5. */
const QUANTILES = [1.660391156, 1.984216952, 2.158161766, 2.276003475, 2.364605862];

function boundOf(losses, model, quantile) {
  const against = losses[0].map((_, rival) => {
    const differences = losses.map((row) => row[model] - row[rival]);
    const centre = mean(differences);
    return centre + quantile * Math.sqrt(mean(differences.map((one) => (one - centre) ** 2)) / 99);
  });
  return Math.max(...against);
}

test('the cheapest whose bound at alpha / k is within the margin is recommended, and of equals the better mean', async () => {
  const seen = new Set();
  await holds(150, (random) => {
    const losses = times(100, () => times(5, (model) => 0.1 * model + random.normal()));
    const [costs, margin] = [times(5, () => random.below(4)), 0.8 * random.uniform()];
    const coverage = random.below(3) ? 'marginal' : 'simultaneous';
    const { models, recommendation } = confidenceSet({ losses, costs: { ...costs }, margin, coverage, method });
    const shares = coverage === 'marginal' ? models.filter(({ withinMargin }) => withinMargin !== 'no').length : 4;
    const [expected = null] = times(5, (model) => ({
      model: String(model),
      cost: costs[model],
      gapAtMost: boundOf(losses, model, QUANTILES[shares - 1]),
    }))
      .filter(({ gapAtMost }) => gapAtMost <= margin)
      .sort((a, b) => a.cost - b.cost || models[a.model].mean - models[b.model].mean);
    expect(recommendation).toEqual(expected && { ...expected, gapAtMost: expect.closeTo(expected.gapAtMost, 8) });
    expect(models.map(({ cost }) => cost)).toEqual(costs);
    const naive = models.filter(({ withinMargin }) => withinMargin === 'yes').sort((a, b) => a.cost - b.cost)[0];
    seen.add(expected ? (naive.cost < expected.cost ? 'dearer than by its own bound' : 'some') : 'none');
  });
  expect(seen.size).toBe(3);
});

const random = new Random(1, 'simulation');
const losses = times(200, (row) => [0, row % 2 ? 0 : 5, 5].map((gap) => gap + random.normal()));
const request = { losses, models: ['large', 'medium', 'small'], costs: 'large=9,medium=3,small=1', method };

test('without a margin there are only costs, and each group has its own recommendation', () => {
  expect(confidenceSet(request)).not.toHaveProperty('recommendation');
  const { recommendation, groups } = confidenceSet({ ...request, margin: 1, groups: times(200, (row) => row % 2) });
  expect([recommendation, ...groups.map((group) => group.recommendation)].map(({ model }) => model)).toEqual([
    'large',
    'large',
    'medium',
  ]);
});

test('only candidates are recommended, and need a cost', () => {
  const some = { ...request, candidates: 'medium,small', costs: { medium: 3, small: 1 } };
  expect([1, 4].map((margin) => confidenceSet({ ...some, margin }).recommendation?.model)).toEqual([
    undefined,
    'medium',
  ]);
});

test('an object, a list and a text give the same bytes, as do the options of the result', () => {
  const result = confidenceSet({ ...request, margin: 1 });
  for (const costs of [
    { large: 9, medium: 3, small: 1 },
    '{"large": 9, "medium": 3, "small": 1}',
    result.options.costs,
  ])
    expect(JSON.stringify(confidenceSet({ ...request, ...result.options, costs }))).toBe(JSON.stringify(result));
});
