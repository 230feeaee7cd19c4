// A metric of predictions, by the jackknife.
import type { MetricName } from '../../../schemas/options.js';
import type { Warning } from '../../../schemas/result.js';
import { quote } from '../../wording.js';
import { marksAt } from '../design/marks.js';
import { allocateMatrix, columnOf } from '../matrix.js';
import { Draws, LEAST_DRAWS } from './draws.js';
import { METRICS } from './metrics/index.js';
import type { Metric, Truth } from './metrics/metric.js';
import type { Score, Scored } from './score.js';

const ENOUGH_OF_CLASS = 20;
const MOST_NAMED = 3;

/** One of the classes that a metric tells apart. */
interface Side {
  name: string;
  draws: number;
  sample?: number;
}

const metricOf = ({ options }: Scored): Metric => METRICS[options.metric as MetricName];

function truthOf({ observed, classes }: Scored, rows: Uint32Array): Truth {
  const [truth, sizes] = [observed?.truth as Float64Array, new Uint32Array(classes?.names.length ?? 0)];
  const classOf = rows.map((row) => truth[row]);
  for (let at = 0; at < classOf.length; at++) sizes[classOf[at]]++;
  return { classOf, sizes, positive: classes?.positive ?? -1 };
}

/** The classes that these rows have, the rarest first. For a binary metric, the positive one and the rest. */
function sidesOf(scored: Scored, rows: Uint32Array, { classOf, positive }: Truth): { sides: Side[]; draws: Draws } {
  const { isBinary } = metricOf(scored);
  const names = scored.classes?.names ?? [];
  const [draws, firsts] = [new Draws(isBinary ? 2 : names.length, scored.marks), new Map<number, number>()];
  for (let at = 0; at < rows.length; at++) {
    const side = isBinary ? Number(classOf[at] === positive) : classOf[at];
    if (draws.counts[side] === 0) firsts.set(side, rows[at]);
    draws.add(side, rows[at]);
  }
  const nameOf = (side: number): string =>
    isBinary ? `${side === 0 ? 'other than ' : ''}${quote(names[positive])}` : quote(names[side]);
  const sides = [...firsts].map(([side, sample]) => ({ name: nameOf(side), draws: draws.counts[side], sample }));
  return { sides: sides.sort((a, b) => a.draws - b.draws), draws };
}

function rareClasses({ sides, draws }: ReturnType<typeof sidesOf>): Warning[] {
  const rare = sides.filter((side) => side.draws < ENOUGH_OF_CLASS);
  const named = rare.slice(0, MOST_NAMED).map((side) => `${side.name} in ${draws.say(side.draws)}`);
  const more = rare.length > MOST_NAMED ? `, and so on for ${rare.length - MOST_NAMED} more` : '';
  const message =
    `The truth is ${named.join(', ')}${more}. Below about ${ENOUGH_OF_CLASS} of a class, a best model may be ` +
    'ruled out far more often than alpha says.';
  return rare.length > 0 ? [{ code: 'rare-class', message }] : [];
}

/** Scores of the other class would make the worst model the best. */
function invertedScores({ options, classes }: Scored, scores: number[]): Warning[] {
  const positive = quote(classes?.names[classes.positive ?? 0] ?? '');
  const message = `Every AUC is below 0.5. A higher score was taken to speak for ${positive}; if it speaks for another class, set positiveClass.`;
  return options.metric === 'auc' && scores.every((score) => score < 0.5) ? [{ code: 'inverted-scores', message }] : [];
}

export const byMetric: Score = {
  solves: false,
  work: ({ matrix, classes }, rows) => (80 * rows + 400 * (classes?.names.length ?? 0)) * matrix.models.length,

  faultIn(scored, rows) {
    const { sides, draws } = sidesOf(scored, rows, truthOf(scored, rows));
    const [rarest = { name: 'missing', draws: 0 }] = sides as (Side | undefined)[];
    if (sides.length < 2) {
      const advice = `metric=${scored.options.metric} needs two classes.`;
      return { code: 'one-class', cause: `The truth is always ${rarest.name}.`, advice, sample: rarest.sample };
    }
    if (rarest.draws >= LEAST_DRAWS) return undefined;
    const cause = `The truth is ${rarest.name} in only ${draws.say(1)}, which says nothing of that class's noise.`;
    return {
      code: 'too-small-class',
      cause,
      advice: 'Add more of it, or leave it out with where.',
      sample: rarest.sample,
    };
  },

  estimate(scored, rows) {
    const { matrix, marks } = scored;
    const [truth, table] = [truthOf(scored, rows), allocateMatrix(rows.length, matrix.models)];
    const scores = matrix.models.map((_, model) => {
      const [predictions, values] = [columnOf(matrix, model), columnOf(table, model)];
      for (let at = 0; at < rows.length; at++) values[at] = predictions[rows[at]];
      const score = metricOf(scored).leaveEachOut(values, truth);
      // Summed as changes, so that a score that no row changes gets no noise from rounding.
      let drift = 0;
      for (let at = 0; at < rows.length; at++) drift += values[at] - score;
      for (let at = 0; at < rows.length; at++)
        values[at] = score + (rows.length - 1) * (drift / rows.length - (values[at] - score));
      return Number(score.toFixed(14));
    });
    const warnings = [...rareClasses(sidesOf(scored, rows, truth)), ...invertedScores(scored, scores)];
    return { matrix: table, marks: marksAt(marks, rows), scores, warnings };
  },
};
