// What the second release was asked: all that the first was, and what it added.
import * as first from './a7b0149.js';
import { EXAMPLE, markedCsv, one, pathOf, plainCsv, range, scatter } from './inputs.js';

const table = (header, rows, cellsOf) => [header, ...range(rows).map(cellsOf)].join('\n');
const lossesOf = (row) => range(4).map((model) => Number((0.1 + scatter(row, model) + model / 12).toFixed(3)));
const answersOf = (row) => range(4).map((model) => Number(scatter(row, model) < 0.9 - 0.17 * model));

const LOSSES = table('a,b,c,d', 120, lossesOf);
const ANSWERS = table('a,b,c,d', 300, answersOf);
const MARKED = table('task,passage,share,a,b,c,d', 120, (row) => [
  ...[`t${(row >> 1) % 3}`, `p${row >> 1}`, 1 + (row % 4)],
  ...lossesOf(row),
]);
const GAPPY = `${LOSSES}\n0.5,,0.75,1`;
const LONG = table('system,item,trial,accuracy', 240, (row) => [
  ...['abc'[row % 3], `q${Math.floor(row / 6)}`, Math.floor(row / 3) % 2],
  answersOf(row)[row % 3],
]);
const NESTED = JSON.stringify({
  runs: ['a', 'b'].map((model, at) => ({ model, cases: range(12).map((id) => ({ id, loss: lossesOf(id)[at] })) })),
});
const FOLDERS = Object.fromEntries(
  range(4).map((at) => [
    `${'ab'[at >> 1]}/task${at % 2}.csv`,
    table('id,loss', 10, (row) => [`q${row}`, lossesOf(row + 10 * (at % 2))[at >> 1]]),
  ]),
);

const marked = (options) => one(MARKED, { columns: 'a,b,c,d', ...options });
const race = (options, content = ANSWERS) => one(content, { method: 'sequential', objective: 'max', ...options });
const reading = (request) => ({ ...request, path: '/v1/readings' });

export const REQUESTS = {
  ...first.REQUESTS,
  clusters: marked({ clusterColumn: 'passage' }),
  weights: marked({ weightColumn: 'share', method: 'softmin-calibrated' }),
  groups: marked({ groupColumn: 'task', method: 'mcs' }),
  'equal groups of clusters': marked({ groupColumn: 'task', clusterColumn: 'passage', average: 'groups' }),
  'lists of marks': one(
    JSON.stringify({
      losses: range(30).map(lossesOf),
      clusters: range(30).map((row) => row >> 1),
      weights: range(30).map((row) => 1 + (row % 3)),
      groups: range(30).map((row) => (row < 14 ? 'early' : 'late')),
    }),
  ),
  logarithms: one(LOSSES, { transform: 'log' }),
  'clipped ratios': one(LOSSES, { transform: 'log-ratio', baseline: 'b', clip: '0.5,2' }),
  ranks: one(LOSSES, { transform: 'rank', objective: 'max' }),
  "the baseline's values": one(GAPPY, { missing: 'baseline', baseline: 'a' }),
  'a margin': one(LOSSES, { margin: 0.1, method: 'softmin-calibrated' }),
  'a margin for all at once': one(LOSSES, { margin: 0.1, method: 'bonferroni', coverage: 'simultaneous' }),
  'a margin and a baseline on 0/1': one(ANSWERS, { margin: 0.02, baseline: 'b', objective: 'max' }),
  'a margin in groups': marked({ groupColumn: 'task', margin: 0.1, baseline: 'a' }),
  'a race': race({}),
  'a planned race': race({ plannedSamples: 40, alpha: 0.1 }),
  'a race in a range': race({ objective: 'min', valueRange: '0,1.5' }, LOSSES),
  'an unfinished race': race({}, '{"losses": {"a": [1, 0, 1], "b": [0, 1]}}'),
  'nested records': one(NESTED, { records: 'runs.*.cases.*' }),
  'nested records, unasked': one(NESTED),
  folders: { files: FOLDERS, options: { modelColumn: 'folder', sampleColumn: 'file,id', groupColumn: 'file' } },
  'a code page': one(Buffer.from(LOSSES.replace('a', '\xe4'), 'latin1'), { encoding: 'windows-1251' }),
  strict: one(LOSSES, { strict: true, objective: 'min' }),

  'a reading': reading(one(LOSSES)),
  'a reading with marks': reading(marked({ clusterColumn: 'passage', groupColumn: 'task' })),
  'a reading of repeats': reading(one(LONG, { repeats: 'mean', objective: 'max' })),
  'a reading of nested records': reading(one(NESTED)),
  'a reading with a gap': reading(one(GAPPY)),
  'a reading of no table': reading(one('%PDF-1.7')),

  'an assumption under strict': one(LOSSES, { strict: true }),
  'a ratio with no baseline': one(LOSSES, { transform: 'log-ratio' }),
  'a logarithm of 0': one(ANSWERS, { transform: 'log' }),
  'an unknown baseline': one(LOSSES, { baseline: 'e' }),
  'a negative margin': one(LOSSES, { margin: -1 }),
  'equal groups without groups': one(LOSSES, { average: 'groups' }),
  'a race with a margin': race({ margin: 0.1 }),
  'a race outside its range': race({ objective: 'min' }, LOSSES),
};

export const { CALLS } = first;

const gate = (...flags) => ['run', EXAMPLE, '--json', '--gate', ...flags];

export const COMMANDS = {
  ...first.COMMANDS,
  'a gate that passes': gate('boosting', '--baseline', 'ridge'),
  'a gate that fails': gate('ridge', '--baseline', 'boosting', '--margin', '0.01'),
  'a gate that cannot tell': gate('neural-net', '--margin', '0.02'),
  'a bare gate': gate('boosting'),
  'csv with a margin': ['run', EXAMPLE, '--csv', '--margin=0.02', '--baseline=boosting'],
  'csv of groups': [
    ...['run', pathOf('../examples/benchmark.csv'), '--csv', '--objective=max'],
    ...['--cluster-column=passage', '--group-column=task'],
  ],
  'csv of a race': ['run', EXAMPLE, '--csv', '--method=sequential', '--value-range=0,20'],
  read: ['read', EXAMPLE, '--json'],
  'help of race': ['race', '--help'],
  'help of serve': ['serve', '--help'],
};

const THREE_MARKS = { groupColumn: 'task', clusterColumn: 'passage', weightColumn: 'share' };

export const JOBS = {
  succeeded: {
    body: MARKED,
    query: { ...THREE_MARKS, margin: 0.1, baseline: 'b' },
    says: ['of 4 models could be the best', 'each group'],
  },
  'a race that succeeded': { body: ANSWERS, query: race({}).options, says: ['The race is over'] },
  failed: { body: plainCsv(3000, 3), query: { method: 'rank', resamples: 1_000_000, margin: 0.1 } },
  'half-done': { body: markedCsv(40, 700), query: { clusterColumn: 'passage', margin: 0.2 } },
  queued: { body: MARKED, query: { ...THREE_MARKS, average: 'groups', transform: 'log', method: 'mcs' } },
  'a queued race': { body: ANSWERS, query: race({ plannedSamples: 100 }).options },
  canceled: { body: LOSSES, query: { baseline: 'a' } },
};

/** The flags of a race whose values file was kept. Its names need quotes, or look like formulas and numbers. */
export const RACE = {
  models: ['=2+3', 'b, "quoted"', '-c é'],
  samples: range(200).map((at) => (at % 2 ? String(at).padStart(3, '0') : `@question ${at}, again`)),
};
