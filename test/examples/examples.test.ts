import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { MAIN, scratchFolder } from '../cli/run-command.js';
import { EXAMPLE, EXAMPLE_HEADLINE, EXAMPLE_SET } from '../report/results.js';
import { startApp } from '../support/app.js';
import { execute } from '../support/execute.js';
import { findProgram } from '../support/needs.js';

const app = await startApp({ ARGMIN_API_KEYS: 'secret' });
afterAll(() => app.close());
const cwd = scratchFolder();
const env = { ARGMIN_URL: app.url, ARGMIN_API_KEY: 'secret' };
const script = (name: string) => join(EXAMPLE, '..', name);
const checkout = join(EXAMPLE, '../..');
const read = (path: string) => readFileSync(join(checkout, path), 'utf8');
const PATH = cwd + delimiter + process.env.PATH;
symlinkSync(MAIN, join(cwd, 'argmin'));
const written = (name: string) => readFileSync(join(cwd, name), 'utf8');

test.skipIf(!findProgram('curl'))('curl.sh gets JSON, CSV and a report', async () => {
  const { code, stdout, stderr } = await execute('sh', [script('curl.sh')], { cwd, env });
  expect([code, stderr]).toEqual([0, '']);
  const [json, , older, newer] = stdout.split('\n');
  expect(JSON.parse(json)).toMatchObject({ confidenceSet: EXAMPLE_SET, guarantee: { level: 0.99 } });
  expect(older).toMatch(/^"old",false,0.64375,/);
  expect(newer).toMatch(/^"new",true,0.705/);
  expect(written('report.html')).toContain(`<h1>${EXAMPLE_HEADLINE}</h1>`);
});

describe('ci-gate.sh', () => {
  test.each([
    ['boosting-pruned', 0, 'Passed'],
    ['ridge', 1, 'Failed'],
    ['neural-net', 3, 'Undecided'],
    ['tree', 2, 'No verdict'],
  ])('%s exits with %d', async (model, expected, word) => {
    const env = { PATH, GITHUB_STEP_SUMMARY: join(cwd, `${model}.md`) };
    const { code, stdout } = await execute('sh', [script('ci-gate.sh'), EXAMPLE, model, '0.02'], { cwd, env });
    expect([code, stdout.split(':')[0]]).toEqual([expected, word]);
    expect(written(`${model}.md`).includes(EXAMPLE_HEADLINE)).toBe(expected !== 2);
  });
});

test.each([
  ['library', 2],
  ['races', 1],
])('the code in docs/%s.md prints what its comments say', async (page, count) => {
  const blocks = [...read(`docs/${page}.md`).matchAll(/```js\n(.*?) \/\/ (.*?)\n```/gs)];
  expect(blocks).toHaveLength(count);
  for (const [, input, printed] of blocks) {
    const { stdout, stderr } = await execute(process.execPath, ['--input-type=module'], { input, env, cwd: checkout });
    expect(stdout, stderr).toBe(`${printed}\n`);
  }
});

/** Gives all that a line prints as one line. */
async function typed(line: string, cwd: string) {
  const { code, stdout, stderr } = await execute('sh', ['-c', line], { cwd, env: { PATH } });
  return { code, text: `${stdout} ${stderr}`.replace(/\s+/g, ' ') };
}

function withExamples(name: string): string {
  mkdirSync(join(cwd, name));
  symlinkSync(join(checkout, 'examples'), join(cwd, name, 'examples'));
  return join(cwd, name);
}

test.each([
  ['deciding', 4],
  ['scores', 3],
  ['races', 2],
])('the commands in docs/%s.md print what their comments say', async (page, count) => {
  const [folder, lines] = [withExamples(page), [...read(`docs/${page}.md`).matchAll(/^(argmin .*)\n# (.*)$/gm)]];
  expect(lines).toHaveLength(count);
  for (const [, line, printed] of lines) expect((await typed(line, folder)).text).toContain(printed);
});

test("each row of the README's table answers its question", async () => {
  const answers = [
    /3 of 8 models could be the best/,
    /Group Samples Could be best reading/,
    /AUC .* 2 of 4 models could be the best/,
    /Samples Adjusted mean .* 2 of 4 models could be the best/,
    /Battles Rating .* Only 1 of 4 models/,
    /Use medium: it is at most [\d.]+ points behind the best, and costs 36% less than large/,
    /Gate passed/,
    /About [\d,]+ samples would tell a gap of 0.02/,
    /large could be best.* The race is over/,
  ];
  const [folder, rows] = [withExamples('readme'), [...read('README.md').matchAll(/\| `npx (argmin .*)` \|/g)]];
  expect(rows).toHaveLength(answers.length);
  for (const [at, [, line]] of rows.entries())
    expect(await typed(line, folder)).toEqual({ code: 0, text: expect.stringMatching(answers[at]) });
});

test.skipIf(!findProgram('curl'))("the README's request starts as it says", async () => {
  const [, line, printed] = /^(curl .*)\n# (.*)\.\.\.$/m.exec(read('README.md'));
  const { text } = await typed(
    `${line.replace('http://127.0.0.1:3000', app.url)} -s -H 'Authorization: Bearer secret'`,
    checkout,
  );
  expect(text.slice(0, printed.length)).toBe(printed);
});

test('every link between the pages leads to a file, and to a heading that it has', () => {
  const pages = [
    'README.md',
    'examples/README.md',
    ...readdirSync(join(checkout, 'docs'))
      .filter((name) => name.endsWith('.md'))
      .map((name) => `docs/${name}`),
  ];
  const anchorsIn = (page) =>
    [...read(page).matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].flatMap(([link, path, anchor]) => {
      const target = path ? join(page, '..', path) : page;
      return existsSync(join(checkout, target)) && (!anchor || anchorsIn(target).includes(anchor))
        ? []
        : `${page} ${link}`;
    }),
  );
  expect(broken).toEqual([]);
});
