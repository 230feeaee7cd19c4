import type { Static, TNumber } from 'typebox';
import * as Type from 'typebox';

// Defaults are stated in words, not with the `default` keyword. Swagger UI and generated clients send a `default`
// as if the user had chosen it, and an option that the method does not use is refused.

function names(description: string) {
  return Type.Union([Type.Array(Type.String({ minLength: 1 }), { minItems: 1 }), Type.String({ minLength: 1 })], {
    description,
  });
}

function choice<const Values extends string[]>(values: readonly [...Values], description: string) {
  return Type.Enum(values, { type: 'string', description });
}

function twoNumbers(item: TNumber, description: string) {
  return Type.Union([Type.Array(item, { minItems: 2, maxItems: 2 }), Type.String({ minLength: 1 })], { description });
}

export const MethodName = choice(
  [
    'softmin',
    'softmin-calibrated',
    'bonferroni',
    'rank',
    'mcs',
    'gupta',
    'futschik',
    'split',
    'hardmin',
    'nonsplit',
    'sequential',
  ],
  "How models are tested. softmin-calibrated keeps closer to its level and needs no seed. Default: the paper's softmin, unless the operator has set another.",
);
export type MethodName = Static<typeof MethodName>;

export const MetricName = choice(
  ['auc', 'f1', 'macro-f1', 'balanced-accuracy', 'mcc'],
  'Compare predictions of truthColumn by this score. auc takes any scores, and the others take classes.',
);
export type MetricName = Static<typeof MetricName>;

/** The options that say which test to run. */
const TestOptions = Type.Partial(
  Type.Object({
    objective: choice(['min', 'max'], 'Whether lower (losses) or higher (scores) is better. Default: min.'),
    method: MethodName,
    alpha: Type.Number({
      exclusiveMinimum: 0,
      exclusiveMaximum: 1,
      description: 'The accepted chance of excluding a best model. Default: 0.05.',
    }),
    candidates: names('Report only these models, each still tested against all. Default: every model.'),
    coverage: choice(
      ['marginal', 'simultaneous'],
      'Cover each best model, or all best models at once. Default: marginal (simultaneous for mcs).',
    ),
    adjustment: choice(
      ['two-step', 'holm', 'bonferroni'],
      'How per-model p-values give simultaneous coverage. Default: two-step.',
    ),
    seed: Type.Integer({
      minimum: 0,
      maximum: Number.MAX_SAFE_INTEGER,
      description: 'Fixes every random draw. Default: 0.',
    }),
  }),
);

/** Those of the methods but softmin. */
const OtherMethodOptions = Type.Partial(
  Type.Object({
    resamples: Type.Integer({
      minimum: 20,
      maximum: 1_000_000,
      description: 'Random draws behind the critical values of rank and mcs. Default: 1000.',
    }),
    mcsStatistic: choice(['max', 'range'], 'The statistic of mcs. Default: max.'),
    blockLength: Type.Number({
      minimum: 1,
      description: 'For mcs on a time series: the mean length of resampled blocks. Default: single samples.',
    }),
    sigma: Type.Number({
      exclusiveMinimum: 0,
      description: "The known standard deviation of every model's loss. Required by gupta and futschik.",
    }),
    valueRange: twoNumbers(
      Type.Number(),
      'For sequential: the least and the greatest value that any model could have. Default: 0,1.',
    ),
    plannedSamples: Type.Integer({
      minimum: 3,
      maximum: Number.MAX_SAFE_INTEGER,
      description:
        'For sequential: the row at which the race ends with a sharper test. Fix it beforehand. Default: no end.',
    }),
  }),
);

