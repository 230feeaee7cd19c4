import { overallUnits } from '../../engine/design/design.js';
import { allRows, marksAt } from '../../engine/design/marks.js';
import { meansOf } from '../../engine/design/reduce.js';
import { unitFinder } from '../../engine/design/units.js';
import { columnOf, type LossMatrix } from '../../engine/matrix.js';
import type { Costs } from '../../engine/question/question.js';
import { checkScore, scoreOf } from '../../engine/scores/index.js';
import type { Scored } from '../../engine/scores/score.js';
import type { Context } from '../context.js';
import type { Plan } from '../plan.js';
import { describePlace } from '../tables/table.js';
import { type Cells, firstRowOf, type Tally, tallyOf } from './cells.js';
import { readCosts } from './costs.js';
import { readMarks } from './marks.js';
import { mendBattles } from './mend-battles.js';
import { type Mended, mendMissing } from './missing.js';
import { transformed } from './transform.js';

/** What the engine is given, and how it came of the cells. */
export interface Finished extends Omit<Scored, 'options'> {
  costs?: Costs;
  input: Mended['input'];
  /** The samples of the cells that are left, if any were dropped. */
  kept?: Uint32Array;
  /** The table whose column means are the scores: the matrix, or its pseudo-values. */
  scores(): LossMatrix;
  /** The models by their means as a result will have them, the best first. Equal ones stay in input order. */
  ranking(objective?: Plan['objective']): number[];
}

/** Reads the samples' marks, deals with missing values, and changes the scale. */
export function finish(cells: Cells, tallies: Tally[], plan: Plan, context: Context): Finished {
  const options = { ...context.options, objective: plan.objective };
  const { marks: all, groupNames } = readMarks(cells, context);
  const gaps = tallies.map(({ missing }) => missing);
  const mended = plan.layout === 'battles' ? mendBattles(cells, context) : mendMissing(cells, gaps, context);
  const { samples: kept, models, hasHoles, input } = mended;
  const locate: Cells['locate'] = (sample, model) => cells.locate(kept?.[sample] ?? sample, models?.[model] ?? model);
  const matrix = transformed(mended.matrix, options, locate);
  const [marks, observed] = kept ? [marksAt(all, kept), marksAt(cells.observed, kept)] : [all, cells.observed];
  const costs = readCosts(cells, plan, { kept: models, marks: all, groupNames }, context);
  const beside = Object.entries({ costs, marks, groupNames, observed, classes: cells.classes, hasHoles });
  const marked = { matrix, ...Object.fromEntries(beside.filter(([, part]) => part)) };
  const scored: Scored = { ...marked, options };
  // Too few samples or models are refused later, for that.
  if (matrix.samples > 0 && matrix.models.length > 1) {
    checkScore(scored, (sample) => {
      const { place } = firstRowOf(cells, kept?.[sample] ?? sample, ({ truth }) => truth);
      return { place, words: describePlace(place) };
    });
  }

  let table: LossMatrix | undefined;
  const scores = (): LossMatrix => {
    table ??= scoreOf(scored)?.estimate(scored, allRows(matrix.samples)).matrix ?? matrix;
    return table;
  };
  const findMeans = (): number[] => {
    if (marks) return meansOf(scores(), overallUnits(marked, options.average, unitFinder(marks)));
    const isAsTallied = scores() === cells.matrix && !gaps.some(Boolean);
    return matrix.models.map((_, model) => (isAsTallied ? tallies[model] : tallyOf(columnOf(scores(), model))).mean);
  };
  let known: number[] | undefined;
  const ranking: Finished['ranking'] = (objective = plan.objective) => {
    known ??= findMeans();
    const means = known;
    const isHighBest = options.transform === 'rank' ? objective !== plan.objective : objective === 'max';
    return [...means.keys()].sort((a, b) => (isHighBest ? means[b] - means[a] : means[a] - means[b]));
  };
  return { ...marked, input, kept, scores, ranking };
}
