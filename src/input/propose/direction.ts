import { quote } from '../../wording.js';
import type { Finished } from '../build/finish.js';
import type { Context } from '../context.js';
import { baseName } from '../files/names.js';
import type { Part, Plan } from '../plan.js';
import { distinctNames, textOf } from '../tables/table.js';
import { isPassFail } from '../tables/yes-no.js';
import type { Declaration } from '../tools/tool.js';
import { Unsettled } from '../unsettled.js';
import {
  isLossName,
  isMeritName,
  isPlainValueName,
  isQuantityName,
  isScoreName,
  mayBeMeritName,
  normalize,
} from './names.js';
import { type Scope, settle } from './scope.js';

type Objective = Plan['objective'];

export const WHICH_WAY = 'Set objective=max if higher is better, or objective=min if lower is.';

/** Words that a file of losses may have in its name, and still be named after nothing else. */
const FILLER = /^(test|val|valid|validation|eval|results?|per|samples?|matrix|models?|all|\d+)$/;

/** The question of the direction. `evidence` is how surely the files point to "higher is better". */
export class DirectionNeeded extends Unsettled {
  constructor(
    cause: string,
    readonly evidence: 'strong' | 'weak' | 'none',
  ) {
    const mends = [{ objective: 'max' as const }, { objective: 'min' as const }];
    const place = { option: 'objective', choices: ['max', 'min'] };
    super('objective-needed', `${cause} ${WHICH_WAY}`, place, evidence === 'none' ? mends.reverse() : mends);
  }
}

/** What the values are called, for certain: by a column such as "metric", by their own, or by a header above them. */
function namesOfValues({ layout, parts }: Pick<Plan, 'layout' | 'parts'>): string[] {
  const namesIn = ({ table, values, quantity }: Part): string[] => {
    const said = [quantity && table.rows > 0 ? textOf(quantity, 0) : '', table.title ?? ''].filter(
      (name) => name && isQuantityName(name),
    );
    return said.length > 0 || layout !== 'long' ? said : [values[0].name];
  };
  return [...new Set(parts.flatMap(namesIn))];
}

/** The words that all of these names have. */
function sharedWords(names: string[]): string {
  const [first = [], ...rest] = names.map((name) => normalize(name).split('_'));
  return names.length < 2 ? '' : first.filter((word) => rest.every((words) => words.includes(word))).join('_');
}

/** The name that speaks for "higher is better", and whether it leaves little doubt. A "score" may be either. */
function meritName(plan: Pick<Plan, 'layout' | 'parts'>): { name: string; isSure: boolean } | undefined {
  const { layout, parts } = plan;
  const found = (name?: string, isSure = mayBeMeritName(name ?? '')) =>
    name === undefined ? undefined : { name, isSure };
  const called = namesOfValues(plan);
  const columns = distinctNames(parts.flatMap(({ values }) => values));
  // "rank_score" is no plain value of the metric that another column names.
  const own = layout === 'long' ? columns.filter((name) => !isPlainValueName(name) && isScoreName(name)) : [];
  const said = [...called, ...own].find((name) => isScoreName(name) || mayBeMeritName(name));
  if (said !== undefined || called.some(isLossName)) return found(said);
  const rows = parts.flatMap(({ names = [] }) => names);
  for (const names of { long: [], battles: [], wide: [columns], transposed: [columns, rows] }[layout]) {
    const scores = names.filter(isScoreName);
    if (2 * scores.length > names.length) return found(scores[0]);
    // "top1" and "top5" may be models, but "a_psnr" and "b_psnr" are not without their "psnr".
    if (mayBeMeritName(sharedWords(names))) return found(names[0]);
    if (names === columns && isLossName(sharedWords(names))) return undefined;
  }
  const isTitle = (name: string): boolean =>
    isMeritName(name) || (mayBeMeritName(name) && /^[^_]*[^_s]$/.test(normalize(name)));
  const titles = parts.map(({ table: { file = '', sheet = '' } }) => [sheet, baseName(file)].find(isTitle));
  // In a longer title the word may be the name of a contest.
  const isAtEnd = mayBeMeritName(
    normalize(titles[0] ?? '')
      .split('_')
      .at(-1) ?? '',
  );
  return titles.every(Boolean) ? found(titles[0], isAtEnd) : undefined;
}

