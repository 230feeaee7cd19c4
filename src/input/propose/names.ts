// What the name of a column suggests. Names are compared in lower case, with their words joined by "_".

/** Matches a whole name that is one of these patterns, which spaces separate. */
export function oneOf(patterns: string, suffix = ''): RegExp {
  return new RegExp(`^(${patterns.trim().split(/\s+/).join('|')})${suffix}$`);
}

/** Matches a name that has one of these among its words. */
function having(patterns: string): RegExp {
  return new RegExp(`(^|_)(${patterns.trim().split(/\s+/).join('|')})(_|$)`);
}

const NUMBERED = '(_?(id|idx|index|no|num|number|name|key))?';
const QUESTIONS = 'question problem doc document item example instance case test_case query';

const ROLES = {
  /** A row number that a program added. */
  index: oneOf(
    'unnamed_\\d+(_\\d+)? index(_level_\\d+)? level_\\d+ idx row(_?(id|n|no|num|number|names?|index))? no nr',
  ),
  model: oneOf(
    `model method algorithm algo system estimator classifier learner forecaster candidate provider agent llm solver
    approach variant checkpoint`,
    '(_?(name|id))?',
  ),
  /** Tells apart several values for one model and sample. */
  repeat: oneOf(
    'seed random_(seed|state) epoch run trial rep repeat repetition replicate replication attempt rollout',
    NUMBERED,
  ),
  fold: oneOf('(cv_)?fold split resample', NUMBERED),
  /** A family of samples, within which ids may start again. */
  group: oneOf('task subtask dataset data_set benchmark subject suite', '(_?(name|id))?'),
  id: oneOf(
    `${QUESTIONS} prompt sample observation obs record image patient series file test_(idx|index) [qu]id [ug]uid (\\w+_)?id`,
    NUMBERED,
  ),
  date: oneOf('ds cutoff year quarter month week day hour period time datetime (\\w+_)?(date|timestamp)'),
  /** Says which quantity a row holds. */
  kind: oneOf('metric measure filter scorer', '(_?name)?'),
  truth: oneOf(
    'y y_?(true|test|obs) true_?(y|value|label|class) (ground_?)?truth labels? targets? actuals? observed gold(_label)?',
  ),
  note: oneOf(
    'notes? comments? remarks? description name text input output answer response category type source horizon step',
  ),
};
export type Role = keyof typeof ROLES;

const ROLE_ENTRIES = Object.entries(ROLES) as [Role, RegExp][];

/** A question's id comes before "sample", which may count the answers to it, and that before any other id. */
const ID_RANKS = [
  oneOf(`${QUESTIONS} test unique series q`, '_?(id|idx|index)'),
  oneOf(QUESTIONS),
  /^sample/,
  /^id$/,
  /id$/,
  /^/,
];

const LOSS = having(`loss(es)? errors? err r?mse mae s?mape mase wape wql crps nll brier deviance regret wer perplexity
  cross_entropy logloss`);
const MERIT = having(`acc accuracy accuracies pass(ed|(_at)?_?(\\d+|k))? f1 correct(ness)? rewards? auc auroc precision
  recall bleu chrf rouge\\w* em exact_match success solved resolved wins? r2 ndcg mrr iou dice similarity
  (log_?)?likelihood loglik`);
/** Words for merit that are also the names of models and data sets, and so count only where values are named. */
const MAY_BE_MERIT =
  having(`ratings? grades? f1_?score f_?(score|measure) top_?\\d+ m_?ap\\d* bpref recip_rank ap\\d* psnr (ms_?)?ssim
  preference faithfulness relevanc[ey] helpfulness quality elo win_?rate meteor bert_?score bleurt comet cider mcc kappa
  auprc aupr roc_?auc hits? specificity sensitivity pearson spearman kendall corr(elation)? jaccard m_?io_?u mos stars
  utility fitness profit dsc`);
const MAY_BE_LOSS = having(`wis ae ape rps cer ter fid lpips rmsle nrmse w?rmsse ece bpb ppl wrong incorrect failed
  misclassified`);
/** Forecasters' scoring rules, which are penalties whatever their names say. */
const PENALTY = having('(interval|energy|variogram|quantile|pinball|winkler)_score');
/** These turn a loss into a gain. */
const REVERSAL = having('free no without skill improvement reduction gain inverse inv minus');
const COST_WORDS = `costs? price usd dollars? latency tokens? secs? seconds? ms duration runtime elapsed time memory
  params parameters flops calls`;
const COST = having(COST_WORDS);
const ONLY_COST = oneOf(
  `((total|avg|mean|n|num|api|input|output|prompt|completion|wall|run|train|test|fit|inference)_)*(${COST_WORDS.split(/\s+/).join('|')})`,
  '(_(s|sec|secs|seconds|ms|usd|mb|gb|used|count))?',
);
const SPREAD = oneOf(
  '(lo|hi|low|high|lower|upper|lb|ub|ci|std|sd|se|sem|stderr|stdev|var|ql?)(_?(bound|low|high|\\d+))*',
);
const PREDICTION = oneOf('(y_?)?(preds?|predictions?|predicted|forecast|hat|prob|proba|probability)');
const PLAIN_VALUE = oneOf(
  '((test|val|valid|eval)_)?(loss|value|score|error|accuracy|acc|correct|exact_match|reward|r?mse|mae)',
);
const SUMMARY = oneOf('(grand_)?totals? sum mean average avg overall median std sd stdev std_dev');

const LONGEST_NAME = 200;
const MOST_REMEMBERED = 20_000;

