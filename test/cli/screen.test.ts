import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Options } from '../../schemas/options.js';
import { renderTable } from '../../src/cli/output/table.js';
import { Random } from '../../src/engine/math/random.js';
import { uploadPage } from '../../src/http/pages/upload-page.js';
import { flagOf } from '../../src/report/text/flags.js';
import { crowd, grouped, tiers } from '../report/results.js';
import { csv, times } from '../scores/support.js';
import { findProgram, findRealData } from '../support/needs.js';
import { argminRun, scratchFolder } from './run-command.js';
import { openTerminal } from './terminal.js';

const cwd = scratchFolder();
const random = new Random(0, 'simulation');
const names = times(80, (model) => `模型/a-rather-long-name-of-a-model-${model}`);
writeFileSync(
  join(cwd, 'many.csv'),
  csv(names, ...times(300, () => names.map((_, model) => (model / 20 + random.normal()).toFixed(3)))),
);
const FLAGS = `--objective=min --margin=0.1 --baseline=${names[50]} --require=${names[60]}`;
const rowsIn = (text) => text.split('\n').filter((line) => / {2}(could be best|ruled out) /.test(line));

describe.skipIf(!findProgram('tmux'))('on a terminal', () => {
  /** The lines as the terminal drew them, none of which it had to wrap. */
  async function drawn(line, width) {
    const { ended, screen } = await openTerminal(`${line} 2>/dev/null`, cwd, width, []);
    const lines = (await ended()).split('\n').slice(0, -1);
    const joined = (await screen(['-J'])).split('\n').map((one) => one.trimEnd());
    expect(joined.slice(0, lines.length)).toEqual(lines);
    return { lines, text: lines.join('\n'), coloured: await screen(['-e']) };
  }

  test('the set, three runners-up and the named models are shown in colour, and the rest counted', async () => {
    const [{ text, lines, coloured }, piped] = await Promise.all([
      drawn(`argmin run many.csv ${FLAGS}`, 100),
      argminRun(['many.csv', ...FLAGS.split(' ')], { cwd }),
    ]);
    const set = rowsIn(piped.stdout).filter((row) => row.includes('could be best')).length;
    expect([rowsIn(piped.stdout).length, rowsIn(text).length]).toEqual([80, set + 3 + 2]);
    expect(text).toMatch(
      new RegExp(`-50 +ruled out.*baseline\n.*-60 +ruled out.*\nNot shown: ${75 - set} more models \\(all ruled out`),
    );
    expect(lines.at(-1)).toContain(`${set} of 80 models could be the best, at 95% confidence. (0 warnings)`);
    expect([coloured.includes('\x1b[32mcould be best'), piped.stdout.includes('\x1b')]).toEqual([true, false]);
  });

  test('--all prints every row, still within the width, and NO_COLOR is heeded', async () => {
    const { text, coloured } = await drawn(`export NO_COLOR=1; argmin run many.csv ${FLAGS} --all`, 60);
    expect([rowsIn(text).length, coloured.includes('\x1b[3')]).toEqual([80, false]);
    expect(text).toMatch(/A wider window or a pipe adds: .*SE/s);
  });

  const folder = findRealData('populations');
  test.skipIf(!folder)('musr takes at most 50 lines', async () => {
    expect(
      (await drawn(`argmin run ${folder}/musr.csv --objective max --margin 0.02`, 100)).lines.length,
    ).toBeLessThanOrEqual(50);
  });
});

test.each([40, 80, 100])('at a width of %d no line is longer, and a large set is cut to the screen', (width) => {
  const long = (stem) => (at) => `${stem}-${'long'.repeat(30)}-${at}`;
  for (const result of [
    crowd(3000, long('model')),
    tiers({ baseline: 'huge' }),
    grouped(times(30, long('task')), times(40, long('model'))),
  ]) {
    const lines = renderTable(result, { screen: { width, hasColour: false } }).split('\n');
    expect(lines.filter(({ length }) => length > width)).toEqual([]);
    if (width > 40 && !result.groups) expect(lines.length).toBeLessThanOrEqual(50);
  }
});

test('-h is short, and has only flags that there are', async () => {
  const [short, long] = await Promise.all([argminRun(['-h']), argminRun(['--help'])]);
  const lines = short.stdout.trimEnd().split('\n');
  expect([
    lines.length <= 45,
    lines.filter(({ length }) => length > 80),
    lines.filter((line) => line.startsWith('  argmin run')).length,
  ]).toEqual([true, [], 3]);
  expect(
    short.stdout.match(/--[a-z-]+/g).filter((flag) => !new RegExp(`^  ${flag}\\b`, 'm').test(long.stdout)),
  ).toEqual([]);
});

test("--help, the page and the docs have the schema's order, with the paper's tuning last", async () => {
  const all = Object.keys(Options.properties);
  const help = (await argminRun(['--help'])).stdout.match(/(?<=^ {2})--[\w-]+/gm);
  expect(help.slice(-all.length)).toEqual(all.map(flagOf));
  expect(all.at(-1)).toBe('stabilitySamples');
  const page = uploadPage()
    .body.split('More options</summary>')[1]
    .match(/(?<= name=")\w+/g);
  expect([page, page.length]).toEqual([all.filter((name) => page.includes(name)), all.length - 7]);
  const docs = readFileSync(new URL('../../docs/api.md', import.meta.url), 'utf8')
    .split(/^## /m)
    .find((part) => part.startsWith('Options'));
  expect(
    docs
      .match(/^\| `[^|]*/gm)
      .join()
      .match(/\w+/g),
  ).toEqual(all);
});
