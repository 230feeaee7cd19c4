// --require and --gate: what a build may go on after.
import type { Options } from '../../../schemas/options.js';
import type { ModelResult, Result } from '../../../schemas/result.js';
import { badRequest } from '../../errors.js';
import { againstBaseline, againstBest } from '../../report/sentences/decisions.js';
import { whatWouldSettle } from '../../report/sentences/samples-to-settle.js';
import { beatenBy } from '../../report/verdict-table.js';
import { nearest, quote, quoteSome } from '../../wording.js';

/** The models named by each flag. */
export interface Gates {
  required: string[];
  gated: string[];
}

const EXIT_CODES = { passed: 0, failed: 1, unknown: 3 };
type Outcome = keyof typeof EXIT_CODES;

const OUTCOMES: Record<string, Outcome> = {
  better: 'passed',
  'within-margin': 'passed',
  yes: 'passed',
  worse: 'failed',
  no: 'failed',
};

function checkTested(flag: string, names: string[], tested: string[]): void {
  const unknown = names.find((name) => !tested.includes(name));
  if (unknown === undefined) return;
  throw badRequest(
    'unknown-model',
    `${flag} names ${quote(unknown)}, which is not among the tested models. ` +
      `The nearest is ${quote(nearest(unknown, tested))}.`,
  );
}

/** Refuses a gate that could neither pass nor fail. */
export function checkGates({ required, gated }: Gates, tested: string[], { margin, baseline }: Options): void {
  checkTested('--require', required, tested);
  checkTested('--gate', gated, tested);
  if (gated.length > 0 && margin === undefined && baseline === undefined) {
    throw badRequest(
      'missing-option',
      '--gate has nothing to compare against. Give --margin, the gap to the best that does not matter; or --baseline, the model to beat; or both.',
    );
  }
  if (baseline !== undefined && gated.includes(baseline)) {
    throw badRequest('invalid-option', `--gate and --baseline both name ${quote(baseline)}. Gate another model.`);
  }
}

function judge(result: Result, model: ModelResult): { outcome: Outcome; message: string } {
  const outcome = OUTCOMES[model.versusBaseline?.verdict ?? model.withinMargin ?? ''] ?? 'unknown';
  const finding = (model.versusBaseline ? againstBaseline : againstBest)(result, model);
  const advice = outcome === 'unknown' ? ` ${whatWouldSettle(result, model)}` : '';
  return { outcome, message: `Gate ${outcome}: ${finding}${advice}` };
}

/** A sentence for each gate, and for each required model that is ruled out. A failure outweighs an unknown. */
export function passGates(gates: Gates, result: Result): { code: number; messages: string[] } {
  const { models, options } = result;
  checkGates(
    gates,
    models.map(({ name }) => name),
    options,
  );
  const winnersOver = beatenBy(models);
  const unmet = models
    .filter(({ name, included }) => !included && gates.required.includes(name))
    .map((model) => {
      const winners = winnersOver(model);
      const message = `The required model ${quote(model.name)} is ruled out${winners.length ? `, beaten by ${quoteSome(winners)}` : ''}.`;
      return { outcome: 'failed', message };
    });
  const all = [
    ...unmet,
    ...models.filter(({ name }) => gates.gated.includes(name)).map((model) => judge(result, model)),
  ];
  const worst = (['failed', 'unknown'] as const).find((bad) => all.some(({ outcome }) => outcome === bad));
  return { code: EXIT_CODES[worst ?? 'passed'], messages: all.map(({ message }) => message) };
}
