import { LARGEST_BET, LARGEST_RACE_EXPONENT, RACE_SHARPNESS } from '../layout';
import { pairOf, powerOfTwo } from './exp';
import { addLanes, pinned } from './lanes';

// For every two models: the total weight of their rivals, and the weighted sums of S, of Q and of the row's difference.
const WEIGHTS = 0;
const LEADS = 16;
const SQUARES = 32;
const DIFFERENCES = 48;
const TALLY_BYTES = 64;

const SHARPNESS = memory.data(16, 16);
pairOf(SHARPNESS, RACE_SHARPNESS * Math.LOG2E);
const HIGHEST = memory.data(16, 16);
pairOf(HIGHEST, LARGEST_RACE_EXPONENT * Math.LOG2E);
const LOWEST = memory.data(16, 16);
pairOf(LOWEST, -LARGEST_RACE_EXPONENT * Math.LOG2E);

function tallyOf(tallies: usize, model: i32): usize {
  return tallies + (model >> 1) * TALLY_BYTES + (model & 1) * 8;
}

/** The logarithms to base 2 of two rivals' weights. */
function exponentsAt(sum: v128, sums: usize, squares: usize): v128 {
  const lead = f64x2.mul(v128.load(SHARPNESS), f64x2.sub(sum, v128.load(sums)));
  const exponents = f64x2.div(lead, f64x2.sqrt(v128.load(squares)));
  return f64x2.pmin(f64x2.pmax(exponents, v128.load(LOWEST)), v128.load(HIGHEST));
}

/** Each turn starts the roots and divisions of the next, so that they run beside its own series. */
function writeWeights(sum: v128, sums: usize, squares: usize, bytes: usize, out: usize): void {
  let next = inline.always(exponentsAt(sum, sums, squares));
  for (let at: usize = 0; at < bytes; at += 16) {
    const exponents = next;
    next = inline.always(exponentsAt(sum, sums + at + 16, squares + at + 16));
    v128.store(out + at, inline.always(powerOfTwo(exponents)));
  }
}

/** Weighs a model against each earlier one, and each of those against it: one's weight is the inverse of the other's. */
function meetEarlier(model: i32, values: usize, sums: usize, squares: usize, tallies: usize, scratch: usize): void {
  const bytes = usize(model) * 8;
  writeWeights(v128.load64_splat(sums + bytes), sums, squares, bytes, scratch);
  const value = v128.load64_splat(values + bytes);
  const sum = v128.load64_splat(sums + bytes);
  const one = pinned(1);
  let weights = f64x2.splat(0);
  let leads = weights;
  let spreads = weights;
  let differences = weights;
  for (let at: usize = 0, tally = tallies; at < bytes; at += 16, tally += TALLY_BYTES) {
    const lead = f64x2.sub(sum, v128.load(sums + at));
    const square = v128.load(squares + at);
    const difference = f64x2.sub(value, v128.load(values + at));
    v128.store(squares + at, f64x2.add(square, f64x2.mul(difference, difference)));
    let weight = v128.load(scratch + at);
    let inverse = f64x2.div(one, weight);
    // After an odd number of rivals, the last lane is the model itself.
    if (at + 8 === bytes) {
      weight = f64x2.replace_lane(weight, 1, 0);
      inverse = f64x2.replace_lane(inverse, 1, 0);
    }
    weights = f64x2.add(weights, weight);
    leads = f64x2.add(leads, f64x2.mul(weight, lead));
    spreads = f64x2.add(spreads, f64x2.mul(weight, square));
    differences = f64x2.add(differences, f64x2.mul(weight, difference));
    v128.store(tally, f64x2.add(v128.load(tally, WEIGHTS), inverse), WEIGHTS);
    v128.store(tally, f64x2.sub(v128.load(tally, LEADS), f64x2.mul(inverse, lead)), LEADS);
    v128.store(tally, f64x2.add(v128.load(tally, SQUARES), f64x2.mul(inverse, square)), SQUARES);
    v128.store(tally, f64x2.sub(v128.load(tally, DIFFERENCES), f64x2.mul(inverse, difference)), DIFFERENCES);
  }
  const own = tallyOf(tallies, model);
  addLanes(own + WEIGHTS, weights);
  addLanes(own + LEADS, leads);
  addLanes(own + SQUARES, spreads);
  addLanes(own + DIFFERENCES, differences);
}

/**
 * One row of a race among `count` models. Writes to `factors` what each one's wealth is multiplied by, and adds the
 * row's `values` to `sums` and to `squares`. That has Q for each model and every earlier one, padded to an even number.
 * `factors` serves as scratch first, and needs room for three more.
 */
export function wager(count: i32, values: usize, sums: usize, squares: usize, tallies: usize, factors: usize): void {
  memory.fill(tallies, 0, ((count + 1) >> 1) * TALLY_BYTES);
  for (let model = 1, row = squares; model < count; row += ((model + 1) & -2) * 8, model++) {
    meetEarlier(model, values, sums, row, tallies, factors);
  }
  for (let model = 0; model < count; model++) {
    const tally = tallyOf(tallies, model);
    const bet = min(max(load<f64>(tally + LEADS) / load<f64>(tally + SQUARES), 0), LARGEST_BET);
    store<f64>(factors + model * 8, 1 + (bet * load<f64>(tally + DIFFERENCES)) / load<f64>(tally + WEIGHTS));
    // Only differences of sums matter, and these stay small.
    store<f64>(sums + model * 8, load<f64>(sums + model * 8) + (load<f64>(values + model * 8) - load<f64>(values)));
  }
}
