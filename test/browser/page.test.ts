import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, describe, expect, test } from 'vitest';
import { scratchFolder } from '../cli/run-command.js';
import { loseAnswer, relay, startProxy } from '../client/proxy.js';
import {
  BENCHMARK,
  EXAMPLE,
  EXAMPLE_HEADLINE,
  EXAMPLE_SET,
  endlessCsv,
  example,
  HOSTILE_NAMES,
} from '../report/results.js';
import { startApp } from '../support/app.js';
import { execute } from '../support/execute.js';
import { findProgram } from '../support/needs.js';
import { chromiumPath, useChromium } from './chromium.js';

const CASES = fileURLToPath(new URL('../input/cases', import.meta.url));

describe.skipIf(!chromiumPath)('the upload page', async () => {
  const openPage = useChromium();
  const [app, locked] = await Promise.all([startApp(), startApp({ ARGMIN_API_KEYS: 'secret' })]);
  afterAll(() => Promise.all([app.close(), locked.close()]));
  const folder = scratchFolder();

  async function visit(url = app.url, options = {}) {
    const page = await openPage(options);
    const response = await page.goto(url);
    const press = (name: string) => page.getByRole('button', { name, exact: true }).click();
    const choose = (name: string, text: string) =>
      page.getByLabel('Drop files here').setInputFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });
    return { page, response, press, choose, headline: () => page.locator('article h1').innerText() };
  }

  test('takes a file and options, shows the report, and lets it be saved', async () => {
    const { page, response, press, headline } = await visit();
    expect(response.headers()['content-security-policy']).toMatch(/^default-src 'none';(?!.*unsafe)/);
    await page.getByLabel('Drop files here').setInputFiles(EXAMPLE);
    await page.getByLabel('Which is better?').selectOption('max');
    await page.getByLabel('Confidence level').selectOption('99%');
    await page.getByLabel('Method', { exact: true }).selectOption('rank');
    await press('Compare the models');
    expect(await headline()).toMatch(/of 8 models could be the best, at 99% confidence$/);
    expect(await page.locator('.setting').innerText()).toBe(
      'Read 8 models, a column each, on 400 samples. Higher is better, as you said.',
    );
    const [download] = await Promise.all([page.waitForEvent('download'), page.getByText('Save the report').click()]);
    const query = { objective: 'max', alpha: '0.01', method: 'rank', strict: 'true' };
    const sent = await app.post(readFileSync(EXAMPLE), query, { accept: 'text/html' });
    expect(readFileSync(await download.path(), 'utf8')).toBe(sent.text);
  });

  test('takes a folder of nested JSON to a report, by menus and boxes', async () => {
    const { page, press, headline } = await visit();
    const settled = () => page.locator('#reading[aria-busy="false"]').waitFor();
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), press('a whole folder')]);
    await chooser.setFiles(join(CASES, 'agent-run-folders'));
    await settled();
    await page.getByText('Name the parts of the files').click();
    for (const [name, text] of Object.entries({
      valueMap: 'null=0',
      records: 'results.*',
      filePattern: '{agent}/{attempt}/results.json',
    })) {
      await page.locator(`#${name}`).fill(text);
      await page.keyboard.press('Tab');
      await settled();
    }
    await page.getByLabel('Role of agent').selectOption('Model name');
    await page.getByRole('button', { name: /averaging 3 runs/ }).click();
    await press('Higher is better');
    await page.getByText('heron 0.789, stoat 0.567').waitFor();
    expect((await page.locator('#preview bdi').allInnerTexts()).slice(0, 3)).toEqual([
      'agent',
      'task_id',
      'is_resolved',
    ]);
    await press('Compare the models');
    expect(await headline()).toMatch(/heron|1 of 2 models/);
    expect(await page.locator('#curl').innerText()).toContain(
      ';filename=agent-run-folders/heron/heron-go1/results.json',
    );
  });

  test('asks the questions as menus of the fields', async () => {
    const { page, press } = await visit();
    await page.locator('#folder').setInputFiles(join(CASES, 'melted-y'));
    for (const [question, field] of Object.entries({ model: /^groups/, sample: /^blocks/, value: /^y / })) {
      const menu = page.getByLabel(new RegExp(`^Which .* the ${question}`));
      await page.locator('#reading[aria-busy="false"]').waitFor();
      await menu.selectOption({ label: await menu.locator('option').filter({ hasText: field }).innerText() });
    }
    await press('Lower is better');
    await page.getByText('3 models on 12 samples. Means: 0 0.299, 1 0.587, 2 0.829').waitFor();
  });

  test.skipIf(!findProgram('curl'))(
    'copies a curl line that runs, for a dropped file with an awkward name',
    async () => {
      const { page, press } = await visit(app.url, { permissions: ['clipboard-read', 'clipboard-write'] });
      const [name, text] = [`it's; $HOME, a.csv`, readFileSync(EXAMPLE, 'utf8')];
      const dataTransfer = await page.evaluateHandle(
        ([name, text]) => {
          const transfer = new DataTransfer();
          transfer.items.add(new File([text], name));
          return transfer;
        },
        [name, text],
      );
      await page.dispatchEvent('.drop', 'drop', { dataTransfer });
      await page.getByLabel('Confidence level').selectOption('99%');
      await press('Lower is better');
      await press('Compare the models');
      await press('Copy the curl line');
      await page.getByText('Copied').waitFor();
      writeFileSync(join(folder, name), text);
      const line = await page.evaluate(() => navigator.clipboard.readText());
      const { stdout } = await execute('sh', ['-c', line], { cwd: folder });
      expect(JSON.parse(stdout)).toMatchObject({ confidenceSet: EXAMPLE_SET, options: { alpha: 0.01 } });
    },
  );

  test('works from the keyboard alone, with an API key', async () => {
    const { page, headline } = await visit(locked.url);
    const focused = () => page.evaluate(() => document.activeElement.id || document.activeElement.tagName);
    const stops = [];
    while (stops.at(-1) !== 'example' && stops.length < 20) {
      await page.keyboard.press('Tab');
      stops.push(await focused());
    }
    expect(stops).toEqual([
      'A',
      'file',
      'A',
      'choose-folder',
      'objective',
      'alpha',
      'method',
      'SUMMARY',
      'BUTTON',
      'example',
    ]);
    await page.keyboard.press('Enter');
    expect(await page.getByRole('alert').innerText()).toBe('This service needs a key.');
    await page.keyboard.type('secret\n');
    expect(await headline()).toBe(EXAMPLE_HEADLINE);
    expect(await focused()).toBe('H1');
    expect(await page.locator('#curl').innerText()).toContain('Bearer $ARGMIN_API_KEY');
    expect(await page.content()).not.toContain('secret');
  });

  test('follows a job to its report through a lost connection, behind a prefix', async () => {
    // The page, the reading, the upload, and then the looks at the job. Chromium repeats a lost request once by itself.
    const proxy = await startProxy(app.url, relay, relay, relay, loseAnswer, loseAnswer, loseAnswer);
    const { page, press, choose, headline } = await visit(`${proxy.url}/`);
    await choose('losses.csv', readFileSync(EXAMPLE, 'utf8'));
    await page.getByText('That makes 8 models').waitFor();
    await press('Compare the models');
    expect(await headline()).toBe(EXAMPLE_HEADLINE);
    expect(page.url()).toContain('#job=');
  });

  test("shows a long job's progress, finds it again after a reload, and cancels it", async () => {
    const { page, press, choose } = await visit();
    await page.selectOption('#method', 'softmin');
    const sent = [];
    page.on('request', (request) => request.url().includes('confidence-sets') && sent.push(request));
    // The reading comes back only after the press, and must not send the job again.
    const reading = new Promise((resolve) => void page.route(/v1\/readings/, resolve));
    await choose('losses.csv', endlessCsv());
    await press('Compare the models');
    await page.getByText(/Tested [1-9][\d,]* of 10,000/).waitFor();
    await (await reading).continue();
    await page.getByText('That makes 10,000 models').waitFor();
    const id = page.url().split('#job=')[1];
    await page.reload();
    await page.getByText(/Tested [1-9][\d,]* of 10,000/).waitFor();
    expect(await page.getByRole('progressbar').evaluate(({ value }) => value)).toBeGreaterThan(0);
    await press('Cancel');
    expect((await app.ended(id)).status).toBe('canceled');
    await page.getByText('Canceled.').waitFor();
    expect(sent).toHaveLength(1);
  });

  test('puts an error beside the option that mends it, and sends no option that the method does not use', async () => {
    const { page, press, headline } = await visit();
    await page.getByLabel('Method', { exact: true }).selectOption('gupta');
    await press('Try the example');
    expect(await page.locator('#sigma + [role=alert]').innerText()).toContain('gupta needs sigma');
    await page.keyboard.type('50\n');
    expect(await headline()).toContain('Any of the 8 models');
    await page.getByLabel('Method', { exact: true }).selectOption('softmin');
    await press('Compare the models');
    await page.getByRole('heading', { name: EXAMPLE_HEADLINE }).waitFor();
    expect(await page.getByRole('alert').count()).toBe(0);
  });

  test('mends one error after another with what they offer', async () => {
    const { page, press, choose } = await visit();
    const rows = example.losses.map(([a, b, c, d], row) => [row ? a : '', b, row === 5 ? 'oops' : c, d]);
    await choose('losses.csv', ['a,b,"c, tuned",d', ...rows].join('\n'));
    await press('Compare the models');
    await press('c, tuned');
    await page.getByRole('button', { name: /3 models on 399 samples.*drop-samples/ }).click();
    expect(await page.locator('article dl').innerText()).toMatch(/c, tuned\s+dropped samples\s+1/i);
  });

  test("gets from a forecast hub's table to its report by clicks alone", async () => {
    const { page, press, headline } = await visit();
    await page.getByLabel('Drop files here').setInputFiles(join(CASES, 'forecast-hub/scores.csv'));
    await page
      .getByRole('button', { name: /^3 models on 12 samples/ })
      .first()
      .click();
    await page.getByText('Means: alder 4.13, birch 6.09, cedar 9.16').waitFor();
    expect(await page.getByLabel('Role of value_absolute').inputValue()).toBe('value');
    await press('Compare the models');
    expect(await headline()).toMatch(/^Only 1 of 3 models/);
    expect(await page.locator('article tbody th').first().innerText()).toBe('alder');
  });

  test('asks which way is better, and follows a change of role', async () => {
    const { page, press, choose, headline } = await visit();
    await choose('a.csv', readFileSync(EXAMPLE, 'utf8'));
    await press('Compare the models');
    await page.getByText('Say above which way is better').waitFor();
    await press('Lower is better');
    expect(await headline()).toBe(EXAMPLE_HEADLINE);
    await page.getByLabel('Role of boosting', { exact: true }).selectOption('Left out');
    await page.getByText('That makes 7 models').waitFor();
    await press('Compare the models');
    expect(await headline()).toContain('of 7 models');
    expect(await page.locator('.setting').innerText()).toContain('Left out: "boosting".');
  });

  test('makes a column the clusters or the groups by its role', async () => {
    const { page, press, headline } = await visit();
    await page.getByLabel('Drop files here').setInputFiles(BENCHMARK);
    await press('Higher is better');
    for (const [name, role] of Object.entries({ passage: 'Cluster', task: 'Group' })) {
      await page.locator('#reading[aria-busy=false]').waitFor();
      await page.getByLabel(`Role of ${name}`).selectOption(role);
    }
    await press('Compare the models');
    expect(await headline()).toMatch(/^3 of 5 models/);
    expect(await page.locator('.setting').innerText()).toContain('108 clusters ("passage") and 3 groups ("task")');
    expect(await page.locator('.grid thead th').allTextContents()).toEqual([
      'Model',
      'Overall',
      'reading',
      'maths',
      'code',
      'Groups',
    ]);
  });

  test('does not ask when the file declares it', async () => {
    const { page, choose } = await visit();
    await choose('a.json', JSON.stringify(example));
    await page.getByText('That makes 8 models').waitFor();
    expect(await page.locator('#direction').isHidden()).toBe(true);
  });

  test('shows hostile names as plain text, in the report and in an error', async () => {
    // The policy is switched off, so that this tests the escaping alone.
    const { page, press, choose } = await visit(app.url, { bypassCSP: true });
    await choose('a.json', JSON.stringify({ ...example, models: example.models.map(() => HOSTILE_NAMES[5]) }));
    await press('Compare the models');
    expect(await page.getByRole('alert').innerText()).toContain('<img src=x');
    await choose('a.json', JSON.stringify({ ...example, models: HOSTILE_NAMES }));
    await press('Compare the models');
    await page.locator('article').waitFor();
    const shown = HOSTILE_NAMES.with(3, '\\u001b[2J\\u009b31m\\u202ered\\u000aline').toSorted();
    for (const names of ['tbody th', '.lane > bdi']) {
      expect((await page.locator(names).allTextContents()).sort()).toEqual(shown);
    }
    expect(await page.locator('body img, body script').count()).toBe(0);
    expect(await page.evaluate(() => window.ran)).toBeUndefined();
  });
});
