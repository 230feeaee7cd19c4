// All that a program can see of a build: the same looks are taken at the release and at today's code.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { execute } from '../support/execute.js';
import { formOf } from '../support/form.js';
import { pathOf } from './inputs.js';

/** A CSV as its columns in order, so that one added at the end is an added field. No name here has a comma. */
export function csvColumns(text: string) {
  const rows = text
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  const cell = (written) => (/^-?\d/.test(written) ? Number(written) : written);
  return Object.fromEntries(rows[0].map((name, at) => [`${at} ${name}`, rows.slice(1).map((row) => cell(row[at]))]));
}

const mainOf = (root) => join(root, 'dist/src/cli/main.js');
const answerOf = ({ status, headers, json }) => ({ status, type: headers.get('content-type'), json });

export const observe = {
  request: async (api, { path = '/v1/confidence-sets', ...request }) =>
    answerOf(await api.call('POST', path, {}, formOf(request))),

  call: async (api, call) => answerOf(await api.call(...call)),

  async command(root, args) {
    const { code, stdout } = await execute(process.execPath, [mainOf(root), ...args], {
      env: { ARGMIN_REDIS_URL: '' },
    });
    const flags = [...stdout.matchAll(/^ {2}(--[\w-]+)/gm)].map(([, flag]) => [flag, true]);
    return {
      code,
      prints: stdout !== '',
      ...(args.includes('--json') && stdout && { json: JSON.parse(stdout) }),
      ...(args.includes('--csv') && { csv: csvColumns(stdout) }),
      ...(args.includes('--help') && { flags: Object.fromEntries(flags) }),
    };
  },

  /** Runs a race in a folder, going on from its race.csv if there is one. `paid` lists what was evaluated. */
  async race(root, cwd, { models, samples }) {
    writeFileSync(join(cwd, 'samples.txt'), samples.join('\n'));
    writeFileSync(join(cwd, 'calls.log'), '');
    const MODELS = JSON.stringify(models);
    const flags = ['--models', MODELS, '--samples=samples.txt', '--values=race.csv', '--objective=max', '--json'];
    const args = [mainOf(root), 'race', ...flags, '--', process.execPath, pathOf('race/evaluator.js'), '{model}'];
    const { code, stdout } = await execute(process.execPath, args, { cwd, env: { MODELS } });
    const paid = readFileSync(join(cwd, 'calls.log'), 'utf8').split('\n').slice(0, -1);
    return { code, result: stdout && JSON.parse(stdout), paid };
  },

  async python(root, python) {
    const folder = join(root, 'clients/python');
    if (!existsSync(folder)) return undefined;
    return JSON.parse((await execute(python, [pathOf('release/python_names.py'), folder])).stdout);
  },

  async library(root) {
    const load = (path) => import(pathToFileURL(join(root, 'dist/src', path)).href);
    const [library, { readSettings }] = await Promise.all([load('index.js'), load('settings.js')]);
    const present = (names) => Object.fromEntries([...names].map((name) => [name, true]));
    const declared = readFileSync(join(root, 'dist/src/index.d.ts'), 'utf8').matchAll(/^export (?:type )?\{(.*)\}/gm);
    const settings = new Set();
    const { limits, load: capacity } = readSettings(new Proxy({}, { get: (_, name) => void settings.add(name) }));
    const { bin, exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
    return {
      values: present(Object.keys(library)),
      types: present([...declared].flatMap(([, names]) => names.match(/\b(?!type\b)\w+/g))),
      client: present(Object.getOwnPropertyNames(library.ArgminClient.prototype)),
      result: library.confidenceSet({ losses: { a: [1, 2, 4, 3], b: [2, 5, 4.5, 3] }, alpha: 0.1 }),
      settings: present(settings),
      defaults: { limits, capacity },
      entries: { bin: present(Object.keys(bin)), exports: present(Object.keys(exports)) },
    };
  },
};
