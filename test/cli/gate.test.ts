import { afterAll, expect, test } from 'vitest';
import { startApp } from '../support/app.js';
import { argminRun } from './run-command.js';

const app = await startApp();
afterAll(() => app.close());

/** Accuracies: "new" alone is wrong on `losses` samples, and "old" alone on `wins`. "weak" is mostly wrong. */
function table(losses, wins, n) {
  const pairOf = (row) => (row < losses ? '0,1' : row < losses + wins ? '1,0' : '1,1');
  return ['new,old,weak', ...Array.from({ length: n }, (_, row) => `${pairOf(row)},${Number(row % 3 === 0)}`)].join(
    '\n',
  );
}
const gate = (input, ...flags) => argminRun(['--objective=max', ...flags], { input });
const NEW = ['--gate=new', '--margin=0.02'];

test.each([
  [
    table(10, 10, 1000),
    NEW,
    0,
    /Gate passed: "new" is at most 0\.\d+ points behind the best, which is within the margin of 2 points\./,
  ],
  [
    table(80, 5, 1000),
    NEW,
    1,
    /Gate failed: "new" is at least [56][.\d]* points behind the best, which is past the margin/,
  ],
  [
    table(3, 3, 100),
    NEW,
    3,
    /Gate unknown: "new" may be up to .* about [\d,]+ samples would likely settle it, where there are 100\./,
  ],
  [table(20, 0, 1000), NEW, 3, /so near the margin.* About [\d,]+ samples would tell a gap of 2 points\./],
  [table(2, 40, 1000), ['--gate=new', '--baseline=old'], 0, /"new" is better than "old", by at least 2\.\d\d points\./],
  [table(40, 2, 1000), ['--gate=new', '--baseline=old'], 1, /"new" is at least 2\.\d\d points worse than "old"\./],
  [
    table(9, 10, 100),
    ['--gate=new', '--baseline=old'],
    3,
    /anything from \S+ points better to \S+ points worse than "old"/,
  ],
  [table(80, 5, 1000), [...NEW, '--baseline=weak'], 0, /"new" is better than "weak"/],
  [table(80, 5, 1000), [...NEW, '--method=mcs'], 3, /mcs gives no lower bound/],
  [table(3, 3, 100), [...NEW, '--gate=weak'], 1, /Gate unknown: "new".*\n.*Gate failed: "weak"/],
  [table(10, 10, 1000), [...NEW, '--require=weak'], 1, /required model "weak" is ruled out.*\n.*Gate passed/],
])('case %# exits with its outcome, and says why', async (input, flags, expected, message) => {
  const { code, stdout, stderr } = await gate(input, ...flags);
  expect(stderr).toMatch(message);
  expect([code, stdout.includes('could be the best')]).toEqual([expected, true]);
});

// A model whose AUC is 1, its opposite, and one that ties everything, at 0.5.
const SCORES = [
  'truth,sharp,flat,backwards',
  ...Array.from({ length: 60 }, (_, row) => `${row % 2},${row % 2}.${row + 10},0.5,-${row % 2}.5`),
];
// Three wins in four are 400 log10(3), or 191, points.
const BATTLES = [
  'model_a,model_b,winner',
  ...Array.from({ length: 400 }, (_, row) => `new,old,${row % 4 ? 'new' : 'old'}`),
];
const AUC = ['--metric=auc', '--truth-column=truth'];

test.each([
  [SCORES, [...AUC, '--gate=sharp', '--baseline=flat'], 0, /Gate passed: "sharp" is better than "flat"/],
  [SCORES, [...AUC, '--gate=backwards', '--margin=0.1'], 1, /Gate failed: "backwards" .* past the margin of 0\.1\./],
  [BATTLES, ['--gate=old', '--margin=100'], 1, /"old" is at least 15\d points behind .* margin of 100 points\./],
  [BATTLES, ['--gate=old', '--margin=300'], 0, /"old" is at most 22\d points behind/],
  [BATTLES, ['--gate=old', '--margin=180'], 3, /Gate unknown: "old"/],
])('a score is gated in its own units, case %#', async (lines, flags, expected, message) => {
  const { code, stderr } = await argminRun(flags, { input: lines.join('\n') });
  expect([code, stderr]).toEqual([expected, expect.stringMatching(message)]);
});

test('too few samples pass --require, and do not pass --gate', async () => {
  const input = table(2, 0, 50);
  expect([(await gate(input, '--require=new')).code, (await gate(input, ...NEW)).code]).toEqual([0, 3]);
  expect((await gate(table(0, 0, 50), ...NEW)).code).toBe(3);
});

test('the samples that it asks for do settle it, if the rates stay', async () => {
  const needed = Number(
    /about ([\d,]+) samples/.exec((await gate(table(3, 3, 100), ...NEW)).stderr)[1].replace(',', ''),
  );
  const scaled = (n) => table(Math.round(0.03 * n), Math.round(0.03 * n), Math.round(n));
  expect([(await gate(scaled(needed), ...NEW)).code, (await gate(scaled(needed / 5), ...NEW)).code]).toEqual([0, 3]);
});

test('a service gives the same outcome and words', async () => {
  const input = table(3, 3, 100);
  expect(await gate(input, ...NEW, '--server', app.url)).toEqual(await gate(input, ...NEW));
});

test.each([
  [['--gate=new'], /--gate has nothing to compare against/],
  [['--gate=new', '--server', app.url], /--gate has nothing to compare against/],
  [['--gate=new', '--baseline=new'], /both name "new"/],
  [['--gate=neww', '--margin=0.1'], /--gate names "neww".*nearest is "new"/],
  [['--gate=new', '--baseline=olde'], /baseline names "olde".*nearest is "old"/],
  [['--gate=new', '--margin=-0.1'], /margin must be a number from 0, not -0.1/],
  ...['Infinity', 'NaN', '1e999', '1%'].map((margin) => [
    ['--gate=new', `--margin=${margin}`],
    /margin must be a number from 0/,
  ]),
])('%j is refused', async (flags, message) => {
  expect(await gate(table(3, 3, 100), ...flags)).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});
