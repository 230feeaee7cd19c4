// What the first release was asked. Its fixtures have what it said, under the same names.
import { readdirSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { bytesOf, EXAMPLE, one, pathOf, plainCsv, range } from './inputs.js';

const lines = (...records) => records.map((record) => JSON.stringify(record)).join('\n');
const MATRIX = bytesOf('reference/increasing.csv');
const TINY = 'a,b\n0.5,0.75\n0.25,1\n0.125,0.5\n1,1.5\n';
const LONG = 'model,sample,loss\na,q1,0.5\nb,q1,0.75\nb,q2,1\na,q2,0.25\na,q3,0.125\nb,q3,0.5\na,q4,1\nb,q4,1.5\n';
const GAPPY = `${TINY}2,\n`;
const PREDICTIONS = 'y,a,b\n1,0.9,0.6\n0,0.2,0.5\n1,0.7,0.4\n0,0.1,0.3\n';
const STAMP = '2025-01-02T03-04-05.678';

const inspectLog = (model, grades) =>
  JSON.stringify({
    status: 'success',
    eval: { model, task: 'sums' },
    samples: [...grades].map((value, id) => ({ id, epoch: 1, scores: { match: { value } } })),
  });
const harnessFiles = (model, stamp, scores) => ({
  [`results_${stamp}.json`]: JSON.stringify({ results: { sums: {} }, model_name: model }),
  [`samples_sums_${stamp}.jsonl`]: lines(
    ...scores.map((acc, doc_id) => ({ doc_id, filter: 'none', metrics: ['acc'], acc })),
  ),
});
const promptfooLog = JSON.stringify({
  results: {
    results: range(8).map((at) => ({
      provider: { id: 'ab'[at % 2] },
      testIdx: at >> 1,
      success: at % 3 > 0,
      score: (at % 3) / 2,
    })),
  },
});

const METHODS = [
  {},
  { folds: 5, seed: 3 },
  { lambda: 2, standardize: false, objective: 'max' },
  { coverage: 'simultaneous', adjustment: 'holm' },
  { alpha: 0.2, candidates: String(MATRIX).split(/[,\n]/, 2).join() },
  { method: 'softmin-calibrated' },
  { method: 'bonferroni' },
  { method: 'rank' },
  { method: 'rank', coverage: 'simultaneous', resamples: 300 },
  { method: 'mcs' },
  { method: 'mcs', mcsStatistic: 'range', blockLength: 3 },
  { method: 'gupta', sigma: 1 },
  { method: 'futschik', sigma: 1 },
  { method: 'split' },
  { method: 'hardmin' },
  { method: 'nonsplit', lambda: 3 },
];

const FORMATS = readdirSync(pathOf('input/fixtures')).filter((name) =>
  /^(arrow-js|big-endian|bool|c-order|cv-results|fortran|half|int64|pandas|polars|savetxt|sheets|strings|uint8)\b/.test(
    name,
  ),
);

export const REQUESTS = {
  ...Object.fromEntries(METHODS.map((options) => [`method ${JSON.stringify(options)}`, one(MATRIX, options)])),
  ...Object.fromEntries(FORMATS.map((name) => [name, { files: { [name]: bytesOf(`input/fixtures/${name}`) } }])),
  'an Arrow stream': one(bytesOf('input/fixtures/arrow-js-stream.arrows'), { missing: 'fill', fillValue: 9 }),
  "scikit-learn's search": one(bytesOf('input/fixtures/cv-results.csv'), { valueColumn: 'accuracy' }),
  'JSON rows': one('{"models": ["a", "b"], "losses": [[1, 2], [2, 5], [4, 4.5]], "alpha": 0.1}'),
  'JSON lists': one('{"losses": {"a": [1, 2, 4], "b": [2, 5, 4.5]}}'),
  'JSON Lines': one(lines(...range(5).map((id) => ({ id, scores: { a: id / 7, b: 1 - id / 9 } }))), {
    objective: 'max',
  }),
  gzip: one(gzipSync(TINY)),
  TSV: one(TINY.replaceAll(',', '\t')),
  'semicolons and commas': one(TINY.replaceAll(',', ';').replaceAll('.', ',')),
  'UTF-16': one(Buffer.from(`\ufeff${TINY}`, 'utf16le')),
  'no header': one(TINY.slice(4), { header: false }),
  long: one(LONG),
  'long, filtered and averaged': one(`${LONG}c,q1,9\na,q1,0.7\n`, { where: 'model!=c', repeats: 'mean' }),
  transposed: one('model,fold1,fold2,fold3,mean\na,0.5,0.75,1.25,0.83\nb,0.25,2,0.4,0.88\n'),
  'a file for each model': { files: { 'a.csv': 'id,loss\nx,1\ny,2\nz,4\n', 'b.csv': 'id,loss\nz,4.5\nx,2\ny,5\n' } },
  'dropped samples': one(GAPPY, { missing: 'drop-samples' }),
  'filled values': one(GAPPY, { missing: 'fill', fillValue: 3 }),
  predictions: one(PREDICTIONS, { truthColumn: 'y', loss: 'log' }),
  Inspect: { files: { 'a.json': inspectLog('a', 'CCPIC'), 'b.json': inspectLog('b', 'ICINI') } },
  'lm-eval': {
    files: { ...harnessFiles('a', `${STAMP}1`, [1, 1, 0, 1]), ...harnessFiles('b', `${STAMP}2`, [0, 1, 0, 0]) },
  },
  promptfoo: one(promptfooLog),

  'an unknown option': one(TINY, { alpah: 0.1 }),
  'an invalid option': one(TINY, { alpha: 2 }),
  'an unused option': one(TINY, { resamples: 100 }),
  'a missing option': one(TINY, { method: 'gupta' }),
  'an unknown candidate': one(TINY, { candidates: 'c' }),
  'an unknown column': one(TINY, { ignoreColumns: 'c' }),
  'an option given twice': one('{"losses": [[1, 2], [2, 5], [4, 3]], "alpha": 0.1}', { alpha: 0.2 }),
  'an empty file': one(''),
  'malformed JSON': one('{"losses": [[1, 2],'),
  'a PDF': one('%PDF-1.7'),
  'a damaged gzip': one(gzipSync(TINY).subarray(0, 20)),
  'ragged rows': one(`${TINY}1,2,3\n`),
  'a word among losses': one(`${TINY}oops,2\n`),
  'an infinity': one(`${TINY}inf,2\n`),
  'a missing value': one(GAPPY),
  'one model': one('a\n0.5\n0.25\n0.75\n'),
  'two samples': one('a,b\n0.5,0.75\n0.25,1\n'),
  'a repeated model': one(TINY.replace('b', 'a')),
  'a repeated sample': one(`${LONG}a,q1,0.7\n`),
  'scores with no direction': one(LONG.replace('loss', 'accuracy')),
  'predictions with no loss': one(PREDICTIONS),
  'too many models': one(JSON.stringify({ losses: range(3).map(() => range(10_001)) })),
};

export const CALLS = [
  ['GET', '/v1/methods'],
  ['GET', '/v1/jobs'],
  ['GET', '/v1/jobs?limit=0'],
  ['GET', '/v1/jobs/00000000-0000-0000-0000-000000000000'],
  ['GET', '/health/live'],
  ['GET', '/health/ready'],
  ['GET', '/no/such/route'],
  ['POST', '/v1/confidence-sets', { 'idempotency-key': 'k'.repeat(256) }],
];

export const COMMANDS = {
  table: ['run', EXAMPLE],
  json: ['run', EXAMPLE, '--json', '--method', 'bonferroni', '--alpha=0.1'],
  csv: ['run', EXAMPLE, '--csv'],
  markdown: ['run', EXAMPLE, '--markdown'],
  'a required model that stays': ['run', EXAMPLE, '--require', 'boosting'],
  'a required model that goes': ['run', EXAMPLE, '--objective', 'max', '--require', 'boosting'],
  'a required model that is unknown': ['run', EXAMPLE, '--require', 'none'],
  'no such file': ['run', `${EXAMPLE}.absent`],
  'no such flag': ['run', EXAMPLE, '--absent'],
  'no such command': ['absent'],
  'a worker without Redis': ['worker'],
  help: ['run', '--help'],
  version: ['--version'],
};

const FEW = ['of 2 models could be the best', 'There are only 4 samples'];

export const JOBS = {
  succeeded: { body: LONG, query: { method: 'rank' }, says: FEW },
  'succeeded with warnings': { body: GAPPY, query: { missing: 'drop-samples', objective: 'max' }, says: FEW },
  failed: { body: plainCsv(3000, 3), query: { method: 'rank', resamples: 1_000_000 } },
  'half-done': { body: plainCsv(40, 700), query: {} },
  queued: { body: plainCsv(60, 5), query: { method: 'mcs', seed: 7 } },
  canceled: { body: TINY, query: {} },
};
