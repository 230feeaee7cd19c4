import type { Question } from '../../engine/question/question.js';
import { BY_CHANCE } from '../../engine/result/measure.js';
import { clipped, count } from '../../wording.js';
import type { Attempt } from '../attempt.js';

const LONGEST_NAME = 60;

function listed(names: string[], most: number): string {
  const shown = names.slice(0, most).map((name) => clipped(name, LONGEST_NAME));
  return [...shown, ...(names.length > most ? ['...'] : [])].join(', ');
}

/** "Compares is_resolved for 12 models (heron, stoat, ...) on 80 samples (task_id), averaging 5 runs." */
export function summaryOf(
  { matrix, input, options, hasHoles }: Question,
  { repeats }: NonNullable<Attempt['tallied']>,
): string {
  const { valueColumns, sampleColumns = [], droppedSamples, droppedModels } = input;
  const values = valueColumns ? listed(valueColumns, 2) : 'the values';
  const score = input.layout === 'battles' ? 'ratings' : (options.metric ?? (options.loss && `${options.loss} loss`));
  const against = options.truthColumn ? ` against ${listed([options.truthColumn], 1)}` : '';
  const what = score ? `the ${score} of ${values}${against}` : values;
  const key = sampleColumns.length > 0 ? ` (${listed(sampleColumns, 4)})` : '';
  const clauses = [
    `Compares ${what} for ${count(matrix.models.length, 'model')} (${listed(matrix.models, 2)}) on ${count(matrix.samples, 'sample')}${key}`,
    options.where && `where ${listed(options.where, 2)}`,
    repeats && `averaging ${count(repeats.most, 'run')}`,
    hasHoles && `each on its own samples, assuming that ${BY_CHANCE}`,
    droppedSamples > 0 && `leaving out ${count(droppedSamples, 'sample')}`,
    droppedModels?.length && `leaving out ${count(droppedModels.length, 'model')}`,
  ];
  return `${clauses.filter(Boolean).join(', ')}.`;
}
