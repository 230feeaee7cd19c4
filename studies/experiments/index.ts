import type { Study } from '../study.js';
import { clusters } from './clusters.js';
import { comparison } from './comparison.js';
import { folds } from './folds.js';
import { lasso } from './lasso.js';
import { normality } from './normality.js';
import { planning } from './planning.js';
import { populations } from './populations.js';
import { races } from './races.js';
import { real } from './real.js';
import { recommendation } from './recommendation.js';
import { scores } from './scores.js';
import { sensitivity } from './sensitivity.js';
import { simultaneous } from './simultaneous.js';
import { ties } from './ties.js';

export const STUDIES: Record<string, Study> = {
  populations,
  planning,
  races,
  normality,
  ties,
  folds,
  comparison,
  sensitivity,
  lasso,
  simultaneous,
  real,
  clusters,
  scores,
  recommendation,
};
