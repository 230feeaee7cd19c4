import { parseHTML } from 'linkedom';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { renderTable } from '../../src/cli/output/table.js';
import { render } from '../../src/report/render.js';
import { nextCheaper, recommendationSentence } from '../../src/report/sentences/recommendation.js';
import { HOSTILE_NAMES, TIER_COSTS, tiers } from './results.js';

test('every form says which to ship', async () => {
  const result = tiers();
  const bound = (Math.ceil(1e4 * result.recommendation.gapAtMost) / 100).toFixed(2);
  const sentence = `Use medium: it is at most ${bound} points behind the best, and costs 36% less than large.`;
  expect(parseHTML((await render(result, 'text/html')).body).document.querySelector('h1').textContent).toBe(sentence);
  expect((await render(result, 'text/markdown')).body).toContain(`\n### ${sentence}\n`);
  expect(renderTable(result).split('\n').at(-2)).toBe(`${sentence} (0 warnings)`);
  const { data, meta } = Papa.parse((await render(result, 'text/csv')).body.trim(), {
    header: true,
    dynamicTyping: true,
  });
  expect(meta.fields.slice(-2)).toEqual(['cost', 'recommended']);
  expect(data.map(({ name, cost, recommended }) => [name, cost, recommended])).toEqual(
    Object.entries(TIER_COSTS).map(([name, cost]) => [name, cost, name === 'medium']),
  );
});

test.each([
  [
    { margin: 0.003 },
    /^No model is shown to be within 0.3 points of the best. "large" leads.$/,
    /^"medium" costs 36% less than "large", and may not be good enough. .* samples/,
  ],
  [
    { margin: 0.01 },
    /^Use large: it has the best mean, and no cheaper model is shown to be within 1 point.$/,
    /^"medium" .* may yet be shown good enough. If the gap stays/,
  ],
  [{ costs: { ...TIER_COSTS, large: 0 } }, /^Use large: it has the best mean and the lowest cost.$/, /^$/],
  [{ costs: { ...TIER_COSTS, medium: 0.0001 } }, /costs 99.9% less than large.$/, /^$/],
  [{ candidates: ['medium', 'huge'] }, /^Use medium: it is at most [\d.]+ points behind the best.$/, /^$/],
  [{ margin: undefined }, /^$/, /^To learn which to ship, set margin/],
])('with %j', (options, answer, advice) => {
  expect(recommendationSentence(tiers(options)) ?? '').toMatch(answer);
  expect(nextCheaper(tiers(options)) ?? '').toMatch(advice);
});

test('the samples that would settle a cheaper model allow for the choice among the models', () => {
  const result = tiers({ margin: 0.01 });
  const { gap, gapAtMost } = result.models[2];
  // Normal quantiles at 0.05 / 3, at 0.2 and at 0.05.
  const needed = 1500 * (((2.128045 + 0.841621) * (gapAtMost - gap)) / 1.644854 / (0.01 - gap)) ** 2;
  expect(result.models.filter(({ withinMargin }) => withinMargin !== 'no')).toHaveLength(3);
  const said = Number(/about ([\d,]+) samples/.exec(nextCheaper(result))[1].replace(',', ''));
  expect([said >= needed, said < 1.1 * needed]).toEqual([true, true]);
});

test('a name that could be taken for markup stays in quotes, and text', async () => {
  const models = HOSTILE_NAMES.slice(0, 5).toReversed();
  const result = tiers({ models, costs: Object.fromEntries(models.map((name, at) => [name, at])) });
  expect((await render(result, 'text/markdown')).body).toContain('### Use `"=1+1"`: ');
  const { document } = parseHTML((await render(result, 'text/html')).body);
  expect(document.querySelectorAll('body script, body img')).toHaveLength(0);
});
