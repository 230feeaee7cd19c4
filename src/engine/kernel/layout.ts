// What the kernel and its callers agree on. Both TypeScript and AssemblyScript compile this file.

// A rival is a record of doubles. On a row, its weight is in proportion to exp(BASE + exponent), and the value that
// is weighted is (candidate's loss - rival's loss) * SCALE - OFFSET.
/** A 32-bit integer. V8 moves a conversion from a double into the inner loops, which then take three times as long. */
export const COLUMN = 0;
export const SCALE = 1;
export const OFFSET = 2;
export const BASE = 3;
/** The exponent is (difference in the held-out tile - CENTRE) * SLOPE. */
export const CENTRE = 4;
export const SLOPE = 5;
/** The degree of the polynomial that stands for exp(exponent), or FULL_RANGE. */
export const DEGREE = 6;
/** The number of identical rivals that the record stands for; unless STEEP or tabulated, times exp(BASE). */
export const FACTOR = 7;
/** The mean of the scaled difference. */
export const MEAN = 8;
/** The running sum of the rival's weights, under TALLY. */
export const WEIGHT = 9;
export const RIVAL_FIELDS = 10;

/** A result names so many of a model's heaviest rivals. */
export const RIVALS_SHOWN = 3;

export const FULL_RANGE = 0;
export const LARGEST_DEGREE = 13;
/** The highest degree of the small correction in `perturb`. */
export const CORRECTION_DEGREE = 5;

// Flags of `mix`.
/** Exponents may overflow, so each row's largest is taken off first. */
export const STEEP = 1;
/** With STEEP: the rivals that lead a row share its weight equally. */
export const HARD = 2;
/** Each leave-one-out mean is divided by its leave-one-out standard deviation. */
export const RESCALED = 4;
export const TALLY = 8;

/** The floor under that standard deviation. */
export const LEAST_SD = 0.5;

/** A column of a tile is padded to a multiple of this many rows. */
export const ROW_STEP = 4;
export const MOST_TILE_ROWS = 256;

// Tables for 0/1 losses. A row's pattern is a 32-bit word for each block of rivals, and each of its bytes is looked up.
export const SWEEP_BLOCK = 32;
/** The tables of a block are made from a slot for each rival, and one more for each two. */
export const BLOCK_SLOTS = 48;

/** The rivals that `screen` sums at a time. */
export const SCREEN_BLOCK = 16;

/** In a race a rival's weight is exp(RACE_SHARPNESS S / sqrt(Q)), and no bet stakes more than this share of the wealth. */
export const RACE_SHARPNESS = 2;
export const LARGEST_BET = 0.75;
/** Any weights that are fixed before the row keep the level, so exponents may be held where nothing overflows. */
export const LARGEST_RACE_EXPONENT = 300;

/** The longest list of numbers that `readList` takes. */
export const MOST_LIST_BYTES = 65536;
