import { mkdirSync, mkdtempSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { argminRun, scratchFolder } from './run-command.js';

const scratch = scratchFolder();

/** Two models in runs/, and a far better one in store/. */
function setUp() {
  const cwd = mkdtempSync(join(scratch, 'links-'));
  for (const [folder, base] of Object.entries({ 'runs/alder': 5, 'runs/birch': 6, 'store/cedar': 1 })) {
    mkdirSync(join(cwd, folder), { recursive: true });
    const rows = Array.from({ length: 30 }, (_, at) => `q${at},${base + ((at * base) % 7) / 10}\n`);
    writeFileSync(join(cwd, folder, 'losses.csv'), `id,loss\n${rows.join('')}`);
  }
  const link = (target, path) => symlinkSync(target, join(cwd, 'runs', path));
  return { cwd, link, run: (...flags) => argminRun(['runs', '--strict', '--json', ...flags], { cwd }) };
}

test('a linked folder is read, and fails the gate that it should', async () => {
  const { link, run } = setUp();
  link('../store/cedar', 'cedar');
  const { code, stdout } = await run('--require', 'alder');
  expect([code, JSON.parse(stdout).confidenceSet]).toEqual([1, ['cedar']]);
});

test.each(['cedar', 'cedar.csv'])('a link %s that leads nowhere is refused', async (name) => {
  const { link, run } = setUp();
  link('../gone', name);
  expect(await run()).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(`"runs/${name}" is a link to "../gone"`),
  });
});

test('a link back up, and a lost one that could be no results, are named', async () => {
  const { link, run } = setUp();
  link('../..', 'alder/up');
  link('gone', 'debug.log');
  const { warnings, modelCount } = JSON.parse((await run()).stdout);
  expect([modelCount, warnings[0].message]).toEqual([2, expect.stringMatching(/"runs\/alder\/up", "runs\/debug.log"/)]);
});

test('a pattern sees the folders of files that are named one by one, and loads no other file', async () => {
  const { cwd } = setUp();
  writeFileSync(join(cwd, 'runs/alder/trace.jsonl'), Buffer.alloc(200_000));
  const args = ['runs', 'store/cedar/losses.csv', '--file-pattern={model}/losses.csv', '--json'];
  const { stdout } = await argminRun(args, { cwd, env: { ARGMIN_MAX_BYTES: '100000' } });
  expect(JSON.parse(stdout).models.map(({ name }) => name)).toEqual(['alder', 'birch', 'cedar']);
});
