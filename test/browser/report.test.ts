import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { confidenceSet } from '../../src/index.js';
import { renderReport } from '../../src/report/html/report.js';
import { scratchFolder } from '../cli/run-command.js';
import { crowd, EXAMPLE_SET, example, grouped, HOSTILE_NAMES, resultOf, tiers } from '../report/results.js';
import { made } from '../support/simulate.js';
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

  test('plots a model at its cost and mean, and rings the recommended one', async () => {
    const page = await open(tiers());
    const centre = async (selector, hasText?) => {
      const { x, y, width, height } = await page.locator(`.chart ${selector}`, { hasText }).first().boundingBox();
      return [x + width / 2, y + height / 2];
    };
    const [[tenth], [one], [, high], [, low]] = await Promise.all(
      [/^0\.1$/, /^1$/, '76%', '70%'].map((text) => centre('.tick', text)),
    );
    const [x, y] = await centre('.ring');
    // medium costs 0.46, and has 1,134 of 1,500 right.
    expect(0.1 * 10 ** ((x - tenth) / (one - tenth))).toBeCloseTo(0.46, 2);
    expect(70 + (6 * (y - low)) / (high - low)).toBeCloseTo(75.6, 1);
    expect((await centre('.band'))[1]).toBeCloseTo(high + ((low - high) * (76 - 75.067)) / 6, -0.5);
  });

  test.each([5, 100])(
    'names some of %d models by their costs without overlap, on a phone, a desk and paper',
    async (size) => {
      const models = Array.from({ length: size }, (_, at) => `a-model-with-a-long-name-${at}`);
      const costs = Object.fromEntries(
        models.map((name, at) => [name, at === 1 ? 0 : 10 ** (1 - (4 * ((at * 7) % size)) / size)]),
      );
      const losses = made('normal', 400, size).map((row) => row.map((noise, at) => noise / 10 + at / size));
      const page = await open(confidenceSet({ losses, models, costs, margin: 0.25 }));
      for (const [width, media] of [
        [340, 'screen'],
        [700, 'screen'],
        [1280, 'screen'],
        [672, 'print'],
      ]) {
        await page.setViewportSize({ width, height: 900 });
        await page.emulateMedia({ media });
        const boxes = await page
          .locator('.chart text:visible')
          .evaluateAll((texts) =>
            texts.map((text) => ({ ...text.getBoundingClientRect().toJSON(), isChosen: text.matches('.chosen') })),
          );
        const meet = (a, b) =>
          a !== b && a.left < b.right && b.left < a.right && a.top + 2 < b.bottom && b.top + 2 < a.bottom;
        expect(
          boxes.filter((box) => box.left < 0 || box.right > width || boxes.some((other) => meet(box, other))),
        ).toEqual([]);
        expect(boxes.filter(({ isChosen }) => isChosen)).toHaveLength(1);
      }
    },
  );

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
