import type { Suggestion } from '../../../schemas/problem.js';
import { byId, type Control, changed, element, form, listIn, setOption, type Trouble } from './form.browser.js';
import { roleMenus } from './roles.browser.js';

const MOST_CHOICES = 24;

function button(onClick: () => void, ...content: (Node | string)[]): HTMLElement {
  const onclick = (): void => {
    onClick();
    changed();
  };
  return element('button', { type: 'button', onclick }, ...content);
}

/** Filters and ignored columns add up, one for each column. */
function choose({ id, dataset }: Control, choice: string): void {
  const columnOf = (text: string): string => text.split(/!?=/)[0].trim();
  const kept = /^(where|ignoreColumns)$/.test(id)
    ? listIn(id).filter((text) => columnOf(text) !== columnOf(choice))
    : [];
  setOption(id, 'list' in dataset ? [...kept, choice] : choice);
}

/** The direction is never taken from a suggestion: the page asks for it. */
function suggestionButtons(suggestions: Suggestion[]): HTMLElement[] {
  const buttons = new Map<string, HTMLElement>();
  for (const { options, samples, modelCount, summary } of suggestions) {
    const isNew = ([name, value]: [string, unknown]): boolean =>
      name !== 'objective' &&
      String(value) !== (Array.isArray(value) ? listIn(name).join() : byId<Control>(name).value);
    const fresh = Object.entries(options).filter(isNew);
    const text = fresh.map(([name, value]) => `${name}: ${[value].flat().join(', ')}`).join('; ');
    const size = `${modelCount.toLocaleString('en')} models on ${samples.toLocaleString('en')} samples`;
    const content = [
      element('b', {}, size),
      ' ',
      element('small', {}, summary),
      ' ',
      element('span', {}, text.slice(0, 300)),
    ];
    const take = (): void => {
      for (const [name, value] of fresh) setOption(name, value);
    };
    if (text)
      buttons.set(
        text,
        Object.assign(button(take, ...content), {
          className: 'suggestion',
        }),
      );
  }
  return [...buttons.values()];
}

export function clearTrouble(): void {
  byId('problem')?.remove();
  form.querySelector('[aria-invalid]')?.removeAttribute('aria-invalid');
}

/**
 * Shows a refusal: one of the data below what was read, and any other beside the option that mends it. It has a button
 * for each suggestion or else each choice, and with `isDoubt` one that accepts what was assumed.
 */
export function showTrouble(
  { status, code, detail, option = '', choices = [], suggestions = [], fields }: Trouble,
  isDoubt = false,
): void {
  clearTrouble();
  const control = form.querySelector<Control>(`.field:not([hidden]) > [id="${CSS.escape(option)}"]`);
  const isDirection = code === 'objective-needed';
  // The menus take the place of those choices. An average is no choice before the models are said.
  const isTooEarly = option === 'repeats' && !['modelColumn', 'filePattern'].some((id) => byId<Control>(id).value);
  const isAsked = fields && (isTooEarly || /^(records|(model|sample|value)Column)$/.test(option));
  // The buttons say what the message's first sentence does.
  const text = suggestions.length > 0 ? detail.replace(/^Try .*?\) on [\d,]+ samples\. /, '') : detail;
  const box = element('div', { id: 'problem', className: 'problem', role: 'alert' });
  box.append(element('p', {}, isDirection ? 'Say above which way is better. These files do not settle it.' : text));
  if (!isDirection) box.append(...suggestionButtons(suggestions));
  for (const choice of control && !isDirection && suggestions.length === 0 && !isAsked && option !== 'valueMap'
    ? choices.slice(0, MOST_CHOICES)
    : []) {
    box.append(button(() => choose(control as Control, choice), choice));
  }
  if (isDoubt && !isDirection) box.append(button(() => setOption('strict', false), 'Go on with what was assumed'));
  if (fields) box.append(roleMenus(fields));
  if (fields || option === 'valueMap') byId('patterns').setAttribute('open', '');
  if (isDirection) byId('direction').hidden = false;
  if (status === 422) {
    byId('reading').hidden = false;
    byId('reading').append(box);
  } else if (control) {
    control.after(box);
    control.closest('details')?.setAttribute('open', '');
    control.setAttribute('aria-invalid', 'true');
    control.focus();
  } else byId('actions').before(box);
  box.scrollIntoView({ block: 'nearest' });
}
