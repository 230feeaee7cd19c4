// Every example in docs/input.md holds the same losses.
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { MAIN, scratchFolder } from '../cli/run-command.js';
import { execute } from '../support/execute.js';
import { findProgram, findPython } from '../support/needs.js';

const page = readFileSync(new URL('../../docs/input.md', import.meta.url), 'utf8');
const scratch = scratchFolder();
const LOSSES = { forest: [0.5, 0.75, 1.25], net: [0.25, 2, 0.4] };

/** Files stand side by side, each below its path. */
function filesIn(block: string) {
  const [paths, ...lines] = block.trimEnd().split('\n');
  const columns = [...paths.matchAll(/\S+/g)];
  const textOf = (at) => lines.map((line) => line.slice(columns[at].index, columns[at + 1]?.index).trimEnd());
  return Object.fromEntries(columns.map(([path], at) => [path, textOf(at).join('\n')]));
}

async function expectLosses(files, line) {
  const cwd = mkdtempSync(join(scratch, 'example-'));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    writeFileSync(join(cwd, path), text);
  }
  const script = `argmin() { "${process.execPath}" "${MAIN}" "$@" --json; }; ${line}`;
  const { stdout, stderr } = await execute('sh', ['-c', script], { cwd });
  expect(stderr).toBe('');
  const { models, samples } = JSON.parse(stdout);
  expect([samples, Object.fromEntries(models.map(({ name, mean }) => [name, mean]))]).toEqual([
    3,
    { forest: expect.closeTo(2.5 / 3, 12), net: expect.closeTo(2.65 / 3, 12) },
  ]);
}

const worked = [...page.matchAll(/```files\n([^`]*)```\n```sh\n(.*)\n/g)].map(([, block, line]) => [
  line,
  filesIn(block),
]);

test('the questions, each pattern and valueMap have an example', () => {
  expect(worked).toHaveLength(5);
});

test.each(worked)('%s', (line, files) => expectLosses(files, line));

test.each(['wide.csv', 'long.csv', 'forest.csv net.csv', 'request.json'])('%s needs no help', (names) => {
  const files = { ...filesIn(/```files\n([^`]*)/.exec(page)[1]), 'request.json': /```json\n(.*)/.exec(page)[1] };
  return expectLosses(files, `argmin run ${names}`);
});

const runs = Object.fromEntries(
  Object.entries(LOSSES).map(([model, losses]) => [
    `runs/${model}.jsonl`,
    losses.map((loss, id) => JSON.stringify({ id, loss })).join('\n'),
  ]),
);
const python = findPython('pandas');

test.skipIf(!python)('the last resort, with pandas', () =>
  expectLosses({ ...runs, 'make.py': /```python\n([^`]*)/.exec(page)[1] }, `"${python}" make.py; argmin run table.csv`),
);

test.skipIf(!findProgram('jq'))('the last resort, with jq', () =>
  expectLosses(runs, `${/^jq .*/m.exec(page)[0]}; argmin run table.jsonl`),
);
