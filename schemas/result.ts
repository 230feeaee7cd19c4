import type { Static, TSchema } from 'typebox';
import * as Type from 'typebox';
import { InputSummary } from './input.js';
import { Options } from './options.js';

function nullable<Schema extends TSchema>(schema: Schema, description: string) {
  return Type.Union([schema, Type.Null()], { description });
}

export const Basis = Type.Enum(['asymptotic', 'heuristic', 'empirical', 'assumed', 'none', 'exact'], {
  type: 'string',
  description:
    'What the level rests on: a large-sample theorem, a rule of thumb, simulations, a known sigma with ' +
    'independent models, nothing, or a theorem for any number of samples.',
});
export type Basis = Static<typeof Basis>;

export const Coverage = Type.Enum(['marginal', 'simultaneous'], {
  type: 'string',
  description: 'Whether the level holds for each best model, or for all best models at once.',
});
export type Coverage = Static<typeof Coverage>;

export const Guarantee = Type.Object({
  coverage: Coverage,
  level: Type.Number({ description: '1 - alpha.' }),
  basis: Basis,
});
export type Guarantee = Static<typeof Guarantee>;

export const Warning = Type.Object({
  code: Type.String({ description: 'Stable; for programs.' }),
  message: Type.String({ description: 'For people.' }),
});
export type Warning = Static<typeof Warning>;

const VersusBaseline = Type.Object(
  {
    difference: Type.Number({
      description: "This model's mean less the baseline's, signed so that positive is worse.",
    }),
    atLeast: nullable(Type.Number(), 'A one-sided lower bound on the true difference, or null as for gapAtMost.'),
    atMost: nullable(Type.Number(), 'A one-sided upper bound on it.'),
    verdict: Type.Enum(['better', 'worse', 'within-margin', 'unknown'], {
      type: 'string',
      description: 'What has been shown. worse is by more than the margin, or than 0 without one.',
    }),
  },
  { description: 'With a baseline, for each other model.' },
);

// Fields that every new result has are optional where results stored by the first release lack them.
export const ModelResult = Type.Object({
  name: Type.String(),
  index: Type.Integer({ description: 'The position among the models read, from 0.' }),
  included: Type.Boolean({ description: 'Whether this model could be the best.' }),
  mean: Type.Number({ description: 'Or the score or rating that `measure` names.' }),
  standardError: Type.Number(),
  gap: Type.Number({ description: 'The distance from the best mean; never negative.' }),
  gapStandardError: Type.Number({ description: 'The paired standard error of the gap.' }),
  statistic: nullable(Type.Number(), 'Larger is more evidence against this model. null when none can be formed.'),
  pValue: nullable(Type.Number(), 'For "this model is the best". null for a method that has none.'),
  lambda: nullable(Type.Number(), 'The weighting parameter used. null when there is none.'),
  lambdaCapped: Type.Boolean({ description: 'Whether the ceiling of n^5 ended the search for lambda.' }),
  duplicateOf: nullable(Type.String(), 'The first model with the very same values.'),
  rivals: Type.Array(Type.Object({ name: Type.String(), weight: Type.Number() }), {
    description: 'Up to three rivals that the test leaned on, heaviest first.',
  }),
  rankInterval: Type.Optional(
    Type.Array(Type.Integer(), {
      minItems: 2,
      maxItems: 2,
      description: 'From method rank: the best and worst plausible rank, 1 being the best.',
    }),
  ),
  gapAtLeast: Type.Optional(
    nullable(
      Type.Number(),
      'A one-sided lower bound on the true distance from the best model: above 0 exactly when this one is ruled out. null for a method that has none.',
    ),
  ),
  gapAtMost: Type.Optional(
    nullable(
      Type.Number(),
      'A one-sided upper bound on it. null where none can be given, as when a rival differs on under five samples that are not 0/1.',
    ),
  ),
  withinMargin: Type.Optional(
    Type.Enum(['yes', 'no', 'unknown'], {
      type: 'string',
      description: 'With a margin: whether the model is shown to be within it of the best, or further behind.',
    }),
  ),
  versusBaseline: Type.Optional(VersusBaseline),
  excludedAt: Type.Optional(
    nullable(
      Type.Integer(),
      'In a race: the number of rows after which it was out. Its means are over those. null while it is in.',
    ),
  ),
  evidence: Type.Optional(
    Type.Array(Type.Array(Type.Number(), { minItems: 2, maxItems: 2 }), {
      description: 'In a race: some numbers of rows, each with the wealth then of the bet against this model.',
    }),
  ),
  samples: Type.Optional(
    Type.Integer({ description: 'Under missing=adjust, the samples that it has. For battles, those that it fought.' }),
  ),
  cost: Type.Optional(Type.Number({ description: 'From costs or costColumn.' })),
});
export type ModelResult = Static<typeof ModelResult>;