/** Those of softmin and its ablations. */
const TuningOptions = Type.Partial(
  Type.Object({
    lambda: Type.Union([Type.Enum(['auto', 'initial'], { type: 'string' }), Type.Number({ minimum: 0 })], {
      description: 'How sharply the weights favour the strongest rivals: auto, initial or a number. Default: auto.',
    }),
    folds: Type.Union([Type.Enum(['loo'], { type: 'string' }), Type.Integer({ minimum: 2 })], {
      description: 'loo for leave-one-out, or a number of folds from 2 to the number of samples. Default: loo.',
    }),
    shuffle: Type.Boolean({ description: 'Shuffle the samples before cutting folds. Default: true.' }),
    variance: choice(['pooled', 'within-fold'], 'The variance estimator; within-fold needs folds. Default: pooled.'),
    standardize: Type.Boolean({ description: 'Divide each difference by its standard deviation. Default: true.' }),
    lambdaConstant: Type.Number({
      minimum: 1e-6,
      maximum: 1e6,
      description: 'The search for lambda starts at sqrt(n) / (lambdaConstant sd). Default: 2.5.',
    }),
    lambdaGrowth: Type.Number({
      minimum: 1.1,
      maximum: 1e6,
      description: 'What each step of the search multiplies lambda by. Default: 2.',
    }),
    stabilityThreshold: Type.Number({
      exclusiveMinimum: 0,
      description: 'How much instability the search accepts. Default: 0.08, or 0.04 with a number of folds.',
    }),
    stabilitySamples: Type.Integer({
      minimum: 3,
      maximum: 10_000,
      description: 'Samples drawn for each stability check. Default: 100.',
    }),
  }),
);

export const MethodOptions = Type.Object({
  ...TestOptions.properties,
  ...OtherMethodOptions.properties,
  ...TuningOptions.properties,
});
export type MethodOptions = Static<typeof MethodOptions>;

/** The options that say what a model is held against, to tell whether it is good enough. */
const DecisionOptions = Type.Partial(
  Type.Object({
    margin: Type.Number({
      minimum: 0,
      description: 'The gap that does not matter, in the units of the means: 0.01 is one point of accuracy.',
    }),
    baseline: Type.String({
      minLength: 1,
      description:
        'The model that each other one is compared with. transform=log-ratio and missing=baseline use it too.',
    }),
    costs: Type.Union([Type.Record(Type.String(), Type.Number({ minimum: 0 })), ...names('').anyOf], {
      description:
        'What each model costs, in any unit, as small=0.1,large=0.7. With a margin, the cheapest that is good enough is recommended.',
    }),
    costColumn: Type.String({
      minLength: 1,
      description:
        "In place of costs: the column that is averaged over each model's rows. In a log: cost, tokens or latency.",
    }),
  }),
);

