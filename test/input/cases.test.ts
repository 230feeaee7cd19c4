// Each folder of cases/ is one request that was once misread or refused. cases.json has its right reading.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, describe, expect, test } from 'vitest';
import { flagsOf } from '../../src/report/text/flags.js';
import { MAIN } from '../cli/run-command.js';
import { startApp } from '../support/app.js';
import { execute } from '../support/execute.js';
import { formOf } from '../support/form.js';

const root = fileURLToPath(new URL('cases', import.meta.url));
const cases = JSON.parse(readFileSync(join(root, 'cases.json'), 'utf8'));
const app = await startApp();
afterAll(() => app.close());

/** Each way sends a folder with options, and gives the result or else the refusal's text and the first suggestion. */
const ways = {
  HTTP: {
    first: (options) => options,
    withObjective: (options, objective) => ({ ...options, objective }),
    async send(folder, options) {
      const names = readdirSync(folder, { recursive: true }).filter((name) => statSync(join(folder, name)).isFile());
      const files = Object.fromEntries(names.sort().map((name) => [name, readFileSync(join(folder, name))]));
      const { status, json } = await app.post(formOf({ files, options }));
      expect([200, 415, 422]).toContain(status);
      return status === 200 ? { result: json } : { refusal: json.detail, suggested: json.suggestions?.[0].options };
    },
  },
  'the command': {
    first: (options) => flagsOf(options).join(' '),
    withObjective: (flags, objective) => `${flags} --objective ${objective}`,
    async send(folder, flags) {
      // The line of flags is pasted into a shell as it was printed.
      const args = ['-c', `"$0" "$1" run "$2" --json ${flags}`, process.execPath, MAIN, folder];
      const { code, stdout, stderr } = await execute('sh', args);
      expect([0, 2]).toContain(code);
      return code === 0
        ? { result: JSON.parse(stdout) }
        : { refusal: stderr, suggested: /^ {2}(--.*) {2}#/m.exec(stderr)?.[1] };
    },
  },
};

test('every folder has a line', () => {
  expect([...cases.map(({ name }) => name), 'cases.json'].sort()).toEqual(readdirSync(root).sort());
});

function expectRight(result, { best = '', samples = result.samples, modelCount, means = {} }) {
  expect(result).toMatchObject({ samples, modelCount });
  expect(result.empiricalBest).toContain(best);
  for (const [model, mean] of Object.entries(means)) {
    const found = result.models.find(({ name }) => name.includes(model));
    // The means are given to four digits.
    expect(Math.abs(found.mean - mean)).toBeLessThanOrEqual(5.01 * 10 ** (Math.floor(Math.log10(mean)) - 4));
  }
}

const messagesOf = ({ warnings }) => warnings.map(({ message }) => message).join('\n');

describe.each(Object.entries(ways))('through %s', (_, way) => {
  test.each(cases.filter(({ say }) => say))('$name, with its parts named', async (one) => {
    const { result, refusal } = await way.send(
      join(root, one.name),
      way.first({ ...one.say, objective: one.objective }),
    );
    expect(refusal).toBeUndefined();
    expectRight(result, one);
  });

  test.each(cases)('$name', async (one) => {
    const { name, options = {}, say, objective, best, mustAskOrWarn, mayRefuse, warning } = one;
    const folder = join(root, name);
    let sent = way.first(options);
    let { result, refusal, suggested } = await way.send(folder, sent);
    if (mustAskOrWarn) return expect(refusal ?? messagesOf(result)).toMatch(new RegExp(mustAskOrWarn));
    if (warning) return expect(messagesOf(result)).toMatch(new RegExp(warning));
    if ((say || mayRefuse) && refusal && !suggested)
      return expect(refusal).toMatch(say ? /model, sample and value|valueMap/ : /xz/);
    for (let turn = 0; turn < 2 && suggested; turn++) {
      sent = suggested;
      ({ result, refusal, suggested } = await way.send(folder, sent));
    }
    expect(refusal).toBeUndefined();
    if (objective && result.options.objective !== objective) {
      expect(result.warnings[0]).toEqual({ code: 'assumed-objective', message: expect.stringContaining(best) });
      ({ result } = await way.send(folder, way.withObjective(sent, objective)));
    }
    expectRight(result, one);
  });
});
