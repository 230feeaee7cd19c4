// The questions about roles, as menus of a refusal's fields. The direction has its own buttons.
import type { Field } from '../../../schemas/problem.js';
import { byId, type Control, changed, element, listIn, setOption } from './form.browser.js';

const QUESTIONS = {
  records: 'Which records have the results?',
  modelColumn: 'Which names the model?',
  sampleColumn: 'Which names the sample?',
  valueColumn: 'Which is the value?',
};
type Question = keyof typeof QUESTIONS;

function fits(question: Question, { column, options }: Field): boolean {
  if (question === 'records' || !column) return question === 'records' && !column;
  return question !== 'valueColumn' || !(options?.filePattern || byId<Control>('columnPattern').value);
}

function answer(question: Question, { column, options = {} }: Field): void {
  for (const [name, value] of Object.entries(options)) setOption(name, value);
  // A pattern of columns makes the values too.
  if (options.columnPattern) setOption('valueColumn', '');
  if (question !== 'records' && !(question === 'valueColumn' && options.columnPattern))
    setOption(question, question === 'valueColumn' ? column : [column]);
  changed();
}

function menu(question: Question, fields: Field[]): HTMLElement {
  const said =
    question.endsWith('Column') && question !== 'valueColumn' ? listIn(question) : [byId<Control>(question).value];
  const isChosen = ({ column, options }: Field): boolean => !options && said.length === 1 && said[0] === column;
  const choices = fields.map((field, at) => {
    const text = `${field.name} (${field.distinct.toLocaleString('en')}: ${field.examples.slice(0, 3).join(', ')})`;
    return element('option', { value: String(at), selected: isChosen(field) }, text.slice(0, 90));
  });
  const first = element('option', { value: '' }, (!fields.some(isChosen) && said.join(', ')) || 'Choose…');
  const select = element('select', { id: `ask-${question}` }, first, ...choices);
  select.addEventListener('change', (event) => {
    event.stopPropagation();
    if (select.value) answer(question, fields[Number(select.value)]);
  });
  return element('div', { className: 'field' }, element('label', { htmlFor: select.id }, QUESTIONS[question]), select);
}

export function roleMenus(fields: Field[]): HTMLElement {
  const menus = (Object.keys(QUESTIONS) as Question[]).flatMap((question) => {
    const offered = fields.filter((field) => fits(question, field));
    return offered.length > 0 ? menu(question, offered) : [];
  });
  return element('div', { className: 'fields' }, ...menus);
}