export const Recommendation = Type.Object({
  model: Type.String(),
  cost: Type.Number(),
  gapAtMost: Type.Number({ description: "Wider than the model's own, as it allows for the choice among the models." }),
});
export type Recommendation = Static<typeof Recommendation>;

const recommendation = Type.Optional(
  nullable(
    Recommendation,
    'With costs and a margin: the cheapest model that is shown to be within it of the best. null when none is.',
  ),
);
const confidenceSet = Type.Array(Type.String(), { description: 'The models that could be the best, best mean first.' });
const empiricalBest = Type.String({ description: 'The model with the best mean, candidate or not.' });
const clusterCount = Type.Optional(Type.Integer({ description: 'With clusters: how many have any weight.' }));
const pValueCutoff = Type.Optional(
  Type.Number({ description: 'With an adjustment: the p-value that a model must exceed, in place of alpha.' }),
);
const detectableGap = Type.Optional(
  nullable(
    Type.Number(),
    'The gap that this many samples rule out about 80% of the time. null without a spread to judge by.',
  ),
);
const samplesNeeded = Type.Optional(
  nullable(
    Type.Integer(),
    'With a margin: the samples in all, or clusters, that rule out a gap of one margin about 80% of the time.',
  ),
);
const models = Type.Array(ModelResult, { description: 'The candidates, in input order.' });

export const GroupResult = Type.Object(
  {
    name: Type.String(),
    samples: Type.Integer(),
    skipped: Type.Optional(Type.String({ description: 'Why it has no answer. The fields below are then absent.' })),
    confidenceSet: Type.Optional(confidenceSet),
    empiricalBest: Type.Optional(empiricalBest),
    clusterCount,
    pValueCutoff,
    detectableGap,
    samplesNeeded,
    recommendation,
    models: Type.Optional(models),
    warnings: Type.Optional(Type.Array(Warning)),
  },
  { description: "The answer for one group's samples alone." },
);
export type GroupResult = Static<typeof GroupResult>;

const RaceSummary = Type.Object(
  {
    samplesUsed: Type.Integer({ description: 'The leading rows that the answer covers.' }),
    evaluations: Type.Integer({ description: 'The values that it used.' }),
    finished: Type.Boolean({ description: 'Whether one model is left, or plannedSamples is reached.' }),
    next: Type.Array(Type.String(), { description: 'The models whose value on the next row it waits for.' }),
  },
  { description: 'From method sequential.' },
);

export const Result = Type.Object({
  confidenceSet,
  empiricalBest,
  samples: Type.Integer(),
  clusterCount,
  modelCount: Type.Integer({ description: 'How many models were compared, candidates or not.' }),
  guarantee: Guarantee,
  measure: Type.Optional(
    Type.String({ description: 'For people: what the means measure, unless they are plain averages of the values.' }),
  ),
  zeroOne: Type.Optional(
    Type.Boolean({ description: 'true when every value is 0 or 1. Reports then give gaps in points: hundredths.' }),
  ),
  pValueCutoff,
  detectableGap,
  samplesNeeded,
  recommendation,
  race: Type.Optional(RaceSummary),
  models,
  groups: Type.Optional(
    Type.Array(GroupResult, { description: 'In input order. The level holds for each group, not for all at once.' }),
  ),
  options: Type.Object(Options.properties, {
    description: 'Every resolved option. Sent again with the same data, they give this answer.',
  }),
  input: InputSummary,
  warnings: Type.Array(Warning, { description: 'What weakens the answer, and what was dropped or guessed.' }),
  version: Type.String(),
});
export type Result = Static<typeof Result>;
