import { readFileSync } from 'node:fs';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { renderTable } from '../../src/cli/output/table.js';
import { confidenceSet } from '../../src/index.js';
import { renderCsv } from '../../src/report/csv.js';
import { renderMarkdown } from '../../src/report/markdown.js';
import { argminRun } from '../cli/run-command.js';
import { BENCHMARK, grouped } from './results.js';

const result = grouped(['law', '=code|x', 'tiny'], ['a', 'b', 'c']);

test('CSV has the overall lines and then each group, with its name in a column', () => {
  const { data, meta } = Papa.parse(renderCsv(result).trim(), { header: true });
  expect(meta.fields.slice(14, 17)).toEqual(['rival3', 'group', 'gapAtLeast']);
  expect(data.map(({ group }) => group)).toEqual(['', 'law', "'=code|x"].flatMap((name) => [name, name, name]));
  expect(data.slice(3).map(({ included }) => included === 'true')).toEqual([true, false, false, false, true, false]);
});

test('Markdown and the terminal give each set, and why a group has none', () => {
  expect(renderMarkdown(result)).toContain(
    '| `law` | 30 | `a` |\n| `=code\\|x` | 30 | `b` |\n| `tiny` | 1 | skipped |',
  );
  const table = renderTable(result);
  expect(table).toMatch(/\nlaw +30 +a\n=code\|x +30 +b\ntiny +1 +skipped\n/);
  for (const text of ['in 3 groups.', 'holds for each group on its own', 'Skipped "tiny": It has 1 sample'])
    expect(table).toContain(text);
});

test('a warning that many groups have is said once', () => {
  const losses = Array.from({ length: 40 }, (_, row) => [row % 3, row % 5]);
  const text = renderTable(confidenceSet({ losses, groups: losses.map((_, row) => row % 4) })).replaceAll('\n', ' ');
  expect(text.match(/There are only 10 samples/g)).toHaveLength(1);
  expect(text).toContain('Warning for 4 groups ("0", "1", "2" and 1 more)');
});

test('logarithms come with their geometric means', () => {
  const logs = confidenceSet({ losses: { a: [1, 2, 4], b: [3, 3, 24] }, transform: 'log' });
  expect(renderTable(logs)).toMatch(/Geo\. mean.*\na .* 2\.000 .*\nb .* 6\.000 /);
  expect(Papa.parse(renderCsv(logs).trim(), { header: true, dynamicTyping: true }).data[1].geometricMean).toBeCloseTo(
    6,
    12,
  );
});

test('the commands in docs/clusters-and-tasks.md print what their comments say', async () => {
  const page = readFileSync(new URL('../../docs/clusters-and-tasks.md', import.meta.url), 'utf8');
  const commands = [...page.matchAll(/^argmin run examples\/benchmark.csv (.*)\n# (.*)$/gm)];
  expect(commands).toHaveLength(4);
  for (const [, flags, printed] of commands) {
    expect((await argminRun([BENCHMARK, ...flags.split(' ')])).stdout.replace(/\s+/g, ' ')).toContain(printed);
  }
});
