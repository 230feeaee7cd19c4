import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { renderReport } from '../../src/report/report.js';
import { scratchFolder } from '../cli/run-command.js';
import { crowd, EXAMPLE_SET, example, resultOf } from '../report/results.js';
import { chromiumPath, useChromium } from './chromium.js';

describe.skipIf(!chromiumPath)('a saved report', () => {
  const openPage = useChromium();
  const path = join(scratchFolder(), 'report.html');

  async function open(result, options = {}) {
    writeFileSync(path, await renderReport(result));
    const page = await openPage(options);
    const requests = [];
    page.on('request', (request) => requests.push(request.url()));
    await page.goto(pathToFileURL(path).href);
    expect(requests).toEqual([page.url()]);
    return page;
  }

  test('draws each gap and its bar where the axis says, and marks the set by shape', async () => {
    const page = await open(resultOf());
    const box = (selector: string, hasText?: string) =>
      page
        .locator(selector, { hasText })
        .first()
        .evaluate((element) => {
          const { left, right } = element.getBoundingClientRect();
          return [left, (left + right) / 2, right];
        });
    const [zero, tenth] = [(await box('.scale text', '0'))[1], (await box('.scale text', '0.1'))[1]];
    const read = (x: number) => (0.1 * (x - zero)) / (tenth - zero);
    // From pandas: svm is 0.049215 behind boosting, with a paired standard error of 0.016012.
    const [low, , high] = (await box('.lane:has-text("svm") .bar')).map(read);
    expect(low).toBeCloseTo(0.049215 - 2 * 0.016012, 3);
    expect(high).toBeCloseTo(0.049215 + 2 * 0.016012, 3);
    expect(read((await box('.lane:has-text("svm") .cross'))[1])).toBeCloseTo(0.049215, 3);
    expect(await page.locator('.lane:has(circle) > bdi').allInnerTexts()).toEqual(EXAMPLE_SET);
  });

  test.each(
    Object.entries({
      '2 models': () => resultOf({ models: ['a', 'b'], losses: example.losses.map((row) => row.slice(0, 2)) }),
      '1,000 models': () => crowd(1000),
      'long names': () => resultOf({ models: example.models.map((name) => name + 'x'.repeat(300)), method: 'rank' }),
    }),
  )('of %s has a row for each, and fits a phone and a sheet of paper', async (_, make) => {
    const result = make();
    const page = await open(result, { viewport: { width: 320, height: 640 } });
    const width = () => page.evaluate(() => document.documentElement.scrollWidth);
    expect(await page.locator('tbody tr').count()).toBe(result.modelCount);
    expect(await width()).toBe(320);
    // A4 less its margins.
    await page.setViewportSize({ width: 672, height: 1000 });
    await page.emulateMedia({ media: 'print' });
    expect(await width()).toBe(672);
  });
});
