import Papa from 'papaparse';
import { afterAll, describe, expect, test } from 'vitest';
import { renderCsv } from '../../src/report/csv.js';
import { renderReport } from '../../src/report/html/report.js';
import { renderMarkdown } from '../../src/report/markdown.js';
import { RESULT_TYPES, render } from '../../src/report/render.js';
import { startApp } from '../support/app.js';
import { crowd, EXAMPLE_HEADLINE, example, HOSTILE_NAMES, resultOf } from './results.js';

const app = await startApp();
afterAll(() => app.close());

test.each([
  ['*/*', 'application/json', '{"confidenceSet":'],
  ['application/json, text/plain, */*', 'application/json', '{"confidenceSet":'],
  ['application/xml', 'application/json', '{"confidenceSet":'],
  ['text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8', 'text/html', '<!doctype html>'],
  [
    'text/markdown',
    'text/markdown',
    `Read 8 models, a column each, on 400 samples. Lower is better, by the definition of the format.\n\n### ${EXAMPLE_HEADLINE}\n`,
  ],
  ['text/csv; charset=UTF-8', 'text/csv', 'name,included,'],
  ['text/html;q=0.5, text/csv', 'text/csv', 'name,included,'],
])('Accept: %s gets %s', async (accept, type, opening) => {
  const { headers, text } = await app.post(example, {}, { accept });
  expect(headers.get('content-type')).toBe(`${type}; charset=utf-8`);
  expect(headers.get('vary')).toMatch(/accept/i);
  expect(text.slice(0, opening.length)).toBe(opening);
  expect(headers.get('content-security-policy')?.startsWith("default-src 'none';") ?? false).toBe(type === 'text/html');
});

const scaled = (factor: number) => ({ losses: example.losses.map((row) => row.map((loss) => loss * factor)) });

test.each(
  Object.entries({
    'rank intervals': { method: 'rank', coverage: 'simultaneous' },
    'no p-values': { method: 'futschik', sigma: 0.4 },
    'no rivals': { method: 'mcs' },
    'no guarantee': { method: 'hardmin' },
    'an adjusted cutoff': { coverage: 'simultaneous' },
    'one candidate, not the best': { candidates: ['svm'] },
    'one candidate, the best': { candidates: ['boosting'] },
    scores: { objective: 'max' },
    'an empty set': { alpha: 0.999_999_999_999 },
    'a tiny alpha': { alpha: 1e-30 },
    'tiny values': scaled(1e-150),
    'huge values': scaled(1e150),
    'all zeros': scaled(0),
    'constant gaps': { losses: example.losses.map(() => [1, 2, 3, 4, 5, 6, 7, 8]) },
  }),
)('a result with %s has no holes in any form', async (_, options) => {
  const result = resultOf(options);
  for (const type of RESULT_TYPES) {
    const { body } = await render(result, type);
    expect(body).not.toMatch(/NaN|undefined|Infinity|\[object|>false<|at 100% confidence/);
    for (const { name } of result.models) expect(body).toContain(name);
  }
});

test('the report gives the warnings and what was left out', async () => {
  const result = resultOf({ losses: example.losses.slice(0, 10) });
  const page = await renderReport({
    ...result,
    input: { ...result.input, ignoredColumns: ['id', '<b>'], droppedSamples: 2 },
  });
  expect(page).toContain('There are only 10 samples.');
  expect(page).toContain('<dt>ignored columns</dt><dd>id, &lt;b&gt;</dd><dt>dropped samples</dt><dd>2</dd>');
});

test('other work goes on while a report of 10,000 models is written', async () => {
  let [turns, page] = [0, ''];
  renderReport(crowd(10_000)).then((written) => {
    page = written;
  });
  for (; !page; turns++) await new Promise(setImmediate);
  expect(turns).toBeGreaterThan(10);
  expect(page.match(/<tr class/g)).toHaveLength(10_000);
});

describe('Markdown', () => {
  test('keeps every name in a code span and in its own cell', () => {
    const rows = renderMarkdown(resultOf({ models: HOSTILE_NAMES }))
      .split('\n')
      .filter((line) => line.startsWith('| '));
    expect(rows.map((row) => row.match(/(?<!\\)\|/g)?.length)).toEqual(Array(10).fill(9));
    expect(rows.join('\n')).toContain('| `` `a` \\| b \\\\\\| [c](d) @team #1 `` |');
  });

  test('lets no name out of a code span, in sentences and warnings either', () => {
    const losses = example.losses.map((row) => row.with(0, row[1]));
    const text = renderMarkdown(resultOf({ losses, models: HOSTILE_NAMES, candidates: HOSTILE_NAMES.toSpliced(5, 1) }));
    expect(text).toMatch(/Warning.*script.*\n[\s\S]*The best mean is that of `"<img/);
    const outside = text.replace(/(?<!`)(`+)(?!`).*?(?<!`)\1(?!`)/g, '');
    expect(outside).not.toMatch(/script|img|team|SUM|echo|`/);
  });

  test('fits in a pull-request comment, and says what it leaves out', () => {
    const text = renderMarkdown(crowd(10_000, (index) => `${'long'.repeat(100)}${index}`));
    expect(text.length).toBeLessThan(65_536);
    // Every third of the first 5,000 is kept: 1,667, and 17 of those are in the first 50.
    expect(text).toContain('Not shown: 9,950 more models (1,617 could be best).');
  });
});

describe('CSV', () => {
  const parse = (text: string) => Papa.parse(text, { header: true, dynamicTyping: true, skipEmptyLines: true }).data;

  test('holds every digit, leaves negative numbers alone, and has empty cells for null', () => {
    const result = resultOf({ ...scaled(-1), method: 'rank', coverage: 'simultaneous' });
    const expected = result.models.map(({ name, included, mean, gap, statistic, rankInterval, rivals }) => {
      const [bestRank, worstRank] = rankInterval;
      return { name, included, mean, gap, statistic, pValue: null, bestRank, worstRank, rival1: rivals[0].name };
    });
    expect(parse(renderCsv(result))).toMatchObject(expected);
  });

  test('has no live formulas and no control codes', () => {
    const rows = parse(renderCsv(resultOf({ models: HOSTILE_NAMES })));
    expect(rows.map(({ name }) => name)).toEqual([
      HOSTILE_NAMES[0],
      HOSTILE_NAMES[1],
      "'=1+1",
      '\\u001b[2J\\u009b31m\\u202ered\\u000aline',
      HOSTILE_NAMES[4],
      HOSTILE_NAMES[5],
      "'@SUM(A1)",
      "' -2+3;=4",
    ]);
    const rivals = rows.flatMap(({ rival1, rival2, rival3 }) => [rival1, rival2, rival3]);
    expect(rivals).toContain("'@SUM(A1)");
  });
});
