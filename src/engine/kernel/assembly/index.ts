// The hot loops, two doubles at a time. They work on a tile: a block of rows of the matrix, column after column.
// Sizes and positions are in bytes, except for counts of rows, columns and rivals.
export { listNumbers, listText, readList } from './decimals';
export { deviate } from './deviate';
export { disagree } from './disagree';
export { mix } from './mix';
export { mixBits } from './mix-bits';
export { perturb } from './perturb';
export { project } from './project';
export { scatter } from './scatter';
export { screen } from './screen';
export { centre, spread } from './spread';
export { wager } from './wager';

/** Where the caller's memory starts. The kernel allocates nothing. */
export const heapBase: usize = __heap_base;
