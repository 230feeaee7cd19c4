import type { MethodDescription } from '../../../../schemas/methods.js';
import type { MethodName } from '../../../../schemas/options.js';
import { defaultsOf, optionNamesOf } from '../../question/resolve-options.js';
import { METHODS } from '../index.js';

export function describeMethods(): MethodDescription[] {
  return Object.entries(METHODS).map(([name, method]) => {
    const defaults = defaultsOf(method);
    return {
      name: name as MethodName,
      summary: method.summary,
      guarantee: { coverage: defaults.coverage, basis: method.basis },
      assumptions: method.assumptions,
      options: optionNamesOf(method),
      requiredOptions: method.required ?? [],
      defaults: Object.fromEntries(Object.entries(defaults)) as MethodDescription['defaults'],
    };
  });
}
