import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const list = readFileSync(new URL('../../docs/reading-codes.md', import.meta.url), 'utf8');

test('the list has every code', () => {
  const folder = new URL('../../src/input/', import.meta.url);
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.ts'));
  const source = names.map((name) => readFileSync(new URL(name, folder), 'utf8')).join('');
  const codes = [
    ...source.matchAll(
      /(?:code: |\b(?:ask|Unsettled|bad\w+|tooLarge|unknownFormat|report)\(\s*|doubt\(\s*\w+,\s*)'([a-z-]+)'/g,
    ),
  ].map(([, code]) => code);
  expect(codes.length).toBeGreaterThan(50);
  expect(codes.filter((code) => !list.includes(`\`${code}\``))).toEqual([]);
});
