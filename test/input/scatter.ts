// A known matrix, with its model and its sample put into folders, file names, JSON keys, column names or plain fields.
import { Random } from '../../src/engine/math/random.js';

const MODELS = ['heron', 'stoat-7b', 'wren_v2', 'otter.3', 'Finch XL', 'newt', 'vole_big_2'];
const FIELDS = {
  model: ['model', 'system', 'contender', 'who'],
  sample: ['id', 'question_id', 'clip', 'puzzle'],
  value: ['loss', 'score', 'accuracy', 'grade', 'outcome', 'y'],
};
const KEYS = ['results', 'eval', 'v1.2', 'out', 'details'];

/** The places that a part of the address can take, outermost first. */
const PLACES = ['folder', 'file', 'key', 'field', 'column'];

export function scattered(seed: number) {
  const random = new Random(seed, 'simulation');
  const pick = (items) => items[random.below(items.length)];
  const sometimes = (chance = 0.5) => random.uniform() < chance;
  const shuffled = (items) =>
    items
      .map((item) => [random.uniform(), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);

  const models = shuffled(MODELS).slice(0, 2 + random.below(4));
  const spell = pick([(at) => `q${at}`, (at) => String(100 + 7 * at), (at) => `case_${at}_b`]);
  const samples = Array.from({ length: 8 + random.below(12) }, (_, at) => spell(at));
  const isBinary = sometimes(0.3);
  const draw = (at) => (isBinary ? Number(sometimes(0.3 + at / 8)) : Number((at / 10 + random.uniform()).toFixed(3)));
  const values = Object.fromEntries(
    models.map((model, at) => [model, Object.fromEntries(samples.map((id) => [id, draw(at)]))]),
  );

  const isJson = sometimes();
  const places = PLACES.filter((place) => isJson || place !== 'key');
  const where = { model: pick(places), sample: pick(places) };
  if (where.model === where.sample && ['file', 'column'].includes(where.model)) where.sample = 'field';
  const inPlace = (place) => shuffled(['model', 'sample'].filter((part) => where[part] === place));
  const name = Object.fromEntries(Object.entries(FIELDS).map(([part, names]) => [part, pick(names)]));
  const marked = (part) => (cell) => cell[part];
  const asPattern = { model: '{model}', sample: '{sample}' };

  // Each level is a function of the cell, so that the pattern is the path of a cell whose parts are its wildcards.
  const folders = inPlace('folder').map(marked);
  if (sometimes(0.3)) folders.splice(random.below(folders.length + 1), 0, () => 'test');
  const [ofFile] = inPlace('file');
  const [before, after] = pick([
    ['', ''],
    ['run_', ''],
    ['', '_final'],
    ['eval-', '.out'],
  ]);
  const extension = isJson ? 'json' : pick(['csv', 'tsv']);
  const pathOf = (cell) =>
    [...folders.map((level) => level(cell)), `${ofFile ? before + cell[ofFile] + after : 'results'}.${extension}`].join(
      '/',
    );
  const steps = inPlace('key').map(marked);
  for (const key of shuffled(KEYS).slice(0, isJson ? random.below(3) : 0))
    steps.splice(random.below(steps.length + 1), 0, () => key);
  const [ofColumn] = inPlace('column');
  const [start, end] = pick([
    ['', `_${name.value}`],
    [`${name.value}/`, ''],
    ['', ' (test)'],
  ]);
  const columnOf = (cell) => (ofColumn ? start + cell[ofColumn] + end : name.value);
  const fields = inPlace('field');
  const extras = Object.entries({
    latency_ms: () => 100 + random.below(900),
    notes: () => `note ${random.below(1000)}`,
  }).filter(() => sometimes(0.3));

  const tables = new Map();
  for (const cell of shuffled(models.flatMap((model) => samples.map((sample) => ({ model, sample }))))) {
    const [place, key] = [
      JSON.stringify([pathOf(cell), ...steps.map((step) => step(cell))]),
      fields.map((part) => cell[part]).join(),
    ];
    const rows = tables.get(place) ?? tables.set(place, new Map()).get(place);
    const labels = [
      ...fields.map((part) => [name[part], cell[part]]),
      ...extras.map(([extra, make]) => [extra, make()]),
    ];
    rows.set(key, {
      ...(rows.get(key) ?? Object.fromEntries(labels)),
      [columnOf(cell)]: values[cell.model][cell.sample],
    });
  }
  const documents = {};
  for (const [place, rows] of tables) {
    const keys = JSON.parse(place);
    const last = keys.pop();
    const parent = keys.reduce((node, key) => Object.assign(node, { [key]: node[key] ?? {} })[key], documents);
    parent[last] = isJson && fields.length === 0 ? [...rows.values()][0] : [...rows.values()];
  }
  const asText = (rows) => {
    const header = Object.keys(rows[0]);
    return [header, ...rows.map((row) => header.map((column) => row[column]))]
      .map((cells) => cells.join(extension === 'csv' ? ',' : '\t'))
      .join('\n');
  };
  const top = pick(['', 'runs/', 'data/2031/']);
  const files = Object.fromEntries(
    Object.entries(documents).map(([path, content]) => [
      top + path,
      isJson ? JSON.stringify(content) : asText(content),
    ]),
  );
  if (sometimes(0.3)) files[`${top}README.md`] = '# Runs';

  const say = {
    ...((ofFile || inPlace('folder').length > 0) && { filePattern: pathOf(asPattern) }),
    ...(isJson && { records: steps.map((step) => step(asPattern).replace('.', '\\.')).join('.') || '.' }),
    ...(ofColumn ? { columnPattern: columnOf(asPattern) } : { valueColumn: name.value }),
    ...Object.fromEntries(fields.map((part) => [`${part}Column`, [name[part]]])),
  };
  return { files, say, values, where };
}
