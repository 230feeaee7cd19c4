import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { renderReport } from '../../src/report/html/report.js';
import { scratchFolder } from '../cli/run-command.js';
import { crowd, EXAMPLE_SET, example, grouped, HOSTILE_NAMES, resultOf } from '../report/results.js';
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

  test('marks who could be best in each group, whatever the names', async () => {
    const page = await open(grouped([HOSTILE_NAMES[5], 'law', 'tiny'], [HOSTILE_NAMES[0], 'b', 'c']), {
      bypassCSP: true,
    });
    const rows = await page
      .locator('.grid tr')
      .evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));
    expect(rows[0]).toEqual(['Model', 'Overall', HOSTILE_NAMES[5], 'law', 'tiny', 'Groups']);
    expect(Object.fromEntries(rows.slice(1).map(([name, , ...marks]) => [name, marks]))).toEqual({
      [HOSTILE_NAMES[0]]: ['★', '', '', '1'],
      b: ['', '★', '', '1'],
    });
    expect(await page.locator('section', { has: page.locator('.grid') }).innerText()).toContain(
      'Not shown: 1 ruled out',
    );
    expect(await page.locator('body img, body script').count()).toBe(0);
  });

  test('fits 57 groups of 100 models across a desktop, and scrolls only the grid on a phone', async () => {
    const names = (length, stem) => Array.from({ length }, (_, at) => `${stem}-with-a-rather-long-name-${at}`);
    const result = grouped(names(57, 'task'), names(100, 'model'));
    const overflows = async (width) => {
      const page = await open(result, { viewport: { width, height: 800 } });
      return page.evaluate(() =>
        [document.documentElement, document.querySelector('.grid')].map((box) => box.scrollWidth > box.clientWidth),
      );
    };
    expect([await overflows(1280), await overflows(375)]).toEqual([
      [false, false],
      [false, true],
    ]);
  });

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
    expect(low).toBeCloseTo(0.049215 - 1.645 * 0.016012, 3);
    expect(high).toBeCloseTo(0.049215 + 1.649 * 0.016012, 3);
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