/** The options that say how to read the files. */
export const InputOptions = Type.Partial(
  Type.Object({
    modelColumn: names('In a long table, the column or columns that name the model. For battles, the two sides.'),
    sampleColumn: names('The column or columns that identify a sample.'),
    valueColumn: Type.String({
      minLength: 1,
      description: 'In a long table or a log, the column with the values. For battles, the outcome.',
    }),
    layout: choice(
      ['auto', 'wide', 'long', 'transposed', 'battles'],
      'A column per model (wide), or a row per value (long), per model (transposed) or per comparison of two (battles). Default: auto.',
    ),
    columns: names('The columns that are models. Default: all but ids and dates.'),
    ignoreColumns: names('Columns that are not models.'),
    where: names('Keep only the rows that match, as column=value or column!=value.'),
    filePattern: Type.String({
      minLength: 1,
      description:
        'Which files to read, and what their paths say, such as {model}/fold_*/summary.json. Each {name} makes a column, and ** spans folders. Default: all that hold results.',
    }),
    records: Type.String({
      minLength: 1,
      description:
        'In nested JSON, the path to the records, such as runs.{model}.cases.* or *.returns.-1. Default: the only likely one.',
    }),
    columnPattern: Type.String({
      minLength: 1,
      description:
        'Which columns hold values, and what their names say, such as {model}_score. They are stacked into the column value.',
    }),
    valueMap: names('The number for each word among the values, as OK=1,DIFF=0. null stands for the missing cells.'),
    missing: choice(
      ['error', 'drop-samples', 'drop-models', 'fill', 'baseline', 'adjust'],
      'What to do about missing values. adjust uses all that there are, and assumes that the holes are by chance. Default: error.',
    ),
    fillValue: Type.Number({ description: 'The value that missing=fill puts in.' }),
    repeats: choice(['error', 'mean'], 'What to do with several values for one model and sample. Default: error.'),
    truthColumn: Type.String({ minLength: 1, description: 'The column with the true values that the models predict.' }),
    loss: choice(
      ['squared', 'absolute', 'zero-one', 'log'],
      'Turns predictions of truthColumn, or signed errors without it, into losses.',
    ),
    metric: MetricName,
    positiveClass: Type.Union([Type.String({ minLength: 1 }), Type.Number(), Type.Boolean()], {
      description: 'The class that auc and f1 look for. Default: 1, true or yes, beside 0, -1, false or no.',
    }),
    sheet: Type.String({ minLength: 1, description: 'The sheet of a workbook to read.' }),
    delimiter: Type.String({
      minLength: 1,
      description:
        'What separates the fields of a text file: one character, tab or space. Default: told from the content.',
    }),
    encoding: Type.String({
      minLength: 1,
      description:
        "How a text file or an archive's names are encoded, such as gbk, shift_jis or windows-1251. Default: told from the content.",
    }),
    header: Type.Boolean({ description: 'Whether the first row names the columns. Default: told from the content.' }),
    decimalMark: choice(['point', 'comma'], 'What marks decimals in a text file. Default: told from the content.'),
    strict: Type.Boolean({
      description: 'Refuse whatever would be assumed in reading, instead of warning. Default: false.',
    }),
  }),
);
export type InputOptions = Static<typeof InputOptions>;

/** The options that say how the benchmark is built, and on what scale it is compared. */
const BenchmarkOptions = Type.Partial(
  Type.Object({
    clusterColumn: Type.String({
      minLength: 1,
      description: 'The column that says which samples belong together, as the questions on one passage do.',
    }),
    weightColumn: Type.String({ minLength: 1, description: 'The column that says how much each sample counts.' }),
    groupColumn: Type.String({
      minLength: 1,
      description: 'The column with the fixed parts of the benchmark, such as tasks. Each gets a set of its own.',
    }),
    average: choice(['samples', 'groups'], 'What counts equally in the overall answer. Default: samples.'),
    transform: choice(
      ['log', 'log-ratio', 'rank'],
      "Compare logarithms, logarithms of the ratio to the baseline, or each sample's ranks. Default: the values.",
    ),
    clip: twoNumbers(
      Type.Number({ exclusiveMinimum: 0 }),
      'The least and the greatest ratio under transform=log-ratio, such as 0.01,100. Default: none.',
    ),
  }),
);

/** Every list of the options, in help, on the page and in the docs, has them in this order. */
export const TOPICS = {
  test: { title: 'The test', schema: TestOptions },
  decision: { title: 'Good enough, and which to ship', schema: DecisionOptions },
  input: { title: 'Reading and scoring the files', schema: InputOptions },
  benchmark: { title: 'Clusters, tasks and scales', schema: BenchmarkOptions },
  methods: { title: 'Other methods', schema: OtherMethodOptions },
  tuning: { title: "The paper's tuning", schema: TuningOptions },
};

export const Options = Type.Object(
  {
    ...TestOptions.properties,
    ...DecisionOptions.properties,
    ...InputOptions.properties,
    ...BenchmarkOptions.properties,
    ...OtherMethodOptions.properties,
    ...TuningOptions.properties,
  },
  { additionalProperties: false },
);
export type Options = Static<typeof Options>;

type ListName =
  'candidates' | 'modelColumn' | 'sampleColumn' | 'columns' | 'ignoreColumns' | 'where' | 'valueMap' | 'costs';
type PairName = 'clip' | 'valueRange';

/** Options after checking: every list is an array. */
export type CheckedOptions = Omit<Options, ListName | PairName> & { [Name in ListName]?: string[] } & {
  [Name in PairName]?: number[];
};
