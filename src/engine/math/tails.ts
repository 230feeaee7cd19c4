// Upper tails that keep their relative accuracy far out, where 1 - cdf would round to 0.

const MOST_TERMS = 100_000;

/** 1 / (1 + a(1) / (1 + a(2) / (1 + ...))), by Lentz's method. */
function continuedFraction(numerator: (term: number) => number): number {
  let value = 1;
  let upper = 1;
  let lower = 0;
  for (let term = 1; term < MOST_TERMS; term++) {
    const a = numerator(term);
    upper = 1 + a / upper || Number.EPSILON ** 2;
    lower = 1 / (1 + a * lower || Number.EPSILON ** 2);
    value *= upper * lower;
    if (Math.abs(upper * lower - 1) <= Number.EPSILON) break;
  }
  return 1 / value;
}

export function normalDensity(z: number): number {
  return Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
}

/** P(Z > z) for a standard normal: Abramowitz and Stegun's series 26.2.11 near 0, their fraction 26.2.14 beyond. */
export function normalTail(z: number): number {
  if (z < 0) return 1 - normalTail(-z);
  if (z > 2.5) return (normalDensity(z) / z) * continuedFraction((term) => term / (z * z));
  let sum = 0;
  for (let term = z, odd = 3; sum + term !== sum; term *= (z * z) / odd, odd += 2) sum += term;
  return 0.5 - normalDensity(z) * sum;
}

/** Gamma(a + 1/2) / Gamma(a), by its asymptotic series after stepping a up to where that is exact. */
function halfStepRatio(a: number): number {
  if (a < 50) return (halfStepRatio(a + 1) * a) / (a + 0.5);
  return Math.sqrt(a) * Math.exp(-1 / (8 * a) + 1 / (192 * a ** 3) - 1 / (640 * a ** 5));
}

/** The fraction in the incomplete beta function (Abramowitz and Stegun 26.5.8). */
function betaFraction(x: number, a: number, b: number): number {
  return continuedFraction((term) => {
    const m = term >> 1;
    const above = term % 2 === 1 ? -(a + m) * (a + b + m) : m * (b - m);
    return (above * x) / ((a + term - 1) * (a + term));
  });
}

/** P(T > t) for Student's t: half the incomplete beta function at degrees / (degrees + t^2). */
export function studentTail(t: number, degrees: number): number {
  if (t < 0) return 1 - studentTail(-t, degrees);
  const a = degrees / 2;
  const ratio = (t * t) / degrees;
  const x = 1 / (1 + ratio);
  const rest = 1 / (1 + 1 / ratio);
  const front = Math.exp(-a * Math.log1p(ratio)) * Math.sqrt(rest / Math.PI) * halfStepRatio(a);
  if (x < (a + 1) / (a + 2.5)) return (front * betaFraction(x, a, 0.5)) / degrees;
  return 0.5 - front * betaFraction(rest, 0.5, a);
}
