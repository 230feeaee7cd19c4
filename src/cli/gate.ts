import type { Result } from '../../schemas/result.js';
import { badRequest } from '../errors.js';
import { beatenBy } from '../report/standings.js';
import { nearest, quote, quoteSome } from '../wording.js';

/** A gate on a model with no verdict could neither pass nor fail. */
export function checkRequired(required: string[], tested: string[]): void {
  const unknown = required.find((name) => !tested.includes(name));
  if (unknown === undefined) return;
  throw badRequest(
    'unknown-model',
    `--require names ${quote(unknown)}, which is not among the tested models. ` +
      `The nearest is ${quote(nearest(unknown, tested))}.`,
  );
}

/** A sentence for each required model that is ruled out. */
export function unmetRequirements(required: string[], { models }: Result): string[] {
  checkRequired(
    required,
    models.map(({ name }) => name),
  );
  const winnersOver = beatenBy(models);
  return models
    .filter(({ name, included }) => !included && required.includes(name))
    .map((model) => {
      const winners = winnersOver(model);
      return `The required model ${quote(model.name)} is ruled out${winners.length ? `, beaten by ${quoteSome(winners)}` : ''}.`;
    });
}
