import { parseHTML } from 'linkedom';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { renderTable } from '../../src/cli/output/table.js';
import { confidenceSet } from '../../src/index.js';
import { render } from '../../src/report/render.js';
import { againstBaseline, againstBest, decisions, decisionsByGroup } from '../../src/report/sentences/decisions.js';
import { aboutSoMany } from '../../src/report/sentences/draws.js';
import { made } from '../support/simulate.js';
import { resultOf, tiers } from './results.js';

/** A 0/1 result with figures put in by hand. */
function handMade() {
  const result = confidenceSet({
    losses: made('zero-one', 400, 2),
    models: ['net', 'old'],
    margin: 0.01,
    baseline: 'old',
  });
  const versusBaseline = { difference: 0, atLeast: -0.0071, atMost: 0.00791, verdict: 'within-margin' };
  Object.assign(result.models[0], { gap: 0, included: true, gapAtMost: 0.00803, withinMargin: 'yes', versusBaseline });
  Object.assign(result.models[1], { gap: 0.1, included: false, withinMargin: 'no' });
  return { ...result, detectableGap: 0.0238, samplesNeeded: 2266 };
}

test('every form has the bounds in its table, and no sentence that repeats them', async () => {
  const result = handMade();
  const page = parseHTML((await render(result, 'text/html')).body).document.body.textContent;
  const markdown = (await render(result, 'text/markdown')).body.replaceAll('`', '');
  for (const text of [page, markdown, renderTable(result).replaceAll('\n', ' ')]) {
    expect(text).toMatch(/0 to 0\.9\W*yes\W*-0\.8 to 0\.8\W*within margin/);
    expect(text).not.toMatch(/"net" is|Shown to be/);
    expect(text).toContain(
      'These 400 samples can tell a gap of about 2.4 points. About 2,300 samples would tell a gap of 1 point.',
    );
  }
  const [net, old] = Papa.parse((await render(result, 'text/csv')).body, { header: true, dynamicTyping: true }).data;
  expect(net).toMatchObject({ gapAtMost: 0.00803, withinMargin: 'yes', samplesNeeded: 2266, detectableGap: 0.0238 });
  expect([net.baselineAtLeast, net.baselineVerdict, old.baselineVerdict]).toEqual([-0.0071, 'within-margin', null]);
});

test('samples that are enough already are not asked for', () => {
  expect(decisions({ ...handMade(), samplesNeeded: 400 })).toEqual([
    'These 400 samples can tell a gap of about 2.4 points.',
  ]);
});

test("a gate's sentence has the table's bounds, and only 0/1 values have points", () => {
  const result = handMade();
  expect([againstBest, againstBaseline].map((say) => say(result, result.models[0]))).toEqual([
    '"net" is at most 0.9 points behind the best, which is within the margin of 1 point.',
    '"net" is at most 0.8 points worse than "old", which is within the margin of 1 point.',
  ]);
  expect(againstBest({ ...result, zeroOne: false }, result.models[0])).toContain('at most 0.009 behind');
  expect(aboutSoMany({ clusterCount: 9 }, 101)).toBe('110 clusters');
  expect(confidenceSet({ losses: made('zero-one', 50, 2), weights: made('heavy tails', 50, 1).flat() }).zeroOne).toBe(
    true,
  );
  expect(resultOf()).not.toHaveProperty('zeroOne');
});

test('picking a model by its bound is cautioned against, unless the coverage allows it', () => {
  expect(decisions(resultOf({ margin: 0.02 })).join()).toContain('set coverage=simultaneous');
  expect(decisions(resultOf({ margin: 0.02, coverage: 'simultaneous' })).join()).not.toContain('set coverage');
});

test('the groups in which a model falls short are named', () => {
  const groups = Array.from({ length: 300 }, (_, row) => ['sums', 'law', 'code'][row % 3]);
  const losses = made('normal', 300, 2).map(([a, b], row) => [a + (groups[row] === 'law' ? 3 : -3), b]);
  expect(decisionsByGroup(confidenceSet({ losses, groups, models: ['new', 'old'], baseline: 'old' }))).toEqual([
    '"new" is shown to be better than "old" in 2 of 3 groups, and to fall short in 1 ("law").',
  ]);
});

const withoutBounds = ({ models, detectableGap: _, ...rest }) => ({
  ...rest,
  models: models.map(({ gapAtLeast: _least, gapAtMost: _most, ...model }) => model),
});

async function barsOf(result) {
  const { document } = parseHTML((await render(result, 'text/html')).body);
  const place = (line, end) => Number.parseFloat(line.getAttribute(end));
  const lanes = [...document.querySelectorAll('.lane.kept, .lane.out')].map((lane) => ({
    isOut: lane.classList.contains('out'),
    clearance: place(lane.querySelector('.bar'), 'x1') - place(lane.querySelector('.zero'), 'x1'),
  }));
  return { lanes, caption: document.querySelector('figcaption').textContent };
}

test.each(['softmin', 'softmin-calibrated', 'bonferroni', 'rank', 'mcs', 'split'])(
  'under %s a bar clears zero exactly when its model is ruled out',
  async (method) => {
    const result = resultOf({ method });
    Object.assign(result.models.find(({ included, gapAtLeast }) => !included && gapAtLeast) ?? {}, {
      gapAtLeast: 1e-9,
    });
    const { lanes } = await barsOf(result);
    expect(lanes.map(({ clearance }) => (clearance > 0.5 ? true : clearance))).toEqual(
      lanes.map(({ isOut }) => isOut || 0),
    );
    expect(new Set(lanes.map(({ isOut }) => isOut)).size).toBe(2);
  },
);

test('a result without bounds keeps its bars of two standard errors, and claims no more', async () => {
  const old = withoutBounds(resultOf());
  expect((await barsOf(old)).caption.trim()).toBe(
    'Each bar spans two paired standard errors on either side of the gap.',
  );
  expect(decisions(old)).toEqual([]);
  expect(renderTable(old, { explain: true })).not.toMatch(/True gap|undefined|NaN/);
});

test('the report explains a worse mean that stays only when it has one', async () => {
  const explains = async (result) => (await render(result, 'text/html')).body.includes('Why a worse mean can stay');
  expect([await explains(resultOf()), await explains(tiers())]).toEqual([true, false]);
});
