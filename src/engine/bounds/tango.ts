// Tango's score bound for the difference of two paired proportions (Statistics in Medicine, 1998). Unlike a t bound
// it does not shrink to nothing when two models happen never to disagree.
import { bisect } from '../math/quantiles.js';
import { normalTail } from '../math/tails.js';

/** Of `samples` 0/1 results, those on which a model alone is wrong, and those on which its rival alone is. */
export interface Disagreements {
  losses: number;
  wins: number;
  samples: number;
}

/** The mean of a difference of 0/1 values is (losses - wins) / n, and its mean square (losses + wins) / n. */
export function disagreementsOf(gap: number, sd: number, samples: number): Disagreements {
  const [net, all] = [gap * samples, (samples - 1) * sd * sd + samples * gap * gap];
  return { losses: Math.round((all + net) / 2), wins: Math.round((all - net) / 2), samples };
}

/** Whether the counts leave open that the true gap is this large, at the critical value z. */
export function allowsGap({ losses, wins, samples: n }: Disagreements, gap: number, z: number): boolean {
  // With no disagreement at all the score bound misses over 7% of the time, and the exact one is at hand.
  if (losses + wins === 0 && z > 0) return (1 - gap) ** n >= normalTail(z);
  // The likeliest chance of a win, given that gap, is the root of a quadratic.
  const linear = (2 * n - losses + wins) * gap - losses - wins;
  const winning = (Math.sqrt(Math.max(0, linear * linear + 8 * n * wins * gap * (1 - gap))) - linear) / (4 * n);
  const variance = Math.max(0, n * (2 * winning + gap * (1 - gap)));
  return n * gap - (losses - wins) <= z * Math.sqrt(variance);
}

export function tangoBound(counts: Disagreements, z: number): number {
  const gap = (counts.losses - counts.wins) / counts.samples;
  return bisect((wider) => allowsGap(counts, wider, z), z < 0 ? -1 : gap, z < 0 ? gap : 1);
}
