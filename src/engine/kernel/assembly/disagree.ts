/** Counts the rows on which column `own` of 0/1 losses differs from each column from `first` on. A column takes `bytes`. */
export function disagree(bits: usize, bytes: usize, own: i32, first: i32, columns: i32, counts: usize): void {
  const mine = bits + own * bytes;
  for (let column = first; column < columns; column++) {
    const theirs = bits + column * bytes;
    let count: u64 = 0;
    for (let at: usize = 0; at < bytes; at += 8) count += popcnt(load<u64>(mine + at) ^ load<u64>(theirs + at));
    store<f64>(counts + column * 8, f64(u32(count)));
  }
}
