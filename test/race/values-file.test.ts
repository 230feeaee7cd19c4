import { spawnSync } from 'node:child_process';
import { closeSync, linkSync, openSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { readValuesFile } from '../../src/cli/evaluator/read-values.js';
import { csvOf } from '../../src/cli/evaluator/values-csv.js';
import { argminRun, MAIN, scratchFolder } from '../cli/run-command.js';
import { shellRace, until } from './shell-race.js';

const scratch = scratchFolder();
const NAMES = {
  models: ['=2+3', 'b; é, "c"'],
  samples: Array.from({ length: 300 }, (_, at) => String(at).padStart(3, '0')),
};
/** It writes down each evaluation. With a file named trip, it kills the race once 27 values are saved. */
const EVALUATOR = `
  while read s; do
    if [ -e trip ] && [ $(wc -l < calls) -eq 27 ]; then
      until [ $(wc -l < race.csv) -eq 28 ]; do :; done; kill -KILL $PPID; exit
    fi
    printf '%s %s\\n' "$ARGMIN_MODEL" $s >> calls
    case $ARGMIN_MODEL in =*) v=0.7;; *) v=0.4;; esac
    printf '%s\\t%s\\n' $s $v$s
  done`;

const [undisturbed, killed] = [shellRace(scratch, NAMES), shellRace(scratch, NAMES)];
killed.write('trip', '');
killed.write('calls', '');
const [expected, kill] = await Promise.all(
  [undisturbed, killed].map(({ run }) => run(EVALUATOR, ['--json', '--report=report.html'])),
);
const rowsIn = (text) => Papa.parse(text.trim(), { delimiter: ',' }).data;
const rows = rowsIn(killed.read('race.csv'));
const changed = (change) => [rows[0], ...rows.slice(1).map(change)];

test.concurrent.each([
  [
    'semicolons and decimal commas',
    () =>
      `\ufeff${Papa.unparse(
        changed(([sample, model, value]) => [sample, model, value.replace('.', ',')]),
        { delimiter: ';' },
      )}\r\n`,
  ],
  ['quotes, and no last line break', () => Papa.unparse(rows, { quotes: true })],
  ['tabs', () => `${Papa.unparse(rows, { delimiter: '\t', newline: '\n' })}\n`],
  ['UTF-16', () => Buffer.from(`\ufeff${Papa.unparse(rows, { delimiter: '\t' })}\r\n`, 'utf16le')],
  ['an empty last row', () => `${killed.read('race.csv')},,\n`],
  [
    'ids as numbers',
    () => Papa.unparse(changed(([sample, ...rest]) => [Number(sample), ...rest])),
    /have changed, as "0+(\d+)" to "\1"/,
  ],
])('killed, and saved again with %s, a race resumes and pays for nothing twice', async (_, saved, note = /copied/) => {
  expect([kill.code, rows.length]).toEqual(['SIGKILL', 28]);
  const { run, read, write, cwd } = shellRace(scratch, NAMES);
  write('race.csv', saved());
  const { code, stdout, stderr } = await run(EVALUATOR, ['--json']);
  expect([code, stdout]).toEqual([0, expected.stdout]);
  expect(stderr).toMatch(note);
  expect(killed.read('calls') + read('calls')).toBe(undisturbed.read('calls'));
  expect(rowsIn(read('race.csv')).sort()).toEqual(rowsIn(undisturbed.read('race.csv')).sort());
  expect(readFileSync(join(cwd, 'race.csv.1.bak'))).toEqual(Buffer.from(saved()));
});

test('no name is a live formula, and the report counts all the samples', () => {
  expect(new Set(rows.slice(1).map(([, model]) => model))).toEqual(new Set(["'=2+3", NAMES.models[1]]));
  const used = JSON.parse(expected.stdout).race.evaluations;
  const report = undisturbed.read('report.html');
  expect(report).toContain(`all 300 samples would take 600, so ${Math.floor(100 - used / 6)}% are saved`);
  expect(report).toContain(`${(used / 6).toFixed(1)}% of the evaluations were needed`);
});

test.concurrent('a second race on the file is refused, under any name, and a kill leaves no lock stuck', async () => {
  const { start, run, read, cwd } = shellRace(scratch);
  symlinkSync('race.csv', join(cwd, 'link.csv'));
  const first = start('echo $$ > pid; exec sleep 300');
  await until(() => read('pid'));
  const second = await run('echo x > paid', [], 'link.csv');
  first.child.kill('SIGKILL');
  await first.ended;
  // The first race's command is still running.
  const third = await run('sed s/.*/1/');
  process.kill(Number(read('pid')));
  expect(second).toMatchObject({ code: 2, stderr: expect.stringContaining('Another race is running on "link.csv"') });
  expect(third.code).toBe(0);
  expect(readdirSync(cwd).sort()).toEqual(['link.csv', 'pid', 'race.csv', 'samples.txt']);
});

test.concurrent('a file that is saved during the race loses no value, and one that is touched is left alone', async () => {
  const { run, read } = shellRace(scratch);
  const save = 'tr , "\\t" < race.csv > saved; cat saved > race.csv; touch -t 200001010000 race.csv';
  const { code } = await run(`if [ $ARGMIN_MODEL = b ]; then ${save}; else touch race.csv; fi; sed s/.*/1/`);
  expect([code, read('race.csv.1.bak'), read('race.csv.2.bak')]).toEqual([0, read('saved'), '']);
  expect(read('race.csv')).toMatch(/^sample,model,score\n([pqr],[ab],1\n){6}$/);
});

test.concurrent.each(['./race.csv', 'samples.txt'])(
  'a report on %s is refused before anything is paid',
  async (path) => {
    const { run, read } = shellRace(scratch);
    const { code, stderr } = await run('echo x > paid', [`--report=${path}`]);
    expect([code, read('paid'), read('samples.txt')]).toEqual([2, '', 'p\nq\nr']);
    expect(stderr).toContain('--report would overwrite the input');
  },
);

test.concurrent('argmin run refuses a report on an input: linked, in a folder or on standard input', async () => {
  const { cwd, read, write } = shellRace(scratch);
  write('in.csv', 'a,b\n1,2\n');
  linkSync(join(cwd, 'in.csv'), join(cwd, 'twin.html'));
  const input = openSync(join(cwd, 'in.csv'));
  for (const { stderr } of [
    await argminRun(['in.csv', '--report=twin.html'], { cwd }),
    await argminRun(['.', '--report=in.csv'], { cwd }),
    spawnSync(process.execPath, [MAIN, 'run', '--report=in.csv'], { cwd, stdio: [input], encoding: 'utf8' }),
  ])
    expect(stderr).toContain('--report would overwrite');
  closeSync(input);
  expect(read('in.csv')).toBe('a,b\n1,2\n');
});

const FIELD = {
  models: ['1.10', 'b'],
  samples: ['07', '007', 'SEPT2', 'x'],
  order: [2, 0, 1, 3],
  objective: 'min',
  valueRange: [0, 5000],
};
const readText = (text, field = FIELD) => readValuesFile(Buffer.from(text), 'race.csv', field);

test.each([
  ['2-Sep\tb\t1', /Line 2 .* the sample "2-Sep", .* would have "SEPT2". If a spreadsheet has changed names/],
  ['SEPT2\tb\t1\n7\tb\t1', /Line 3 .* the sample "7", .* would have "07"/],
  ['SEPT2\t1.1\t1', /the model "1.1", .* would have "1.10"/],
  ['SEPT2\tb\t', /Line 2 .* is not a sample, a model and a number/],
  ['Total\t\t1', /Line 2 .* is not a sample, a model and a number/],
  ['SEPT2\tb\t1,234', /"1,234", whose comma may mark decimals or thousands. Save its values as plain numbers/],
  ['SEPT2\tb\t-1', /on line 2 of "race.csv" is -1/],
  ['SEPT2\tb\t1\nSEPT2\tb\t0', /Line 3 .* repeats a value/],
  ['07\tb\t1', /another order/],
  ['07\tb\t1\n007\tb\t1\nSEPT2\tb\t1\nx\tb\t1', /another order/],
])('the rows %j are refused with their cause', (text, message) => {
  expect(() => readText(`sample\tmodel\tloss\n${text}\n`)).toThrow(message);
});

test('sorted rows under a title and beside notes are read, and what is left out is named', () => {
  expect(readText('My race\nmodel,Loss,sample,note\nb,1,07,odd\nb,50%,SEPT2,\n')).toEqual({
    values: [
      { model: 'b', sample: 0, value: 1 },
      { model: 'b', sample: 2, value: 0.5 },
    ],
    notes: [expect.stringContaining('"My race"')],
    isInOrder: false,
  });
});

test('a whole file is read with a line removed, and with an accent composed anew', () => {
  const field = { ...FIELD, models: ['a', '\u00e9'], samples: ['p', 'q'], order: [0, 1] };
  const { values } = readText('sample,model,loss\nq,a,1\np,e\u0301,1\nq,e\u0301,1\n', field);
  expect(values.map(({ model, sample }) => model + sample)).toEqual(['a1', '\u00e90', '\u00e91']);
});

test('names that look guarded stay apart from those that are, also as the release wrote them', () => {
  const field = { ...FIELD, samples: ['=x', "'=x", "'=a,b", '-1'], order: [0, 1, 2, 3], valueRange: [-1, 0] };
  const values = field.order.map((sample) => ({ model: 'b', sample, value: -1 }));
  const written = `sample,model,loss\n"'=x",b,-1\n"''=x",b,-1\n"''=a,b",b,-1\n"'-1",b,-1\n`;
  expect(String(csvOf(values, field))).toBe(written);
  for (const text of [written, `sample,model,loss\n=x,b,-1\n'=x,b,-1\n"'=a,b",b,-1\n-1,b,-1\n`])
    expect(readText(text, field).values).toEqual(values);
});