/** Each of thousands of names is asked about many times. */
function remembering<Found>(find: (name: string) => Found): (name: string) => Found {
  const known = new Map<string, Found>();
  return (name) => {
    if (name.length > LONGEST_NAME) return find(name.slice(0, LONGEST_NAME));
    if (known.size >= MOST_REMEMBERED) known.clear();
    if (!known.has(name)) known.set(name, find(name));
    return known.get(name) as Found;
  };
}

export const normalize = remembering((name): string =>
  name
    .replace(/([a-z])([A-Z])/g, '$1_$2')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, '_')
    .replace(/^_|_$/g, ''),
);

export const roleOf = remembering((name): Role | undefined => {
  if (['', '#', '№', '...1'].includes(name)) return 'index';
  const normal = normalize(name);
  return ROLE_ENTRIES.find(([, names]) => names.test(normal))?.[0];
});

export function rankOfId(name: string): number {
  return ID_RANKS.findIndex((names) => names.test(normalize(name)));
}

/** An id of a whole time series, whose samples are its dates. */
export function isSeriesId(name: string): boolean {
  return /^(unique_id|item_id|series(_?(id|name))?)$/.test(normalize(name));
}

/** Named like a measure of merit, such as accuracy, where higher is better. */
export function isMeritName(name: string): boolean {
  const normal = normalize(name);
  if (/(^|_)neg(ative)?_?log_?lik/.test(normal)) return false;
  // scikit-learn negates its losses to make them scores.
  return LOSS.test(normal) ? /(^|_)neg_/.test(normal) : MERIT.test(normal);
}

/** As `isMeritName`, for a name that is known to be that of a quantity. */
export function mayBeMeritName(name: string): boolean {
  const normal = normalize(name);
  return (
    /^(is_)?(ok|right)$/.test(normal) ||
    isMeritName(name) ||
    (MAY_BE_MERIT.test(normal) && !LOSS.test(normal) && !COST.test(normal))
  );
}

/** Named like a quantity of which less is better. */
export function isLossName(name: string): boolean {
  const normal = normalize(name);
  if (PENALTY.test(normal) || normal === 'rank') return true;
  if (isScoreName(name) || mayBeMeritName(name) || REVERSAL.test(normal)) return false;
  return (
    LOSS.test(normal) || MAY_BE_LOSS.test(normal) || ONLY_COST.test(normal) || /neg(ative)?_?log_?lik/.test(normal)
  );
}

/** Named as a cost, a time or a size and nothing else. */
export function isCostName(name: string): boolean {
  return ONLY_COST.test(normalize(name));
}

/** Named like an interval's bound or a spread, once the model's own name is taken off. */
export function isSpreadName(name: string): boolean {
  return SPREAD.test(normalize(name));
}

/** Named like any measured quantity. */
export function isQuantityName(name: string): boolean {
  return isValueName(name) || mayBeMeritName(name) || isLossName(name);
}

export function isScoreName(name: string): boolean {
  const normal = normalize(name);
  return isMeritName(name) || (/(^|_)scores?(_|$)/.test(normal) && !LOSS.test(normal) && !PENALTY.test(normal));
}

export function isPredictionName(name: string): boolean {
  return PREDICTION.test(normalize(name));
}

/** Named like the one column of values in a long table. */
export function isValueName(name: string): boolean {
  const normal = normalize(name);
  return (
    /^((metric_)?values?|val|result|metric|residual)$/.test(normal) ||
    LOSS.test(normal) ||
    PENALTY.test(normal) ||
    isScoreName(name)
  );
}

/** Named so like it that no model of a wide table would be: "loss", and not "forest_loss". */
export function isPlainValueName(name: string): boolean {
  return PLAIN_VALUE.test(normalize(name));
}

/** Named after a metric and nothing else, as the columns of a leaderboard are. */
export function isMetricName(name: string): boolean {
  return isPlainValueName(name) || (isValueName(name) && /^([a-z\d]+|pass_(at_)?\d+)$/.test(normalize(name)));
}

/** Named like a property of the sample: "is_hard". */
export function isFlagName(name: string): boolean {
  return /^(is|has|was|needs|in)_/.test(normalize(name));
}

/** Named like a row or a column that sums up the others. */
export function isSummaryName(name: string): boolean {
  return SUMMARY.test(normalize(name));
}

/** What names like "fold1", "fold2" have besides their numbers, if all have the same. */
export function stemOf(names: string[]): string | undefined {
  const stems = new Set(names.map((name) => (/\d/.test(name) ? normalize(name.replace(/\d+/g, '')) : undefined)));
  return stems.size === 1 ? [...stems][0] : undefined;
}

/** Numbered names with these stems are those of samples, or may be. */
export const SAMPLE_STEMS = {
  sure: /^(cv_)?(fold|split|sample|question|item|example|obs)(_|$)/,
  likely: /^(seed|run|trial|q|s|id|task|case|doc|problem)(_|$)/,
};

export function areSampleNames(names: string[]): boolean {
  const stem = stemOf(names) ?? '';
  return SAMPLE_STEMS.sure.test(stem) || SAMPLE_STEMS.likely.test(stem);
}

/** Named like runs of one thing: 0, 1, 2 or seed1, seed2. */
export function areRepeatNames(names: string[]): boolean {
  const stem = stemOf(names);
  const word = stem?.split('_').at(-1) ?? '';
  return names.length > 1 && stem !== undefined && (stem === '' || ['repeat', 'fold'].includes(roleOf(word) ?? ''));
}

/** Of a nested field such as "metadata.duration", the last part says what it is. */
export function lastPart(name: string): string {
  return name.replace(/.*\./, '');
}
