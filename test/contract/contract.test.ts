import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { createConfig, lintFromString } from '@redocly/openapi-core';
import openapiTS, { astToString } from 'openapi-typescript';
import { afterAll, expect, test } from 'vitest';
import { scratchFolder } from '../cli/run-command.js';
import { resultOf } from '../report/results.js';
import { startApp } from '../support/app.js';
import { execute } from '../support/execute.js';

const app = await startApp();
afterAll(() => app.close());
const { json: contract, text: source } = await app.get('/openapi.json');
const folder = scratchFolder();

test('openapi/openapi.json is not stale (npm run openapi writes it)', () => {
  expect(JSON.parse(readFileSync(new URL('../../openapi/openapi.json', import.meta.url), 'utf8'))).toEqual(contract);
});

test("passes Redocly's recommended rules without a warning, and its examples fit their schemas", async () => {
  const config = await createConfig({
    extends: ['recommended'],
    rules: { 'no-invalid-schema-examples': 'error', 'no-invalid-parameter-examples': 'error' },
  });
  const lint = async (source: string) =>
    (await lintFromString({ source, config })).map(
      ({ ruleId, location, message }) => `${ruleId} ${location[0].pointer} ${message}`,
    );
  expect(await lint(source)).toEqual([]);
  expect(await lint(JSON.stringify({ ...contract, servers: 'none' }))).not.toEqual([]);
});

test('types generated from it compile, take a real result, and refuse a wrong request', async () => {
  writeFileSync(join(folder, 'api.d.ts'), astToString(await openapiTS(structuredClone(contract))));
  writeFileSync(
    join(folder, 'use.ts'),
    `import type { operations } from './api';
    type Create = operations['createConfidenceSet'];
    type Body = NonNullable<Create['requestBody']>['content']['application/json'];
    export const request: Body = { losses: [[1, null]], method: 'rank', lambda: 2, candidates: ['0'] };
    // @ts-expect-error
    export const wrong: Body = { losses: [[1, 2]], method: 'best' };
    export const result: Create['responses'][200]['content']['application/json'] = ${JSON.stringify(resultOf({ method: 'rank' }))};
    export const pValue: number | null = result.models[0].pValue;
    export const code = (problem: Create['responses'][422]['content']['application/problem+json']): string => problem.code;`,
  );
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const flags = ['--noEmit', '--strict', '--lib', 'es2022'];
  expect(await execute(process.execPath, [tsc, ...flags, 'use.ts'], { cwd: folder })).toMatchObject({
    code: 0,
    stdout: '',
  });
});
