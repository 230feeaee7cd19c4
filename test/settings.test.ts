import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { allowedCores } from '../src/cores.js';
import { builtFile } from '../src/package.js';
import { readSettings } from '../src/settings.js';

test.each([
  [{}, 16],
  [{ 'cpu.max': 'max 100000\n' }, 16],
  [{ 'cpu.max': '150000 100000\n' }, 2],
  [{ 'cpu.max': '10000 100000\n' }, 1],
  [{ 'cpu.max': '6400000 100000\n' }, 16],
  [{ 'cpu/cpu.cfs_quota_us': '-1\n', 'cpu/cpu.cfs_period_us': '100000\n' }, 16],
  [{ 'cpu/cpu.cfs_quota_us': '300000\n', 'cpu/cpu.cfs_period_us': '100000\n' }, 3],
])('the cgroup files %j allow %i of 16 cores', (files, cores) => {
  const cgroup = mkdtempSync(join(tmpdir(), 'argmin-cgroup-'));
  onTestFinished(() => rmSync(cgroup, { recursive: true }));
  mkdirSync(join(cgroup, 'cpu'));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cgroup, name), text);
  expect(allowedCores(cgroup, 16)).toBe(cores);
});

test.each([
  ['ARGMIN_THREADS', '0'],
  ['ARGMIN_MAX_JOBS', 'many'],
  ['ARGMIN_MAX_BYTES_IN_FLIGHT', '1000'],
  ['ARGMIN_API_KEYS', ' , '],
  ['ARGMIN_API_KEYS', 'secret one'],
  ['ARGMIN_REDIS_URL', 'http://:secret@cache'],
  ['ARGMIN_REDIS_URL', 'redis://:secret@cache/staging'],
  ['ARGMIN_REDIS_URL', 'redis://:secret@cache?db=staging'],
  ['ARGMIN_BASE_PATH', 'argmin'],
  ['ARGMIN_BASE_PATH', '//example.com'],
  ['ARGMIN_BASE_PATH', '/a/../b'],
])('%s=%j is refused by name, without giving a secret away', (name, value) => {
  expect(() => readSettings({ [name]: value })).toThrow(new RegExp(`^${name} must be (?!.*secret)`));
});

test('docs/deployment.md has a row for each setting, and no other', () => {
  const read = new Set();
  readSettings(new Proxy({}, { get: (_, name) => void read.add(name) }));
  const rows = readFileSync(new URL('../docs/deployment.md', import.meta.url), 'utf8').matchAll(
    /^\| `([A-Z_]+)` +\|/gm,
  );
  expect([...rows].map(([, name]) => name).sort()).toEqual([...read].sort());
});

test.each([[['worker']], [['serve', '--no-worker']]])('argmin %j is refused without Redis', (args) => {
  const { status, stderr } = spawnSync(process.execPath, [builtFile('src/cli/main.js'), ...args], {
    env: {},
    encoding: 'utf8',
  });
  expect([status, stderr]).toEqual([2, expect.stringContaining('needs ARGMIN_REDIS_URL')]);
});
