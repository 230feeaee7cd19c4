import type { ModelResult } from '../../../schemas/result.js';

const MOST_DECIMALS = 7;
const LARGEST_FIXED = 1e9;
/** A value that would need more digits than this is far from the rest, and three tell enough. */
const MOST_DIGITS = 11;

/** The middle one of the values above 0. */
export function typical(values: number[]): number | undefined {
  const positive = Float64Array.from(values.filter((value) => value > 0)).sort();
  return positive[(positive.length - 1) >> 1];
}

function scientific(value: number, digits: number): string {
  return value.toExponential(digits - 1).replace(/\.?0*e\+?/, 'e');
}

/** Writes means and gaps with the decimals that their noise supports. Nothing but 0 is written as 0. */
export function amountFormat(models: ModelResult[]): (value: number) => string {
  const noise =
    typical(models.map(({ gapStandardError }) => gapStandardError)) ??
    typical(models.map(({ gap }) => gap)) ??
    typical(models.map(({ standardError }) => standardError)) ??
    0.1;
  const lastPlace = Math.floor(Math.log10(noise)) - 1;
  const decimals = Math.max(0, -lastPlace);
  return (value) => {
    const size = Math.abs(value);
    if (size === 0) return '0';
    if (size < 10 ** -decimals / 2) return scientific(value, 2);
    if (decimals <= MOST_DECIMALS && size < LARGEST_FIXED) return value.toFixed(decimals);
    const digits = Math.floor(Math.log10(size)) - lastPlace + 1;
    return scientific(value, digits > MOST_DIGITS ? 3 : Math.max(2, digits));
  };
}

/** A p-value with enough digits to show on which side of the cutoff it lies. */
export function formatPValue(pValue: number, cutoff: number): string {
  const floor = Number(`1e${Math.min(-3, Math.floor(Math.log10(cutoff)))}`);
  if (pValue < floor) return `<${floor}`;
  if (pValue > 0.99 && cutoff <= 0.99) return '>0.99';
  let digits = 2;
  while (Math.sign(Number(pValue.toPrecision(digits)) - cutoff) !== Math.sign(pValue - cutoff)) digits++;
  return pValue.toPrecision(digits);
}

/** 0.95 gives "95%". No level is rounded up to 100%. */
export function percent(share: number): string {
  return `${Math.min(Number((100 * share).toPrecision(14)), 99.999_999_999_999)}%`;
}
