import type { ModelResult, Warning } from '../../../schemas/result.js';
import { quoteSome } from '../../wording.js';
import type { Question } from '../question/question.js';
import type { Verdicts } from '../result/verdicts.js';
import { generalWarnings } from '../result/warnings.js';
import { isFinished, nextNote } from './race.js';
import type { Standing } from './standings.js';

function evidenceOf({ notes, rows, wealth }: Standing): ModelResult['evidence'] {
  const pointAt = (at: number, value: number): [number, number] => [at, Number(value.toPrecision(4))];
  const points: [number, number][] = [];
  for (let at = 1; at < rows; at = nextNote(at)) points.push(pointAt(at, notes[points.length]));
  return [...points, pointAt(rows, wealth)];
}

function describeModel(standing: Standing, index: number, names: string[]): ModelResult {
  const { highest, pValue, excludedAt, twin, mean, standardError, gap, gapStandardError } = standing;
  return {
    name: names[index],
    index,
    included: excludedAt === null,
    // Adding 0 turns -0 into 0, as the JSON in a job's store would.
    ...{ mean: mean + 0, standardError, gap, gapStandardError },
    ...{ statistic: highest, pValue, lambda: null, lambdaCapped: false },
    duplicateOf: twin === null ? null : names[twin],
    rivals: standing.rivals.map(({ model, weight }) => ({ name: names[model], weight })),
    ...{ gapAtLeast: null, gapAtMost: null, excludedAt },
    evidence: evidenceOf(standing),
  };
}

function warningsFor(standings: Standing[], names: string[], finished: boolean): Warning[] {
  const sorted = names.filter((_, model) => standings[model].looksSorted);
  const twins = standings.flatMap(({ twin }, model) => (twin === null ? [] : [twin, model]));
  const messages = {
    'sorted-rows':
      sorted.length > 0 &&
      `The rows look sorted or grouped, to judge by ${quoteSome(sorted, 3)}. A race's level needs a random order: ` +
        'otherwise a model that is best overall can go out on the first rows. Shuffle the samples, and start again.',
    'duplicate-models':
      twins.length > 0 &&
      `Some models have had the same value on every sample so far: ${quoteSome([...new Set(twins)].map((model) => names[model]))}.` +
        (finished ? '' : ' Each needs values of its own, as they may yet part.'),
  };
  return Object.entries(messages).flatMap(([code, message]) => (message ? [{ code, message }] : []));
}

export function raceVerdicts({ matrix: { models: names }, options }: Question, standings: Standing[]): Verdicts {
  const all = standings.map((standing, index) => describeModel(standing, index, names));
  const live = all.filter(({ included }) => included);
  const leader = standings.findIndex(({ isLeader }) => isLeader);
  const samplesUsed = standings[leader].rows;
  const finished = isFinished(live.length, samplesUsed, options);
  const wanted = new Set(options.candidates ?? names);
  const models = all.filter(({ name }) => wanted.has(name));
  const confidenceSet = live
    .filter(({ name }) => wanted.has(name))
    .sort((first, second) => first.gap - second.gap)
    .map(({ name }) => name);
  const next = live.filter(({ index }) => !finished && standings[index].lacksNextRow).map(({ name }) => name);
  return {
    confidenceSet,
    empiricalBest: names[leader],
    race: { samplesUsed, evaluations: standings.reduce((sum, { rows }) => sum + rows, 0), finished, next },
    models,
    warnings: [...warningsFor(standings, names, finished), ...generalWarnings({ options, confidenceSet })],
  };
}
