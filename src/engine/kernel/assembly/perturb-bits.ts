import { CENTRE, MEAN, PERTURB_BLOCK, SCALE, SLOPE } from '../layout';
import { expFullRange } from './exp';
import { differenceAt } from './lanes';
import { columnOf, pair, rivalAt } from './rival';
import {
  addEach,
  averageIn,
  ENTRY,
  lookUp,
  MINE,
  storeEntries,
  TABLE_BYTES,
  TABLES,
  THEIRS,
  weightsOf,
} from './tables';

// A byte of a pattern has two rivals, each with its loss on row j and on the other row that is left out. A table has
// a part of 16 entries for each two losses of the model itself on those rows, and for each loss when j goes alone.
const PARTS = 6;
const ALONE = 4;
const PART_BYTES = 16 * ENTRY;
const RIVAL_BYTES = PARTS * 4 * ENTRY;
const OUTCOMES = memory.data(PERTURB_BLOCK * RIVAL_BYTES, 16);

const SHIFTS = memory.data(32, 16);
const ENTRIES = memory.data(4 * ENTRY, 16);

/** A difference d of -1, 0 or 1 multiplies a weight by exp(slope)^d, so two pairs of exponentials serve all outcomes. */
function writeOutcomes(rival: usize, out: usize, n: f64): void {
  // The first lanes are for two rows left out, and the second for j alone.
  const slopes = f64x2.mul(pair(rival, SLOPE), f64x2(1, (n - 2) / (n - 1)));
  const shifts = f64x2.mul(f64x2.mul(slopes, pair(rival, CENTRE)), f64x2(-2, -1));
  const level = inline.always(weightsOf(rival, shifts));
  const up = inline.always(expFullRange(slopes));
  const one = f64x2.splat(1);
  const down = f64x2.div(one, up);
  for (let mine: usize = 0; mine < 2; mine++) {
    const deviations = f64x2.sub(inline.always(differenceAt(MINE, THEIRS, mine * 16)), pair(rival, CENTRE));
    const centred = f64x2.mul(deviations, pair(rival, SCALE));
    const together = mine ? f64x2.shuffle(up, one, 0, 2) : f64x2.shuffle(one, down, 0, 2);
    const alone = mine ? f64x2.shuffle(up, one, 1, 3) : f64x2.shuffle(one, down, 1, 3);
    v128.store(SHIFTS + mine * 16, together);
    inline.always(
      storeEntries(ENTRIES + mine * 2 * ENTRY, f64x2.mul(f64x2.shuffle(level, level, 0, 0), together), centred),
    );
    inline.always(
      storeEntries(
        out + (ALONE + mine) * 4 * ENTRY,
        f64x2.mul(f64x2.shuffle(level, level, 1, 1), alone),
        f64x2.add(centred, pair(rival, MEAN)),
      ),
    );
  }
  for (let part = 0; part < ALONE; part++) {
    const atZero = v128.load(ENTRIES + (part & 1) * 2 * ENTRY);
    const atOne = v128.load(ENTRIES + (part & 1) * 2 * ENTRY, ENTRY);
    const byZero = v128.load64_splat(SHIFTS + (part >> 1) * 16);
    const byOne = v128.load64_splat(SHIFTS + (part >> 1) * 16, 8);
    const at = out + part * 4 * ENTRY;
    v128.store(at, f64x2.mul(atZero, byZero));
    v128.store(at, f64x2.mul(atOne, byZero), ENTRY);
    v128.store(at, f64x2.mul(atZero, byOne), 2 * ENTRY);
    v128.store(at, f64x2.mul(atOne, byOne), 3 * ENTRY);
  }
}

/**
 * `perturb` for 0/1 losses. For each block of columns, `patterns` has three words for each of `rows` drawn rows: of j
 * alone, of j and i, and of j and k. `starts` has room for as many words as one block, and `sums` for as many entries.
 */
export function perturbBits(
  patterns: usize,
  rows: i32,
  own: i32,
  rivals: usize,
  count: i32,
  n: f64,
  starts: usize,
  sums: usize,
  y: usize,
  changes: usize,
): void {
  const words = 3 * rows;
  const mine = patterns + (own / PERTURB_BLOCK) * words * 4;
  const shift = ((own % PERTURB_BLOCK) >> 1) * 8 + (own & 1) * 2;
  for (let word = 0; word < words; word++) {
    const losses = (load<u32>(mine + word * 4) >> shift) & 3;
    store<u32>(starts + word * 4, (word < rows ? ALONE + losses : losses) * PART_BYTES);
  }

  memory.fill(sums, 0, words * ENTRY);
  for (let index = 0; index < count; ) {
    const block = columnOf(rivalAt(rivals, index)) / PERTURB_BLOCK;
    for (let place = 0; place < PERTURB_BLOCK; place++) {
      const out = OUTCOMES + place * RIVAL_BYTES;
      const isRival = index < count && columnOf(rivalAt(rivals, index)) === block * PERTURB_BLOCK + place;
      if (isRival) writeOutcomes(rivalAt(rivals, index++), out, n);
      else for (let at = 0; at < RIVAL_BYTES; at += ENTRY) v128.store(out + at, f64x2.splat(0));
    }
    for (let byte = 0; byte < 4; byte++) {
      for (let part = 0; part < PARTS; part++) {
        const first = OUTCOMES + 2 * byte * RIVAL_BYTES + part * 4 * ENTRY;
        inline.always(
          addEach(TABLES + byte * TABLE_BYTES + part * PART_BYTES, first, first + RIVAL_BYTES, part < ALONE ? 4 : 2),
        );
      }
    }
    lookUp(patterns + block * words * 4, starts, words, sums);
  }

  for (let row = 0; row < rows; row++) {
    const alone = sums + row * ENTRY;
    store<f64>(y + row * 8, averageIn(alone));
    store<f64>(changes + row * 8, averageIn(alone + 2 * rows * ENTRY) - averageIn(alone + rows * ENTRY));
  }
}
