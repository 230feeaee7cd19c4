/** How many of the sorted values are below this one or, with `orEqual`, not above it. */
export function countBelow(sorted: Float64Array, value: number, orEqual: boolean): number {
  let low = 0;
  // The steps do not depend on the value, so the processor has no branch to guess.
  for (let length = sorted.length; length > 1; length -= length >> 1) {
    const probe = sorted[low + (length >> 1) - 1];
    low += (length >> 1) & -Number(orEqual ? probe <= value : probe < value);
  }
  return low + Number(orEqual ? sorted[low] <= value : sorted[low] < value);
}
