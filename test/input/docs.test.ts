import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { read } from './support.js';

const [page, list] = ['input', 'reading-codes'].map((name) =>
  readFileSync(new URL(`../../docs/${name}.md`, import.meta.url), 'utf8'),
);

test("the page's examples are all the same losses", async () => {
  const examples = [...page.matchAll(/```(?:csv|json)\n(.*?)```/gs)].map(([, text]) => text);
  expect(examples).toHaveLength(4);
  for (const text of examples) {
    const content = text.startsWith('id,loss')
      ? { 'forest.csv': text, 'net.csv': 'id,loss\nq3,0.4\nq2,2\nq1,0.25' }
      : text;
    expect(await read(content)).toMatchObject({
      models: ['forest', 'net'],
      rows: [
        [0.5, 0.25],
        [0.75, 2],
        [1.25, 0.4],
      ],
    });
  }
});

test('the list has every code', () => {
  const folder = new URL('../../src/input/', import.meta.url);
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.ts'));
  const source = names.map((name) => readFileSync(new URL(name, folder), 'utf8')).join('');
  const codes = [
    ...source.matchAll(/(?:code: |\b(?:ask|bad\w+|tooLarge|unknownFormat|report)\(\s*|doubt\(\s*\w+,\s*)'([a-z-]+)'/g),
  ].map(([, code]) => code);
  expect(codes.length).toBeGreaterThan(50);
  expect(codes.filter((code) => !list.includes(`\`${code}\``))).toEqual([]);
});
