import type { Observed } from '../../engine/scores/score.js';
import { badData } from '../../errors.js';
import { count } from '../../wording.js';
import type { Context } from '../context.js';
import { positionsWhere } from '../tables/table.js';
import type { Cells } from './cells.js';
import { doubtSpelling } from './mismatch.js';
import type { Mended } from './missing.js';
import { findBaseline } from './transform.js';

/** A battle without an outcome can only be left out. */
export function mendBattles({ matrix, observed, locate }: Cells, context: Context): Mended {
  const { missing, baseline } = context.options;
  if (baseline !== undefined) findBaseline(matrix, baseline);
  doubtSpelling(matrix.models, 'models', context);
  const { share } = observed as Required<Observed>;
  const gap = share.findIndex(Number.isNaN);
  if (gap < 0) return { matrix, input: { droppedSamples: 0 } };
  const kept = positionsWhere(share.length, (sample) => !Number.isNaN(share[sample]));
  const [droppedSamples, { place, words }] = [share.length - kept.length, locate(gap, 0)];
  const found = `${count(droppedSamples, 'battle')} without an outcome, the first in ${words}`;
  if (missing !== 'drop-samples') {
    const detail = `Found ${found}. Set missing=drop-samples, or valueMap=null=0.5 if they are ties.`;
    throw badData('missing-values', detail, { ...place, option: 'missing', choices: ['drop-samples'] });
  }
  context.warnings.push({ code: 'dropped-samples', message: `Dropped ${found}.` });
  return { matrix: { ...matrix, samples: kept.length }, samples: kept, input: { droppedSamples } };
}
