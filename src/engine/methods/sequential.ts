import { checkRaceRequest } from '../sequential/options.js';
import type { Offer } from './shared/method.js';
import { checkPairsFit } from './shared/resampling.js';
import { softminCalibrated } from './softmin-calibrated.js';

/** The paper's exponential weighting as a bet on each row in turn. sequential/ has its procedure. */
export const sequential: Offer = {
  summary: 'A race: takes the rows in order, and drops each model as soon as it is beaten. Safe to look at any time.',
  assumptions: [
    'The rows come in random order from one population, and no model was fitted on them.',
    'Every value that a model could have lies in valueRange.',
  ],
  basis: 'exact',
  traits: {
    procedure: 'race',
    leastSamples: 1,
    needsCompleteRows: false,
    testsModelsApart: false,
    takesClusters: false,
    givesBounds: false,
    checkRequest: checkRaceRequest,
  },
  defaults: { valueRange: [0, 1] },
  optional: ['plannedSamples'],
  simultaneous: 'never',
  check: (_options, shape) => checkPairsFit(shape, 'sequential'),
  work: (shape, options) =>
    (shape.samples + 100) * shape.models ** 2 + (options.plannedSamples ? softminCalibrated.work(shape, options) : 0),
};
