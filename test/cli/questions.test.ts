// The questions, in a real terminal that tmux holds.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { flagsOf } from '../../src/report/text/flags.js';
import { until } from '../support/api.js';
import { execute } from '../support/execute.js';
import { findProgram } from '../support/needs.js';
import { argminRun, scratchFolder } from './run-command.js';
import { ARGMIN, openTerminal } from './terminal.js';

const scratch = scratchFolder();
const CASES = fileURLToPath(new URL('../input/cases', import.meta.url));

/** Runs a line in the folder of the cases. */
async function terminal(line: string) {
  const { tmux, screen, ended } = await openTerminal(line, CASES, 120, ['-J']);
  /** The prompt that waits for an answer, once it is drawn whole. */
  const prompt = (question) =>
    until(async () => {
      const text = await screen();
      if (/^exit \d/m.test(text)) throw new Error(`It ended before asking ${question}:\n${text}`);
      const open = /◆[^◆]*└/.exec(text)?.[0];
      return open?.includes(question) && open;
    });
  const cursorAt = async (question) => /● (.*)/.exec(await prompt(question))?.[1];
  return {
    ended,
    prompt,
    press: (key) => tmux('send-keys', key),
    async choose(question, choice) {
      for (let at = await cursorAt(question), moves = 0; !at.includes(choice); at = await cursorAt(question)) {
        if (++moves > 20) throw new Error(`There is no ${choice} in:\n${await screen()}`);
        await tmux('send-keys', 'Down');
        await until(async () => (await cursorAt(question)) !== at);
      }
      await tmux('send-keys', 'Enter');
    },
    async write(question, text) {
      await prompt(question);
      await tmux('send-keys', text, 'Enter');
    },
  };
}

/** Pastes the line that was printed into a script's shell. */
async function reuse(screen: string) {
  const [line] = /argmin run .*/.exec(screen);
  const { stdout, stderr } = await execute('sh', ['-c', `${ARGMIN} ${line} --json`], { cwd: CASES });
  expect(stderr).toBe('');
  return { line: line.trim(), ...JSON.parse(stdout) };
}

describe.skipIf(!findProgram('tmux'))('on a terminal', () => {
  test('the four questions lead to the answer, and to a line that gives it unasked', async () => {
    const { choose, ended } = await terminal('argmin run melted-y --alpha 0.1 --explain');
    await choose('Which names the model?', 'groups');
    await choose('Which names the sample?', 'blocks');
    await choose('Which is the value?', 'y ');
    await choose('Is higher better?', 'No');
    const screen = await ended();
    expect(screen).toMatch(/Read "y" for 3 models.*exit 0$/s);
    expect(await reuse(screen)).toMatchObject({
      line: 'argmin run melted-y --alpha=0.1 --model-column=groups --sample-column=blocks --value-column=y --objective=min --explain',
      empiricalBest: '0',
      samples: 12,
    });
  });

  test('folders and the names of columns can take the roles, and what is left is asked next', async () => {
    const { choose, ended } = await terminal('argmin run organ-columns/*/dsc.csv');
    await choose('Which names the model?', '{folder1}/dsc.csv');
    await choose('Which names the sample?', 'name ');
    await choose('Which is the value?', '{column}');
    await choose('Is higher better?', 'Yes');
    await choose('What are these rows?', 'Different samples');
    await choose('Is one of these what you mean?', 'leaving out');
    const found = await reuse(await ended());
    expect(found).toMatchObject({
      line: expect.stringContaining("--file-pattern='{model}/dsc.csv'"),
      empiricalBest: 'NetB',
      samples: 69,
    });
  });

  test('words are asked for one by one', async () => {
    const { write, ended } = await terminal('argmin run sheet-verdict-words --value-column tool_match --objective max');
    for (const [word, number] of Object.entries({ REF: '1', DIFF: '0', OK: '1' }))
      await write(`What is "${word}" worth?`, number);
    expect((await reuse(await ended())).models.map(({ mean }) => mean)).toEqual([1, 1 / 3, 0.5]);
  });

  test('under a metric, the positive class is asked for', async () => {
    const path = join(scratch, 'pets.csv');
    // Of six cats, "a" finds all, and also takes two dogs for cats. "b" finds three, and takes no dog.
    const pet = (isCat) => (isCat ? 'cat' : 'dog');
    const rows = Array.from({ length: 12 }, (_, row) => [6, 8, 3].map((cats) => pet(row < cats)));
    writeFileSync(path, ['pet,a,b', ...rows].join('\n'));
    const { choose, ended } = await terminal(`argmin run ${path} --metric f1 --truth-column pet`);
    await choose('Which --positive-class?', 'cat');
    const { models } = await reuse(await ended());
    expect(models.map(({ mean }) => mean)).toEqual([12 / 14, 6 / 9].map((f1) => expect.closeTo(f1, 12)));
  });

  test('of battles with two judges, the one to go by is asked for', async () => {
    const path = join(scratch, 'judges.csv');
    const rows = Array.from({ length: 40 }, (_, row) => `new,old,${row % 4 ? 'new,old' : 'old,new'}`);
    writeFileSync(path, ['model_a,model_b,kind,stern', ...rows].join('\n'));
    const { choose, ended } = await terminal(`argmin run ${path}`);
    await choose('Is one of these what you mean?', 'stern');
    expect(await reuse(await ended())).toMatchObject({ empiricalBest: 'old', samples: 40 });
  });

  test('Ctrl-C ends it with 2', async () => {
    const { prompt, press, ended } = await terminal('argmin run melted-y');
    await prompt('Which names the model?');
    await press('C-c');
    expect(await ended()).toMatch(/No answer was given.*exit 2$/s);
  });

  test.each([
    'argmin run melted-y --strict',
    'argmin run melted-y --json',
    'export CI=true; argmin run melted-y',
    'argmin run melted-y < /dev/null',
    'argmin run melted-y > /dev/null',
  ])('%s is not asked, and gets the fields and a line to fill in', async (line) => {
    expect(await (await terminal(line)).ended()).toMatch(/groups +3 +0, 1, 2.*--model-column=FIELD.*exit 2$/s);
  });
});

test.each([
  ...[
    'it\'s $(x) `y` \\t "z"',
    ' a, b ',
    '--x',
    '["a"]',
    '100%s!',
    'a\tb',
    'a\nb\n',
    '\x1b[31m',
    'a\u202eb',
    '#é 模型',
  ],
])('flags for a column called %j work when pasted, and cannot steer a terminal', async (odd) => {
  const [model, value] = [`${odd}m${odd}`, `${odd} mse ${odd}`];
  const records = Array.from({ length: 24 }, (_, at) => ({
    [model]: 'abc'[at % 3],
    id: `q${Math.floor(at / 3)}`,
    [value]: ((at * at) % 17) / 7,
    'mae of it': ((at * at) % 13) / 5,
  }));
  const path = join(scratch, 'odd.json');
  writeFileSync(path, JSON.stringify(records));
  const { stderr } = await argminRun([path]);
  const flags = flagsOf({ modelColumn: [model], valueColumn: value }).join(' ');
  expect(stderr).toContain(`  ${flags}  #`);
  expect(stderr.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
  const { stdout } = await execute('sh', ['-c', `${ARGMIN} argmin run ${path} --json ${flags}`]);
  expect(JSON.parse(stdout).input).toMatchObject({ modelColumns: [model], valueColumns: [value] });
});
