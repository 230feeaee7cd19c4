import { type Marked, overallUnits } from '../../engine/design/design.js';
import { meansOf } from '../../engine/design/reduce.js';
import { unitFinder } from '../../engine/design/units.js';
import { columnOf } from '../../engine/matrix.js';
import type { Context } from '../context.js';
import type { Plan } from '../plan.js';
import { type Cells, type Tally, tallyOf } from './cells.js';
import { keepMarks, readMarks } from './marks.js';
import { type Mended, mendMissing } from './missing.js';
import { transformed } from './transform.js';

/** What the engine is given, and how it came of the cells. */
export interface Finished extends Marked {
  input: Mended['input'];
  /** The samples of the cells that are left, if any were dropped. */
  kept?: Uint32Array;
  /** The models by their means as a result will have them, the best first. Equal ones stay in input order. */
  ranking(objective?: Plan['objective']): number[];
}

/** Reads the samples' marks, deals with missing values, and changes the scale. */
export function finish(cells: Cells, tallies: Tally[], plan: Plan, context: Context): Finished {
  const options = { ...context.options, objective: plan.objective };
  const { marks: all, groupNames } = readMarks(cells, context);
  const gaps = tallies.map(({ missing }) => missing);
  const { matrix: whole, samples: kept, models, input } = mendMissing(cells, gaps, context);
  const locate: Cells['locate'] = (sample, model) => cells.locate(kept?.[sample] ?? sample, models?.[model] ?? model);
  const matrix = transformed(whole, options, locate);
  const marks = all && kept ? keepMarks(all, kept) : all;
  const marked = { matrix, ...(marks && { marks }), ...(groupNames && { groupNames }) };
  const findMeans = (): number[] => {
    if (marks) return meansOf(matrix, overallUnits(marked, options.average, unitFinder(marks)));
    const isAsTallied = matrix === cells.matrix && !gaps.some(Boolean);
    return matrix.models.map((_, model) => (isAsTallied ? tallies[model] : tallyOf(columnOf(matrix, model))).mean);
  };
  let known: number[] | undefined;
  const ranking: Finished['ranking'] = (objective = plan.objective) => {
    known ??= findMeans();
    const means = known;
    const isHighBest = options.transform === 'rank' ? objective !== plan.objective : objective === 'max';
    return [...means.keys()].sort((a, b) => (isHighBest ? means[b] - means[a] : means[a] - means[b]));
  };
  return { ...marked, input, kept, ranking };
}
