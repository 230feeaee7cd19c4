import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { afterAll, expect, test } from 'vitest';
import { answerIn } from '../report/results.js';
import { startApp } from '../support/app.js';
import { findRealData } from '../support/needs.js';
import { read } from './support.js';

const folders = Object.fromEntries(
  ['argminCS', 'fev-bench', 'lm-eval', 'inspect', 'promptfoo'].map((name) => [name, findRealData(name)]),
);

const app = await startApp();
afterAll(() => app.close());

function filesIn(folder, pattern = /./) {
  const names = readdirSync(folder).filter((name) => pattern.test(name));
  return names.sort().map((name) => [name, readFileSync(join(folder, name), 'utf8')]);
}

function upload(files, options) {
  const form = new FormData();
  for (const [name, text] of files) form.append('file', new Blob([text]), name);
  return app.post(form, options);
}

/** Models and complete samples in the order that they first come. */
function pivot(triples) {
  const [models, samples] = [0, 1].map((at) => [...new Set(triples.map((triple) => triple[at]))]);
  const values = new Map(triples.map(([model, sample, value]) => [`${model} ${sample}`, value]));
  const rows = samples.map((sample) => models.map((model) => values.get(`${model} ${sample}`)));
  return { models, losses: rows.filter((row) => row.every(Number.isFinite)) };
}

/** Uploads the files, expects the result of the clean matrix, and expects the echoed options to give it again. */
async function expectSame(files, options, request) {
  const [found, clean] = [await upload(files, options), await app.post(request)];
  expect([found.status, clean.status]).toEqual([200, 200]);
  const { confidenceSet, models, samples } = clean.json;
  expect(found.json).toMatchObject({ confidenceSet, models, samples });
  expect(answerIn((await upload(files, found.json.options)).json)).toEqual(answerIn(found.json));
  return { ...found.json, shape: [samples, models.length] };
}

const parse = (text) => Papa.parse(text, { header: true, skipEmptyLines: true }).data;

test('the reference matrices are plain wide tables', async () => {
  for (const [, text] of filesIn(new URL('../reference', import.meta.url).pathname, /\.csv$/)) {
    const records = parse(text);
    const rows = records.map((record) => Object.values(record).map((cell) => Number(cell)));
    expect(await read(text)).toMatchObject({
      models: Object.keys(records[0]),
      rows,
      input: { layout: 'wide', ignoredColumns: [] },
    });
  }
});

test.skipIf(!folders.argminCS)('argminCS, a matrix at a time', async () => {
  const shapes = [];
  for (const file of filesIn(folders.argminCS, /\.csv$/)) {
    const records = parse(file[1]);
    const losses = records.map((record) => Object.values(record).map(Number));
    shapes.push((await expectSame([file], {}, { models: Object.keys(records[0]), losses })).shape);
  }
  expect(shapes).toEqual([
    [183, 44],
    [1236, 39],
  ]);
  expect((await upload(filesIn(folders.argminCS))).json).toMatchObject({
    status: 422,
    detail: expect.stringContaining('one at a time'),
  });
});

test.skipIf(!folders['fev-bench'])('fev-bench', async () => {
  const files = filesIn(folders['fev-bench']);
  expect((await upload(files)).json).toMatchObject({ status: 422, option: 'missing' });
  const records = filesIn(folders['fev-bench'], /\.csv$/).flatMap(([, text]) => parse(text));
  const request = pivot(records.map((row) => [row.model_name, row.task_name, Number.parseFloat(row.test_error)]));
  const { shape, warnings } = await expectSame(files, { missing: 'drop-samples' }, request);
  expect(shape).toEqual([93, 6]);
  expect(warnings.map(({ code }) => code)).toContain('outliers');
});

test.skipIf(!folders['lm-eval'])('lm-eval', async () => {
  const triples = filesIn(folders['lm-eval'], /^samples/).flatMap(([name, text]) => {
    const [, task, stamp] = /^samples_(.+)_([^_]+)\.jsonl$/.exec(name);
    const { model_name } = JSON.parse(readFileSync(join(folders['lm-eval'], `results_${stamp}.json`), 'utf8'));
    const lines = text
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    return lines.map((line) => [model_name, `${task} ${line.doc_id}`, line.exact_match]);
  });
  const { shape } = await expectSame(filesIn(folders['lm-eval']), {}, { ...pivot(triples), objective: 'max' });
  expect(shape).toEqual([9, 2]);
});

test.skipIf(!folders.inspect)('Inspect', async () => {
  const triples = filesIn(folders.inspect, /\.json$/).flatMap(([, text]) => {
    const { eval: run, samples } = JSON.parse(text);
    const name = run.model === 'gpt-4o' ? run.model : `${run.model} (${run.created})`;
    return samples.map(({ id, scores }) => [name, id, { C: 1, P: 0.5, I: 0 }[Object.values(scores)[0].value]]);
  });
  expect((await expectSame(filesIn(folders.inspect), {}, { ...pivot(triples), objective: 'max' })).shape).toEqual([
    26, 4,
  ]);
});

test.skipIf(!folders.promptfoo)('promptfoo', async () => {
  const [[, text]] = filesIn(folders.promptfoo, /\.json$/);
  const triples = JSON.parse(text).results.results.map(({ provider, testIdx, score }) => [
    provider.label || provider.id,
    testIdx,
    score,
  ]);
  expect((await expectSame(filesIn(folders.promptfoo), {}, { ...pivot(triples), objective: 'max' })).shape).toEqual([
    7, 52,
  ]);
});
