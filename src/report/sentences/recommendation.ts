// Which model to ship.
import type { ModelResult, Result } from '../../../schemas/result.js';
import { quote } from '../../wording.js';
import { termsOf } from '../terms.js';
import { amountsOf } from '../text/amounts.js';
import { ranked } from '../verdict-table.js';
import { whatWouldRecommend } from './samples-to-settle.js';

/** A name that cannot be taken for anything else needs no quotes. */
function plainly(name: string): string {
  return /^(?!www\.|gh-\d)[a-z][a-z\d.-]{0,60}[a-z\d]$/i.test(name) ? name : quote(name);
}

/** "costs 36% less than". A saving is never rounded up. */
function costsBeside({ cost: own = 0 }: ModelResult, { cost: other = 0 }: ModelResult): string {
  const share = Number(((100 * Math.abs(own - other)) / other).toPrecision(12));
  if (own === other) return 'costs the same as';
  if (own > other) return other > 0 ? `costs ${Math.ceil(share)}% more than` : 'costs more than';
  return `costs ${share < 1 ? 'under 1' : share > 99 ? Math.floor(10 * share) / 10 : Math.floor(share)}% less than`;
}

/** The answer, where there are costs and a margin. */
export function recommendationSentence(result: Result): string | undefined {
  const { recommendation, models, empiricalBest, options } = result;
  if (recommendation === undefined) return undefined;
  const { said, exact, atMost } = amountsOf(result);
  const margin = said(exact(options.margin ?? 0));
  if (!recommendation) return `No model is shown to be within ${margin} of the best. ${quote(empiricalBest)} leads.`;
  const [own, leader] = [recommendation.model, empiricalBest].map((name) =>
    models.find((model) => model.name === name),
  );
  const use = `Use ${plainly(recommendation.model)}: it`;
  if (own && own === leader) {
    const best = `${use} has the best ${termsOf(result).mean}`;
    const isCheapest = models.every(({ cost = 0 }) => cost >= recommendation.cost);
    return isCheapest
      ? `${best} and the lowest cost.`
      : `${best}, and no cheaper model is shown to be within ${margin}.`;
  }
  const saving = own && leader ? `, and ${costsBeside(own, leader)} ${plainly(leader.name)}` : '';
  return `${use} is at most ${said(atMost(recommendation.gapAtMost))} behind the best${saving}.`;
}

/** What it would take to settle the nearest model that is cheaper than the one to use, or than the leader. */
export function nextCheaper(result: Result): string | undefined {
  const { recommendation, models, options } = result;
  if (recommendation === undefined) {
    return models[0]?.cost === undefined
      ? undefined
      : 'To learn which to ship, set margin: the gap that does not matter.';
  }
  const order = ranked(models);
  const dearest = recommendation ? (order.find(({ name }) => name === recommendation.model) as ModelResult) : order[0];
  const open = order.filter(({ withinMargin }) => withinMargin !== 'no');
  const cheaper = open.find(({ cost = 0 }) => cost < (dearest.cost ?? 0));
  const model = cheaper ?? (recommendation ? undefined : open[0]);
  if (!model) return undefined;
  const outlook = model.gap > (options.margin ?? 0) ? 'may not be' : 'may yet be shown';
  const lead = cheaper ? `${costsBeside(cheaper, dearest)} ${quote(dearest.name)}, and ` : '';
  return `${quote(model.name)} ${lead}${outlook} good enough. ${whatWouldRecommend(result, model, open.length)}`;
}

/** Why the recommendation's bound is not the table's. */
export function choiceNote({ recommendation, models, guarantee }: Result): string | false {
  const open = models.filter(({ withinMargin }) => withinMargin !== 'no').length;
  return (
    recommendation !== undefined &&
    guarantee.coverage === 'marginal' &&
    open > 1 &&
    `A recommendation takes a wider bound than the table's, as it picks among ${open} models.`
  );
}
