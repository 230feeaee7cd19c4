import { whole } from '../../wording.js';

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

type Rounding = (value: number) => number;

/** To a multiple of a power of ten. What lies past twelve digits is taken for the noise of arithmetic. */
function roundedAt(value: number, place: number, round: Rounding): number {
  const [digits, power] = value.toExponential(11).split('e');
  const rounded = Number(`${round(Number(`${digits}e${Number(power) - place}`))}e${place}`);
  return Number.isFinite(rounded) ? rounded : value;
}

const placeOf = (value: number): number => Number(value.toExponential(11).split('e')[1]);

/** To so many significant digits. */
export function roundedTo(value: number, digits: number, round: Rounding): number {
  return roundedAt(value, placeOf(value) - digits + 1, round);
}

/**
 * Writes means and gaps with the decimals that their noise supports, or a few more if the margin has those, so that no
 * bound is rounded across it. Nothing but 0 is written as 0.
 */
export function amountFormat(noise: number, margin = 0): (value: number, round?: Rounding) => string {
  const ofNoise = Math.floor(Math.log10(noise)) - 1;
  const [digitsOfMargin, power] = margin.toExponential().replace('.', '').split('e');
  const ofMargin = margin > 0 ? Number(power) - digitsOfMargin.length + 1 : Infinity;
  const lastPlace = Math.max(ofNoise - 2, Math.min(ofNoise, ofMargin));
  const decimals = Math.max(0, -lastPlace);
  return (value, round = Math.round) => {
    const size = Math.abs(value);
    if (size === 0) return '0';
    if (decimals <= MOST_DECIMALS && size < LARGEST_FIXED) {
      const rounded = roundedAt(value, -decimals, round);
      if (rounded !== 0) return rounded.toFixed(decimals);
    }
    const wanted = placeOf(size) - lastPlace + 1;
    const digits = wanted > MOST_DIGITS ? 3 : Math.max(2, wanted);
    return scientific(roundedTo(value, digits, round), digits);
  };
}

/** Three digits, or all of a whole number. */
export function costText(cost: number): string {
  if (cost !== 0 && (cost < 1e-5 || cost >= LARGEST_FIXED)) return scientific(cost, 3);
  return cost >= 1000 ? whole(Math.round(cost)) : String(Number(cost.toPrecision(3)));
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
