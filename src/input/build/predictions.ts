// Under a metric the matrix holds predictions, and each sample's truth goes beside it.
import type { MetricName } from '../../../schemas/options.js';
import { sharedDoubles } from '../../engine/matrix.js';
import { METRICS } from '../../engine/scores/metrics/index.js';
import { badData } from '../../errors.js';
import { count, quote, quoteSome } from '../../wording.js';
import type { Context } from '../context.js';
import type { Part, Plan } from '../plan.js';
import { isFraction } from '../tables/profile.js';
import { type Column, describePlace, placeOf } from '../tables/table.js';
import { asNumbers } from '../tables/yes-no.js';
import { badCell, checkMapped, notANumber } from './bad-cells.js';
import { type Cells, firstRowOf } from './cells.js';
import { Classes } from './classes.js';
import { doubtSpelling } from './mismatch.js';
import type { Values } from './values.js';

export class Predictions implements Values {
  readonly #classes: Classes;
  readonly #truths: Map<Part, Float64Array>;
  readonly #positive?: number;
  readonly #metric: MetricName;

  constructor(
    private readonly plan: Plan,
    private readonly context: Context,
  ) {
    const truths = plan.parts.map(({ truth }) => truth as Column);
    this.#metric = context.options.metric as MetricName;
    this.#classes = new Classes(truths);
    this.#truths = new Map(plan.parts.map((part, at) => [part, this.#classes.encode(truths[at])]));
    for (const part of plan.parts) this.#checkTruth(part);
    if (METRICS[this.#metric].isBinary) this.#positive = this.#classes.positive(context.options);
  }

  get filler(): number | undefined {
    const { fillValue } = this.context.options;
    return fillValue !== undefined && METRICS[this.#metric].takesClasses ? this.#classes.codeOf(fillValue) : fillValue;
  }

  /** A table's scores, or its classes by number. One without a truth is missing. */
  of(part: Part): Column[] {
    const [truth, { valueMap }] = [this.#truths.get(part) as Float64Array, this.plan];
    const hasGaps = truth.includes(Number.NaN);
    return part.values.map((own) => {
      const column = valueMap ? checkMapped(part.table, valueMap.withAll(own)) : own;
      const numbers = METRICS[this.#metric].takesClasses ? this.#classesIn(part, column) : this.#scoresIn(part, column);
      return { name: own.name, numbers: hasGaps ? numbers.map((one, row) => one + 0 * truth[row]) : numbers };
    });
  }

  /** Each sample's class, on which all its rows must agree. */
  beside(cells: Cells): Pick<Cells, 'observed' | 'classes'> {
    const truth = sharedDoubles(cells.matrix.samples).fill(Number.NaN);
    for (const { part, samples } of cells.origins) {
      for (const [row, code] of (this.#truths.get(part) as Float64Array).entries()) {
        const sample = samples?.[row] ?? row;
        if (Number.isNaN(truth[sample])) truth[sample] = code;
        if (truth[sample] === code || Number.isNaN(code)) continue;
        const first = firstRowOf(cells, sample, ({ truth }) => truth);
        const fault = `but the same sample has ${quote(first.text)} in ${describePlace(first.place)}. A sample has one truth for all models; if these are different samples, set sampleColumn.`;
        throw badCell('conflicting-truth', part.table, row, part.truth as Column, fault, { option: 'sampleColumn' });
      }
    }
    this.#warnOfOtherClasses();
    return { observed: { truth }, classes: { names: this.#classes.names, positive: this.#positive } };
  }

  #checkTruth(part: Part): void {
    const [{ table }, truth] = [part, part.truth as Column];
    const fraction = truth.numbers.findIndex(isFraction);
    if (fraction >= 0) {
      const fault = `which is no class. metric=${this.#metric} needs classes as the truth; for numbers, set loss.`;
      throw badCell('invalid-truth', table, fraction, truth, fault, { option: 'truthColumn' });
    }
    const gap = this.#truths.get(part)?.findIndex(Number.isNaN) ?? -1;
    if (gap < 0 || this.context.options.missing === 'drop-samples') return;
    const place = placeOf(table, gap, truth);
    const detail = `The truth in ${describePlace(place)} is missing. Fill it in, or set missing=drop-samples.`;
    throw badData('missing-values', detail, { ...place, option: 'missing', choices: ['drop-samples'] });
  }

  #scoresIn({ table, values }: Part, cells: Column): Float64Array {
    // Yes and no are no scores of whichever class is the positive one.
    const column = this.context.options.positiveClass === undefined && !table.explicit ? asNumbers(cells) : cells;
    if (column.words) throw notANumber(table, column, values.length > 2 && !table.explicit);
    return column.numbers;
  }

  #classesIn({ table, model }: Part, column: Column): Float64Array {
    const fraction = column.numbers.findIndex(isFraction);
    if (fraction >= 0) {
      const fault = `which is no class. Send predicted classes for metric=${this.#metric}, or set metric=auc for probabilities.`;
      throw badCell('invalid-prediction', table, fraction, column, fault, { option: 'metric', choices: ['auc'] });
    }
    const { ofTruth, names } = this.#classes;
    const codes = this.#classes.encode(column);
    const stray = codes.findIndex((code) => code >= ofTruth);
    if (stray < 0 || ofTruth < 2 || codes.some((code) => code < ofTruth)) return codes;
    const fault =
      `and no prediction there is a class of the truth: ${quoteSome(names.slice(0, ofTruth))}. Spell the classes alike` +
      `${model.length > 0 ? '' : ', or name the column in ignoreColumns if it is not a model'}.`;
    throw badCell('invalid-prediction', table, stray, column, fault);
  }

  #warnOfOtherClasses(): void {
    const { ofTruth, names } = this.#classes;
    doubtSpelling(names, 'classes', this.context);
    const others = names.slice(ofTruth);
    const message = `${count(others.length, 'predicted value')} ${others.length > 1 ? 'are' : 'is'} no class of the truth: ${quoteSome(others)}. Such a prediction finds no class.`;
    if (others.length > 0) this.context.warnings.push({ code: 'unknown-class', message });
  }
}
