// How a result is told. It goes by what the result gives, as a newer service may answer with a method that we do not know.
import type { Result } from '../../schemas/result.js';

export interface Account {
  /** The key of its paragraphs and its plot. */
  gives: 'bounds' | 'race';
  title: string;
  /** Whether all the means are over the same samples, so that their order can be set beside the verdicts. */
  hasLikeMeans: boolean;
  gapNote(mean: string): string;
}

const OF_BOUNDS: Account = {
  gives: 'bounds',
  title: 'How far behind',
  hasLikeMeans: true,
  gapNote: (mean) => `Gap is the distance from the best ${mean}, and SE its paired standard error.`,
};

const OF_RACE: Account = {
  gives: 'race',
  title: 'The race',
  hasLikeMeans: false,
  gapNote: () =>
    "Out at is the number of samples that a model lasted. Its mean, its gap to the leader and that gap's standard error (SE) are over those alone, and tend to look worse than the truth.",
};

export function accountOf({ race }: Result): Account {
  return race ? OF_RACE : OF_BOUNDS;
}
