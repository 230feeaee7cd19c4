// The values that the authors' R package gives, and the paper's figures, through HTTP.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { scalarSoftmin } from '../oracle/softmin.js';
import { startApp } from '../support/app.js';
import { REFERENCE_NAMES, readRows, referenceFile } from '../support/matrices.js';
import { findRealData } from '../support/needs.js';

const app = await startApp();
afterAll(app.close);

async function overSeeds(csv, options, seeds) {
  const results = [];
  for (let seed = 0; seed < seeds; seed++) results.push((await app.post(csv, { ...options, seed })).json);
  return results;
}

function expectWithin(actual, expected, tolerance) {
  expect(actual).toHaveLength(expected.length);
  for (const [column, value] of expected.entries()) {
    expect(actual[column]).toBeTypeOf('number');
    expect(Math.abs(actual[column] - value), `column ${column}`).toBeLessThanOrEqual(tolerance);
  }
}

describe.each(REFERENCE_NAMES)('%s', (name) => {
  const csv = readFileSync(referenceFile(`${name}.csv`), 'utf8');
  const { cases, inclusionRateOver200Seeds } = JSON.parse(readFileSync(referenceFile(`${name}.json`), 'utf8'));

  for (const { options, ...expected } of cases) {
    const [[field, values]] = Object.entries(expected);
    test(`${field} under ${JSON.stringify(options)}`, async () => {
      const { json } = await app.post(csv, options);
      expectWithin(
        json.models.map((model) => model[field]),
        values,
        1e-8,
      );
      if (options.method) return;
      const oracle = scalarSoftmin(readRows(referenceFile(`${name}.csv`)), options);
      expectWithin(
        oracle.map((model) => model[field]),
        values,
        1e-8,
      );
    });
  }

  test('inclusion rates of the default method', async () => {
    const results = await overSeeds(csv, {}, 200);
    const rates = results[0].models.map(
      ({ index }) => results.filter(({ models }) => models[index].included).length / 200,
    );
    expectWithin(rates, inclusionRateOver200Seeds, 0.15);
  });
});

const folder = findRealData('argminCS');

describe.skipIf(!folder)("mean set size over 100 seeds on the paper's matrices", () => {
  test.each([
    [{}, [31.17, 30.02], 0.7],
    [{ method: 'bonferroni' }, [38, 36], 0],
    [{ method: 'rank' }, [35.7, 31.98], 1],
    [{ coverage: 'simultaneous' }, [41.79, 36], 1],
    [{ method: 'rank', coverage: 'simultaneous' }, [42, 36], 1],
    [{ method: 'mcs' }, [43, 37], 1.3],
    [{ method: 'softmin-calibrated' }, [35, 30], 0],
  ])('%j', async (options, expected, tolerance) => {
    const sizes = await Promise.all(
      [2023, 2024].map(async (year) => {
        const csv = readFileSync(join(folder, `loss_matrix_${year}_differentially_private.csv`));
        const results = await overSeeds(csv, options, 100);
        return results.reduce((total, { confidenceSet }) => total + confidenceSet.length, 0) / 100;
      }),
    );

    expectWithin(sizes, expected, tolerance);
  });
});
