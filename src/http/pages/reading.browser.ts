// Shows how the chosen files are read, and turns clicks on that into options.
import type { ColumnReading, Reading } from '../../../schemas/reading.js';
import {
  byId,
  type Control,
  call,
  changed,
  element,
  listIn,
  picker,
  requestTo,
  setOption,
  troubleOf,
} from './form.browser.js';
import { clearTrouble, showTrouble } from './trouble.browser.js';

type Role = ColumnReading['role'];

const ROLES: Record<Role, string> = {
  value: 'Values',
  model: 'Model name',
  sample: 'Sample id',
  truth: 'Truth',
  cluster: 'Cluster',
  weight: 'Weight',
  group: 'Group',
  cost: 'Cost',
  ignored: 'Left out',
  filter: 'Picks rows',
  undecided: 'Not set',
};
const MARKS: Role[] = ['cluster', 'weight', 'group'];
const MOST_COLUMNS = 60;
const MOST_MODELS = 12;

let looking: AbortController | undefined;

/** Writes the roles out as options, with one column's changed. */
function changeRole({ columns, plan }: Reading, name: string, role: Role): void {
  const having = (wanted: Role): string[] =>
    columns.filter((column) => (column.name === name ? role : column.role) === wanted).map((column) => column.name);
  const before = columns.find((column) => column.name === name)?.role;
  const touches = (wanted: Role): boolean => role === wanted || before === wanted;
  const isTransposed = plan?.layout === 'transposed';
  const isLong = !isTransposed && (having('model').length > 0 || (plan?.layout === 'long' && before !== 'model'));
  if (touches('model')) setOption('modelColumn', having('model'));
  if (touches('model') && !isTransposed)
    for (const option of ['layout', isLong ? 'columns' : 'valueColumn']) setOption(option, '');
  // A cluster or a group may well be part of the key too, so the key is then left to be found again.
  if (touches('sample') && !MARKS.includes(role)) setOption('sampleColumn', having('sample'));
  for (const mark of [...MARKS, 'truth' as const, 'cost' as const].filter(touches))
    setOption(`${mark}Column`, role === mark ? name : '');
  if (touches('value') && isLong) setOption('valueColumn', role === 'value' ? name : '');
  else if (role === 'value' || (before === 'value' && listIn('columns').length > 0))
    setOption('columns', having('value'));
  setOption('ignoreColumns', [
    ...listIn('ignoreColumns').filter((other) => other !== name),
    ...(role === 'ignored' ? [name] : []),
  ]);
  setOption(
    'where',
    listIn('where').filter((condition) => condition.split(/!?=/)[0].trim() !== name),
  );
  changed();
}

function heading(reading: Reading, { name, role }: ColumnReading): HTMLElement {
  const offered = Object.entries(ROLES).filter(
    ([other]) => other === role || (other !== 'filter' && other !== 'undecided'),
  );
  const options = offered.map(([value, textContent]) =>
    element('option', { value, textContent, selected: value === role }),
  );
  const select = element('select', { ariaLabel: `Role of ${name}` }, ...options);
  select.addEventListener('change', (event) => {
    event.stopPropagation();
    changeRole(reading, name, select.value as Role);
  });
  return element('th', { scope: 'col', className: role }, element('bdi', { title: name }, name), select);
}

function showTable(reading: Reading): void {
  const focused = document.activeElement?.ariaLabel;
  const hasRole = ({ role }: ColumnReading): number => Number(role !== 'ignored' && role !== 'undecided');
  const columns = reading.columns.toSorted((a, b) => hasRole(b) - hasRole(a)).slice(0, MOST_COLUMNS);
  const rows = (columns[0]?.values ?? []).map((_, row) =>
    element('tr', {}, ...columns.map(({ values, role }) => element('td', { className: role }, values[row] ?? ''))),
  );
  const head = element('tr', {}, ...columns.map((column) => heading(reading, column)));
  byId('preview').replaceChildren(element('table', {}, element('thead', {}, head), element('tbody', {}, ...rows)));
  [...byId('preview').querySelectorAll('select')].find(({ ariaLabel }) => ariaLabel === focused)?.focus();
}

function summary({ rows, columns, models, samples }: Reading): string {
  const whole = (number: number): string => number.toLocaleString('en');
  const cut = columns.length > MOST_COLUMNS ? `, of which ${MOST_COLUMNS} are shown` : '';
  const table = `${whole(rows)} rows and ${whole(columns.length)} columns${cut}.`;
  if (samples === undefined) return table;
  const means = models
    .slice(0, MOST_MODELS)
    .map(
      ({ name, mean, missing }) =>
        `${name.slice(0, 60)} ${mean?.toPrecision(3) ?? 'none'}${missing > 0 ? ` (${whole(missing)} missing)` : ''}`,
    );
  const more = models.length > MOST_MODELS ? ', …' : '.';
  const listed = models.some(({ mean }) => mean !== null) ? ` Means: ${means.join(', ')}${more}` : '';
  return `${table} That makes ${whole(models.length)} models on ${whole(samples)} samples.${listed}`;
}

/** Asked unless the files declare it. A name such as "loss" picks the answer beforehand. */
function showDirection({ plan }: Reading): void {
  const source = plan?.sources?.objective;
  const chosen = byId<Control>('objective').value || (source === 'named' || source === 'given' ? plan?.objective : '');
  byId('direction').hidden = source === 'declared';
  for (const way of byId('direction').querySelectorAll('button')) way.ariaPressed = String(way.value === chosen);
}

/** Asks how the files would be read, and shows it. Gives whether a run would go through. */
export async function look(): Promise<boolean> {
  looking?.abort();
  looking = new AbortController();
  const { signal } = looking;
  byId('reading').hidden = byId('patterns').hidden = !picker.files?.length;
  if (byId('reading').hidden) return false;
  byId('reading').ariaBusy = 'true';
  try {
    const { url, body } = requestTo('v1/readings');
    const reading: Reading = await (await call(url.href, { method: 'POST', body, signal })).json();
    const { problem, warnings } = reading;
    clearTrouble();
    byId('summary').textContent = summary(reading);
    showTable(reading);
    showDirection(reading);
    const isSettled = reading.plan?.sources?.objective !== 'assumed';
    if (problem) showTrouble(problem, isSettled && warnings.some(({ code }) => code === problem.code));
    return !problem;
  } catch (error) {
    if (signal.aborted) return false;
    byId('reading').hidden = byId('direction').hidden = true;
    for (const id of ['summary', 'preview']) byId(id).replaceChildren();
    showTrouble(troubleOf(error));
    return false;
  } finally {
    if (!signal.aborted) byId('reading').ariaBusy = 'false';
  }
}

for (const way of byId('direction').querySelectorAll('button')) {
  way.addEventListener('click', () => {
    setOption('objective', way.value);
    changed();
  });
}
