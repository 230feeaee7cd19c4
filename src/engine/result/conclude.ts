import type { GroupResult, Guarantee, Result } from '../../../schemas/result.js';
import { version } from '../../package.js';
import { quote } from '../../wording.js';
import { METHODS } from '../methods/index.js';
import type { ResolvedOptions } from '../methods/shared/method.js';
import type { Question } from '../question/question.js';
import { isRace } from '../race/options.js';
import type { Standing } from '../race/standings.js';
import { raceVerdicts } from '../race/verdicts.js';
import type { Section } from '../sections.js';
import { type Tested, type Verdicts, verdictsOf } from './verdicts.js';
import { marginWarnings } from './warnings.js';

/** One position of a range, as plain JSON. It is null for a copy of a model at an earlier position. */
export type Finding = Tested | Standing | null;

/** The outcome of the first stage. It is not meant to be stored. */
export interface Prepared {
  question: Question;
  sections: Section[];
}

function guaranteeOf({ method, coverage, alpha, adjustment, plannedSamples }: ResolvedOptions): Guarantee {
  const { basis } = METHODS[plannedSamples ? 'softmin-calibrated' : method];
  return {
    coverage,
    // Rounded so that alpha 0.07 gives 0.93, not 0.9299999999999999.
    level: Number((1 - alpha).toPrecision(15)),
    basis: adjustment === 'two-step' && basis !== 'none' ? 'heuristic' : basis,
  };
}

function measureOf({ options: { transform, baseline = '', clip, average }, marks }: Question): string | undefined {
  if (!transform && !marks?.weight && average !== 'groups') return undefined;
  const held = clip ? `, with the ratio held between ${clip[0]} and ${clip[1]}` : '';
  const what = {
    none: 'the values',
    log: 'the natural logarithms of the values',
    'log-ratio': `the natural logarithms of each value's ratio to that of ${quote(baseline)}${held}`,
    rank: "the models' ranks on each sample, 1 being the best",
  }[transform ?? 'none'];
  const equally = average === 'groups' ? ' Each group counts equally in the overall ones.' : '';
  return `The means are ${marks?.weight ? 'weighted ' : ''}averages of ${what}.${equally}`;
}

/** Puts the result together from the findings of all ranges. It does not read the matrix, so it is quick. */
export function resultOf({ question, sections }: Prepared, findings: Finding[]): Result {
  const { matrix, options, design } = question;
  const size = sections[0]?.queue.length;
  const parts = sections.map((section, at) =>
    verdictsOf(question, section, findings.slice(at * size, (at + 1) * size) as (Tested | null)[]),
  );
  const whole: Verdicts = isRace(options) ? raceVerdicts(question, findings as Standing[]) : parts[0];
  const { confidenceSet, empiricalBest, clusterCount, models, warnings, ...figures } = whole;
  let next = 1;
  const groups = design?.groups?.map(
    ({ name, samples, skipped }): GroupResult => ({ name, samples, ...(skipped ? { skipped } : parts[next++]) }),
  );
  const measure = measureOf(question);
  const zeroOne = question.isZeroOne && !options.transform;
  return {
    confidenceSet,
    empiricalBest,
    samples: matrix.samples,
    ...(clusterCount && { clusterCount }),
    modelCount: matrix.models.length,
    guarantee: guaranteeOf(options),
    ...(measure && { measure }),
    ...(zeroOne && { zeroOne }),
    ...figures,
    models,
    ...(groups && { groups }),
    options,
    input: question.input,
    warnings: [...question.warnings, ...warnings, ...(zeroOne ? marginWarnings(options) : [])],
    version,
  };
}
