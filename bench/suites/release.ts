// Whole requests and commands, against the released commit. `--only=PATTERN` picks cases by their names.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { builtFile } from '../../src/package.js';
import { rowsOf } from '../../studies/landscapes.js';
import { execute } from '../../test/support/execute.js';
import { findRealData } from '../../test/support/needs.js';
import { startService } from '../../test/support/process.js';
import { median, milliseconds, timesInTurn } from '../measure.js';
import { releasedMain } from '../released.js';
import { csvBody, jsonBody, leaderboard, npyBody, resultOf, simulated } from '../workloads.js';
import { QUERIES } from './methods.js';

type Case = [name: string, body: () => Uint8Array, query?: string];

const CALIBRATED = 'method=softmin-calibrated';
/** Each case is warmed, and then timed, for about so long. */
const [WARMING_MS, TIMING_MS] = [6000, 6000];
/** It gets this many rounds at least, unless one round is slow. */
const [LEAST_ROUNDS, SLOW_MS] = [21, 4000];

function cases(): Case[] {
  const folder = findRealData('populations');
  const json =
    (...shape: Parameters<typeof simulated>) =>
    (): Buffer =>
      jsonBody(rowsOf(simulated(...shape)));
  const both = (name: string, body: Case[1], more = ''): Case[] => [
    [`${name}, softmin`, body, more],
    [`${name}, softmin-calibrated`, body, `${CALIBRATED}&${more}`],
  ];
  return [
    ['1000 x 100 flat, JSON', json(1000, 100)],
    ...both('14,000 x 500 of 0/1, CSV', () => csvBody(leaderboard(14_000, 500))),
    ['12,000 x 450 of 0/1, CSV', () => csvBody(leaderboard(12_000, 450))],
    ['12,000 x 450 of 0/1, JSON', () => jsonBody(rowsOf(leaderboard(12_000, 450)))],
    ...(folder ? both('musr, 756 x 448, CSV', () => readFileSync(join(folder, 'musr.csv')), 'objective=max') : []),
    ['250 x 2,000, .npy, softmin-calibrated', () => npyBody(simulated(250, 2000)), CALIBRATED],
    ['250 x 2,000, .npy, default', () => npyBody(simulated(250, 2000))],
    ['1000 x 100 3-tier, JSON', json(1000, 100, '3-tier', 5)],
    ...QUERIES.map((query): Case => [`1000 x 100 increasing, ${query}`, json(1000, 100, 'increasing'), query]),
    ['1236 x 39 of 0/1, JSON', () => jsonBody(rowsOf(leaderboard(1236, 39)))],
    ['200 x 20, JSON', json(200, 20)],
    ['5,000 x 500, .npy', () => npyBody(simulated(5000, 500))],
    ['1,000,000 x 20, .npy', () => npyBody(simulated(1_000_000, 20))],
  ];
}

async function compare(actions: (() => unknown)[]): Promise<object> {
  let [spent, turns] = [0, 0];
  for (; spent < WARMING_MS; turns++) spent += await milliseconds(() => timesInTurn(actions, 1));
  const each = spent / turns;
  const rounds = Math.max(each > SLOW_MS ? 3 : LEAST_ROUNDS, Math.round(TIMING_MS / each));
  const [release, now] = await timesInTurn(actions, rounds);
  return {
    'release ms': +median(release).toPrecision(3),
    'now ms': +median(now).toPrecision(3),
    // The machine's speed moves less within a round than between two.
    'times as fast': +median(release.map((ms, round) => ms / now[round])).toFixed(2),
  };
}

export async function run({ only = '' }: { only?: string }): Promise<void> {
  const mains = [releasedMain(), builtFile('src/cli/main.js')];
  const isWanted = (name: string): boolean => new RegExp(only).test(name);
  const table: Record<string, object> = {};
  for (const [name, makeBody, query] of cases().filter(([name]) => isWanted(name))) {
    const [body, services] = [makeBody(), await Promise.all(mains.map((main) => startService({}, ['serve'], main)))];
    const actions = services.map(
      ({ url }) =>
        () =>
          resultOf(url, body, query),
    );
    table[name] = await compare(actions).finally(() => Promise.all(services.map((service) => service.stop())));
  }
  const command = 'argmin run examples/losses.csv';
  if (isWanted(command)) {
    const actions = mains.map((main) => async () => {
      assert.equal((await execute(process.execPath, [main, ...command.split(' ').slice(1)])).code, 0);
    });
    table[command] = await compare(actions);
  }
  console.table(table);
}
