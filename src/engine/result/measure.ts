// What a result's means are, for people.
import { quote } from '../../wording.js';
import type { Question } from '../question/question.js';
import { METRICS } from '../scores/metrics/index.js';

export const BY_CHANCE = 'the holes have nothing to do with the values';

function scaleOf({ options: { transform, baseline = '', clip } }: Question): string {
  const held = clip ? `, with the ratio held between ${clip[0]} and ${clip[1]}` : '';
  return {
    none: 'the values',
    log: 'the natural logarithms of the values',
    'log-ratio': `the natural logarithms of each value's ratio to that of ${quote(baseline)}${held}`,
    rank: "the models' ranks on each sample, 1 being the best",
  }[transform ?? 'none'];
}

function whatIsMeasured(question: Question): string {
  const { options, marks, classes, observed, hasHoles } = question;
  if (options.metric) {
    const positive =
      classes?.positive === undefined ? '' : `, with ${quote(classes.names[classes.positive])} as the positive class`;
    return `The score is ${METRICS[options.metric].title}${positive}.`;
  }
  if (observed) return 'The scores are Bradley-Terry ratings around 1000: a lead of 100 points wins 64% of battles.';
  const adjusted = hasHoles
    ? `, adjusted for how hard each model's own samples are. That assumes that ${BY_CHANCE}`
    : '';
  return `The means are ${marks?.weight ? 'weighted ' : ''}averages of ${scaleOf(question)}${adjusted}.`;
}

/** Nothing for plain averages. */
export function measureOf(question: Question): string | undefined {
  const { options, marks, observed, hasHoles } = question;
  if (options.average === 'groups') return `${whatIsMeasured(question)} Each group counts equally in the overall ones.`;
  return (options.transform ?? marks?.weight ?? observed ?? hasHoles) ? whatIsMeasured(question) : undefined;
}
