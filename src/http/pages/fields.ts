// The form's fields, drawn from the schemas so that a new option or method appears here by itself.
import { type MethodName, TOPICS } from '../../../schemas/options.js';
import { describeMethods } from '../../engine/methods/shared/describe.js';
import { type Html, html } from '../../report/html/template.js';
import { isList, rulesOf } from '../../report/text/flags.js';

/** A choice with an empty value sends nothing, so the service's default applies, or what a JSON file says. */
type Choice = [value: string, text: string];

const METHODS = describeMethods();

function select(name: string, choices: Choice[], chosen = ''): Html {
  const options = choices.map(
    ([value, text]) => html`<option value="${value}"${value === chosen && html` selected`}>${text}</option>`,
  );
  return html`<select id="${name}" name="${name}" aria-describedby="${name}-hint">${options}</select>`;
}

function field(name: string, title: Html | string, control: Html, hint: Html[] | string = ''): Html {
  const users = METHODS.filter(({ options }) => options.includes(name)).map((method) => method.name);
  return html`<div class="field"${users.length > 0 && html` data-methods="${users.join(' ')}"`}>
<label for="${name}">${title}</label>${control}<small id="${name}-hint">${hint}</small></div>\n`;
}

const MAIN_FIELDS: Record<string, Html> = {
  objective: field(
    'objective',
    'Which is better?',
    select('objective', [
      ['', 'As the files say'],
      ['min', 'Lower: losses, errors'],
      ['max', 'Higher: scores, accuracy'],
    ]),
    'You are asked when they do not say.',
  ),
  alpha: field(
    'alpha',
    'Confidence level',
    select('alpha', [
      ['0.2', '80%'],
      ['0.1', '90%'],
      ['', '95%'],
      ['0.01', '99%'],
      ['0.001', '99.9%'],
    ]),
    'A higher level keeps more models.',
  ),
};

const WHY_CALIBRATED = "Recommended: it keeps closer to its level than the paper's softmin, and needs no seed.";

function methodField(chosen: MethodName): Html {
  const choices = METHODS.map(({ name }): Choice => [name, name]);
  const hints = METHODS.map(
    ({ name, summary }) =>
      html`<span data-methods="${name}">${name === 'softmin-calibrated' ? WHY_CALIBRATED : summary}</span>`,
  );
  return field('method', 'Method', select('method', choices, chosen), hints);
}

/** These have boxes of their own, below what was read. */
const PATTERNS = ['filePattern', 'records', 'columnPattern', 'valueMap'];

function fieldsOf(schema: { properties: object }, arePatterns = false): Html[] {
  const others = rulesOf(schema).filter(
    ([name]) => !(name in MAIN_FIELDS) && name !== 'method' && PATTERNS.includes(name) === arePatterns,
  );
  return others.map(([name, rule]) => {
    const values = rule.type === 'boolean' ? ['true', 'false'] : rule.enum;
    const control = values
      ? select(
          name,
          [['', 'default'], ...values.map((value): Choice => [value, value])],
          name === 'strict' ? 'true' : '',
        )
      : html`<input id="${name}" name="${name}" aria-describedby="${name}-hint" autocapitalize="off" spellcheck="false"${isList(rule) && html` data-list`}>`;
    return field(name, html`<code>${name}</code>`, control, rule.description);
  });
}

export function mainFields(method: MethodName): Html[] {
  return [...Object.values(MAIN_FIELDS), methodField(method)];
}

export const patternFields = fieldsOf(TOPICS.input.schema, true);

export const moreFields = Object.entries(TOPICS).map(
  ([topic, { title, schema }]) =>
    html`<fieldset id="${topic}-options"><legend>${title}</legend><div class="fields">${fieldsOf(schema)}</div></fieldset>\n`,
);
