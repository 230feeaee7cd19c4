import fc from 'fast-check';
import { expect, test } from 'vitest';
import { axisFor } from '../../src/report/html/axis.js';
import { amountFormat, formatPValue, percent } from '../../src/report/text/numbers.js';

const model = (gap: number, gapStandardError: number) => ({ gap, gapStandardError, standardError: 0 });

test.each([
  [0.012, 0.31049, '0.310'],
  [0.012, -0.31049, '-0.310'],
  [0.012, 0, '0'],
  [0.012, 3e-7, '3e-7'],
  [0.012, 3.912_345e14, '3.91e14'],
  [250, 10_432.7, '10433'],
  [2e-151, 1.2345e-150, '1.23e-150'],
  [2e149, 1.2345e150, '1.23e150'],
])('with a noise of %d, %d is written %s', (noise, value, text) => {
  expect(amountFormat(noise)(value)).toBe(text);
});

test('a bound is rounded outwards at any scale, and never across the margin', () => {
  const property = fc.property(
    fc.integer({ min: -99_999, max: 99_999 }),
    fc.integer({ min: -150, max: 150 }),
    fc.integer({ min: 0, max: 8 }),
    (digits, power, finer) => {
      const [value, amount] = [Number(`${digits}e${power}`), amountFormat(10 ** (power + finer))];
      const [low, high] = [Math.floor, Math.ceil].map((round) => Number(amount(value, round)));
      expect([low <= value, value <= high]).toEqual([true, true]);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 1000 });
  expect([0, 0.0195].map((margin) => amountFormat(0.012, margin)(0.01931, Math.ceil))).toEqual(['0.020', '0.0194']);
  expect(amountFormat(1)(100 * 0.07, Math.ceil)).toBe('7.0');
});

test.each([
  [0.2, 0.05, '0.20'],
  [0.0501, 0.05, '0.0501'],
  [0.04996, 0.05, '0.04996'],
  [0, 0.05, '<0.001'],
  [0.0004, 0.00005, '0.00040'],
  [0.997, 0.05, '>0.99'],
])('a p-value of %d against a cutoff of %d is written %s', (pValue, cutoff, text) => {
  expect(formatPValue(pValue, cutoff)).toBe(text);
});

test('a level is not rounded up to certainty', () => {
  expect([0.93, 0.999_999_999].map(percent)).toEqual(['93%', '99.9999999%']);
});

test('one absurd model does not flatten the rest of the plot', () => {
  const axis = axisFor([model(0, 0), model(0.1, 0.05), model(0.3, 0.05), model(3.9e14, 3.9e14)]);
  expect(axis.place(0.3) - axis.place(0)).toBeGreaterThan(30);
  expect(axis.place(3.9e14)).toBe(100);
});

test('at any scale the axis holds 0 and has a few distinct ticks, labelled with their values', () => {
  const size = fc.integer({ min: 0, max: 1000 });
  const models = fc.array(fc.tuple(size, size), { minLength: 1 });
  const property = fc.property(models, fc.integer({ min: -150, max: 150 }), (pairs, power) => {
    const { ticks } = axisFor(pairs.map(([gap, error]) => model(gap * 10 ** power, error * 10 ** power)));
    const texts = ticks.map(({ text }) => text);
    expect(texts).toContain('0');
    expect(new Set(texts).size).toBeGreaterThanOrEqual(2);
    expect(texts.length).toBeLessThanOrEqual(7);
    expect(texts.map((text) => Number(text.replace('−', '-')))).toEqual(ticks.map(({ value }) => value));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
