// A known matrix, written as files whose names and layout give as little away as they can.
import { Random } from '../../src/engine/math/random.js';
import { delimited, jsonLines } from './texts.js';

const range = (length) => [...Array(length).keys()];
const round = (value) => Number(value.toFixed(4));
const sum = (values) => values.reduce((total, value) => total + value, 0);

/** From a model's skill between 0 and 1, a sample's level and noise. */
const KINDS = {
  real: (skill, level, random) => round(1 + 2 * skill + level + 0.1 * random.normal()),
  small: (skill, level, random) => round((0.2 + skill + level / 2 + 0.05 * random.uniform()) / 50),
  'zero-one': (skill, level, random) => Number(0.7 * level + 0.3 * random.uniform() < 0.1 + 0.8 * skill),
  grades: (skill, level, random) => Math.round(1 + 3 * skill + 0.7 * level + 0.3 * random.uniform()),
};

/** Columns that are no model, from the row of true values. */
const ROW_DECOYS = {
  total: (row) => round(sum(row)),
  mean: (row) => round(sum(row) / row.length),
  least: (row) => Math.min(...row),
  constant: () => 0.001,
  tiny: (_row, random) => round(0.0001 + random.uniform() / 2000),
  huge: (_row, random) => 200 + random.below(800),
  category: (_row, random) => ['red', 'green', 'blue'][random.below(3)],
};
const CELL_DECOYS = ['constant', 'tiny', 'huge', 'category'];

function toText(header, rows, format) {
  if (format === 'jsonl')
    return jsonLines(rows.map((row) => Object.fromEntries(header.map((name, at) => [name, row[at]]))));
  return delimited([header, ...rows], format === 'tsv' ? '\t' : ',');
}

const LAYOUTS = {
  wide({ models, ids, rows, word, pick, decoys, random, table }) {
    const kinds = decoys(Object.keys(ROW_DECOYS));
    const named = pick([true, false]);
    const cells = rows.map((row, at) => [
      ...(named ? [ids[at]] : []),
      ...row,
      ...kinds.map((kind) => ROW_DECOYS[kind](row, random)),
    ]);
    return { [word()]: table([...(named ? [word()] : []), ...models, ...kinds.map(word)], cells) };
  },

  long({ models, ids, rows, word, valueWord, pick, decoys, random, table, shuffled }) {
    const kinds = decoys(CELL_DECOYS);
    const cell = (model, at) => [
      models[model],
      ids[at],
      rows[at][model],
      ...kinds.map((kind) => ROW_DECOYS[kind]([], random)),
    ];
    const bySample = ids.flatMap((_, at) => models.map((_, model) => cell(model, at)));
    const cells = pick([
      bySample,
      shuffled(bySample),
      models.flatMap((_, model) => ids.map((_, at) => cell(model, at))),
    ]);
    return {
      [word()]: table(
        cells[0].map((_, at) => (at === 2 ? valueWord() : word())),
        cells,
      ),
    };
  },

  transposed({ models, ids, rows, word, table }) {
    return {
      [word()]: table(
        [word(), ...ids.map(String)],
        models.map((name, model) => [name, ...rows.map((row) => row[model])]),
        false,
      ),
    };
  },

  'a file each'({ models, ids, rows, word, valueWord, decoys, random, table, shuffled }) {
    const kinds = decoys(['constant', 'category']);
    const header = [word(), valueWord(), ...kinds.map(word)];
    const cellsOf = (model) =>
      rows.map((row, at) => [ids[at], row[model], ...kinds.map((kind) => ROW_DECOYS[kind]([], random))]);
    return Object.fromEntries(models.map((name, model) => [name, table(header, shuffled(cellsOf(model)), false)]));
  },

  'keyed JSON'({ models, ids, rows, word, valueWord, decoys, random }) {
    const [outer, value, others] = [word(), valueWord(), decoys(CELL_DECOYS).map((kind) => [word(), kind])];
    const record = (cell) => ({
      [value]: cell,
      ...Object.fromEntries(others.map(([name, kind]) => [name, ROW_DECOYS[kind]([], random)])),
    });
    const runs = models.map((name, model) => [
      name,
      Object.fromEntries(ids.map((id, at) => [id, record(rows[at][model])])),
    ]);
    return { [word()]: JSON.stringify({ [outer]: Object.fromEntries(runs) }) };
  },

  'nested lists'({ models, ids, rows, word, valueWord }) {
    const [name, list, id, value] = [word(), word(), word(), valueWord()];
    const runs = models.map((model, at) => ({
      [name]: model,
      [list]: ids.map((key, row) => ({ [id]: key, [value]: rows[row][at] })),
    }));
    return { [word()]: JSON.stringify(runs) };
  },
};

export function disguised(seed: number) {
  const random = new Random(seed, 'simulation');
  const pick = (items) => items[random.below(items.length)];
  const shuffled = (items) => Array.from(random.shuffled(items.length), (at) => items[at]);
  const used = new Set();
  const word = () => {
    const made = range(3)
      .map(() => pick([...'bdgjkvz']) + pick([...'aiou']))
      .join('');
    return used.has(made) ? word() : used.add(made) && made;
  };
  const [layout, kind, objective, format] = [
    Object.keys(LAYOUTS),
    Object.keys(KINDS),
    ['min', 'max'],
    ['csv', 'tsv', 'jsonl'],
  ].map(pick);
  const models = range(2 + random.below(7)).map(word);
  const idOf = pick([word, (at) => `${at + 1}`, (at) => `z${100 + 7 * at}`]);
  const ids = range(12 + random.below(60)).map((at) => idOf(at));
  const skills = shuffled(range(models.length)).map((place) => place / (models.length - 1));
  const rows = ids.map(() => {
    const level = random.uniform();
    return skills.map((skill) => KINDS[kind](skill, level, random));
  });
  const decoys = (kinds) => shuffled(kinds).slice(0, random.below(3));
  const table = (header, cells, mixes = true) => {
    const order = mixes ? shuffled(range(header.length)) : range(header.length);
    const reorder = (row) => order.map((at) => row[at]);
    return toText(reorder(header), cells.map(reorder), format);
  };
  /** What its owner knows of it. A table with a column for each model, or for each sample, has no column of values. */
  const known = { models, ids, value: undefined };
  const valueWord = () => {
    known.value = word();
    return known.value;
  };
  const files = LAYOUTS[layout]({ models, ids, rows, word, valueWord, pick, decoys, random, table, shuffled });
  const totals = models.map((_, model) => sum(rows.map((row) => row[model])));
  const best = Math[objective](...totals);
  const winners = models.filter((_, model) => Math.abs(totals[model] - best) < 1e-9);
  return { layout, kind, files, objective, winners, known, samples: ids.length, modelCount: models.length };
}
