import type { CheckedOptions, MethodName, MethodOptions } from '../../../schemas/options.js';
import { badRequest } from '../../errors.js';
import { nearest, quote } from '../../wording.js';
import type { LossMatrix } from '../matrix.js';
import { METHODS } from '../methods/index.js';
import type { Offer, ResolvedOptions } from '../methods/shared/method.js';

export function defaultsOf(method: Offer): Omit<ResolvedOptions, 'method'> {
  const coverage = method.simultaneous === 'always' ? 'simultaneous' : 'marginal';
  return { alpha: 0.05, objective: 'min', seed: 0, coverage, ...(method.defaults as CheckedOptions) };
}

export function optionNamesOf(method: Offer): string[] {
  return [
    ...Object.keys(defaultsOf(method)),
    ...(method.simultaneous === 'adjusted' ? ['adjustment'] : []),
    'candidates',
    ...(method.traits?.givesBounds === false ? [] : ['margin', 'baseline', 'costs', 'costColumn']),
    ...(method.required ?? []),
    ...(method.optional ?? []),
  ];
}

const USERS_OF_OPTION = new Map<string, string[]>();
for (const [name, method] of Object.entries(METHODS)) {
  for (const option of optionNamesOf(method))
    USERS_OF_OPTION.set(option, [...(USERS_OF_OPTION.get(option) ?? []), name]);
}

function checkUse(given: CheckedOptions, name: ResolvedOptions['method']): void {
  const method = METHODS[name];
  for (const option of Object.keys(given)) {
    const users = USERS_OF_OPTION.get(option);
    if (!users || users.includes(name)) continue;
    throw badRequest(
      'unused-option',
      `${name} does not use ${option}, which is for ${users.join(', ')}. ` +
        `The nearest option of ${name} is "${nearest(option, optionNamesOf(method))}".`,
      { option },
    );
  }
  const missing = method.required?.find((option: keyof MethodOptions) => given[option] === undefined);
  if (missing) {
    const reason = missing === 'sigma' ? ', known beforehand: an estimate from these samples breaks its guarantee' : '';
    throw badRequest('missing-option', `${name} needs ${missing}${reason}.`, { option: missing });
  }
}

function checkCoverage({ method, coverage, adjustment }: ResolvedOptions): void {
  if (METHODS[method].simultaneous === (coverage === 'marginal' ? 'always' : 'never')) {
    throw badRequest('invalid-option', `${method} cannot give ${coverage} coverage. Leave coverage out.`, {
      option: 'coverage',
    });
  }
  if (adjustment && coverage === 'marginal') {
    throw badRequest('unused-option', 'adjustment has no effect unless coverage is simultaneous.', {
      option: 'coverage',
    });
  }
}

function checkCandidates(candidates: string[], models: string[]): void {
  const known = new Set(models);
  const unknown = candidates.find((name) => !known.has(name));
  if (unknown === undefined) return;
  throw badRequest(
    'unknown-model',
    `candidates names ${quote(unknown)}, which is not a model. The nearest is ${quote(nearest(unknown, models))}.`,
    { option: 'candidates' },
  );
}

/** The methods that can answer any request that names no option. */
export const PLAIN_METHODS = Object.entries(METHODS)
  .filter(([, { basis, required, traits }]) => basis !== 'none' && !required && !traits)
  .map(([name]) => name as MethodName);

/** A request written for softmin keeps it, whatever the operator prefers. */
function impliedMethod(given: CheckedOptions, preferred: MethodName): MethodName {
  const needsSoftmin = Object.keys(given).some((option) => {
    const users = USERS_OF_OPTION.get(option);
    return users?.includes('softmin') && !users.includes(preferred);
  });
  const isRefused = given.coverage === 'marginal' && METHODS[preferred].simultaneous === 'always';
  return needsSoftmin || isRefused ? 'softmin' : preferred;
}

/** Fills in the method's defaults. The keys come in one order however they were given, and so do the result's bytes. */
export function resolveOptions(
  given: CheckedOptions,
  { samples, models }: LossMatrix,
  preferred: MethodName = 'softmin',
): ResolvedOptions {
  const name = given.method ?? impliedMethod(given, preferred);
  const method = METHODS[name];
  checkUse(given, name);
  const adjusts = given.coverage === 'simultaneous' && method.simultaneous === 'adjusted';
  const options: ResolvedOptions = {
    method: name,
    ...defaultsOf(method),
    ...(method.defaultsFor?.(given, samples) as CheckedOptions),
    ...(adjusts && { adjustment: 'two-step' }),
    ...Object.fromEntries(Object.entries(given).sort(([first], [second]) => (first < second ? -1 : 1))),
  };
  checkCoverage(options);
  checkCandidates(options.candidates ?? [], models);
  return options;
}