function isNamedAsLoss(plan: Pick<Plan, 'layout' | 'parts'>): boolean {
  const { layout, parts } = plan;
  // scikit-learn's scorers negate a loss, and people keep its name.
  const start = parts[0].values[0]?.numbers.subarray(0, 100) ?? new Float64Array();
  if (start.some((value) => value < 0) && !start.some((value) => value > 0)) return false;
  const called = namesOfValues(plan);
  if (called.length > 0 && called.every(isLossName)) return true;
  if (layout !== 'long' && isLossName(sharedWords(distinctNames(parts.flatMap(({ values }) => values))))) return true;
  // Models may be named after what they were trained on, but hardly all after one metric.
  const shared = sharedWords(parts.map(({ table }) => baseName(table.file ?? '')));
  if (isLossName(shared) && !/loss/.test(shared)) return true;
  const isTitle = (name: string): boolean =>
    isLossName(name) &&
    normalize(name)
      .split('_')
      .every((word) => isLossName(word) || FILLER.test(word));
  return parts.every(({ table: { file = '', sheet = '' } }) => [sheet, baseName(file)].some(isTitle));
}

function question(plan: Pick<Plan, 'layout' | 'parts'>): DirectionNeeded | undefined {
  const merit = meritName(plan);
  if (merit)
    return new DirectionNeeded(`The name ${quote(merit.name)} suggests a score.`, merit.isSure ? 'strong' : 'weak');
  const verdicts = plan.parts.flatMap(({ values }) => values).find(isPassFail);
  return (
    verdicts &&
    new DirectionNeeded(
      `Column ${quote(verdicts.name)} holds verdicts, read as 1 for a pass and 0 for a fail.`,
      'strong',
    )
  );
}

/** Whether lower or higher is better. Minimizing a score would crown the worst model, so any sign of one is asked about. */
export function chooseDirection(
  plan: Pick<Plan, 'layout' | 'parts'>,
  { objective: declared }: Declaration,
  scope: Scope,
): Objective {
  const { objective: given, loss, metric } = scope.given;
  if (metric || plan.layout === 'battles') {
    // Not as given, so that a request gives the same bytes when it is sent again with the options in its result.
    scope.sources.objective = 'declared';
    return 'max';
  }
  settle(scope, 'objective', loss ? 'given' : 'declared');
  const isRequest = plan.parts.every(({ table }) => table.request);
  // So that a request of losses gives the same bytes when it is sent again with the options in its result.
  if (isRequest && given === 'min') scope.sources.objective = 'declared';
  if (given && typeof declared === 'string' && given !== declared && !loss) {
    const best = declared === 'max' ? 'highest' : 'lowest';
    const message = `objective=${given} was followed, but by the tool that wrote these files the best model has the ${best} values.`;
    scope.warnings.push({ code: 'contrary-objective', message });
  }
  if (given || typeof declared === 'string') return given ?? (declared as Objective);
  if (loss) return 'min';
  const asked = declared ? new DirectionNeeded(declared.unknown, 'weak') : question(plan);
  if (asked) {
    scope.objections.push(asked);
    delete scope.sources.objective;
    return undefined;
  }
  if (!isRequest) scope.sources.objective = isNamedAsLoss(plan) ? 'named' : 'assumed';
  return 'min';
}

/** Goes first among the warnings, since every verdict hangs on it. */
export function warnOfAssumedDirection({ matrix, ranking }: Finished, context: Context): void {
  const [lowest, highest] = (['min', 'max'] as const).map((objective) =>
    quote(matrix.models[ranking(objective)[0]] ?? ''),
  );
  const cause = `If lower is better, ${lowest} has the best mean; if higher is, ${highest} has. Nothing in the files says which`;
  context.warnings.unshift({ code: 'assumed-objective', message: `${cause}, so lower was assumed. ${WHICH_WAY}` });
  context.doubts.push(new DirectionNeeded(`${cause}.`, 'none'));
}
