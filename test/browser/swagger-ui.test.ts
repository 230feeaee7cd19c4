import { afterAll, describe, expect, test } from 'vitest';
import { EXAMPLE, EXAMPLE_SET } from '../report/results.js';
import { startApp } from '../support/app.js';
import { PREFIX, useAppBehindProxy } from '../support/prefix-proxy.js';
import { chromiumPath, useChromium } from './chromium.js';

describe.skipIf(!chromiumPath)('Swagger UI', async () => {
  // Swagger UI's own policy refuses one inline style in its own markup. Any other refusal is a fault.
  const openPage = useChromium(/^(?!Applying inline style).*Content.Security.Policy/i);
  const app = await startApp({ ARGMIN_API_KEYS: 'secret' });
  afterAll(() => app.close());

  /** Gives the key, opens the main route, and returns a function that executes it and reads the answer on the page. */
  async function tryOut(type: string, url = app.url) {
    const page = await openPage();
    await page.goto(`${url}/docs`);
    await page.getByRole('button', { name: 'Authorize', exact: true }).click();
    await page.locator('.modal-ux input').fill('secret');
    await page.getByRole('button', { name: 'Apply credentials' }).click();
    await page.locator('.close-modal').click();
    await page.getByText('Which models could be the best?', { exact: true }).click();
    await page.getByRole('button', { name: 'Try it out' }).click();
    await page.getByLabel('Request content type').selectOption(type);
    const execute = async () => {
      await page.getByRole('button', { name: 'Execute' }).click();
      return JSON.parse(await page.locator('.live-responses-table .highlight-code pre').innerText());
    };
    return { page, execute };
  }

  test('uploads a file and shows its set', async () => {
    const { page, execute } = await tryOut('multipart/form-data');
    await page.locator('input[type=file]').setInputFiles(EXAMPLE);
    expect(await execute()).toMatchObject({ confidenceSet: EXAMPLE_SET, samples: 400 });
  });

  test.each([true, false])('runs its JSON example behind a path prefix (stripped: %s)', async (strips) => {
    const { execute } = await tryOut('application/json', (await useAppBehindProxy(strips)) + PREFIX);
    expect(await execute()).toMatchObject({ confidenceSet: ['forest', 'boosting'], input: { format: 'json' } });
  });

  test('runs its CSV example as it stands', async () => {
    const { execute } = await tryOut('text/csv');
    expect(await execute()).toMatchObject({ confidenceSet: ['forest', 'boosting'], input: { format: 'csv' } });
  });
});
