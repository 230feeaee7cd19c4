import { addLanes, columnBytes } from './lanes';

function addProduct(sum: v128, value: v128, address: usize): v128 {
  return f64x2.add(sum, f64x2.mul(value, v128.load(address)));
}

/**
 * Adds the dot product of each column of a centred tile with each of `draws` columns of `weights` to `sums`, which
 * has the draws of one column after another. Four draws share each load, so `draws` is a multiple of four.
 */
export function project(tile: usize, rows: i32, columns: i32, weights: usize, draws: i32, sums: usize): void {
  const bytes = columnBytes(rows);
  for (let draw = 0; draw < draws; draw += 4) {
    const first = weights + draw * bytes;
    for (let column = 0; column < columns; column++) {
      const values = tile + column * bytes;
      let a = f64x2.splat(0);
      let b = a;
      let c = a;
      let d = a;
      for (let at: usize = 0; at < bytes; at += 16) {
        const value = v128.load(values + at);
        a = addProduct(a, value, first + at);
        b = addProduct(b, value, first + bytes + at);
        c = addProduct(c, value, first + 2 * bytes + at);
        d = addProduct(d, value, first + 3 * bytes + at);
      }
      const out = sums + (column * draws + draw) * 8;
      addLanes(out, a);
      addLanes(out + 8, b);
      addLanes(out + 16, c);
      addLanes(out + 24, d);
    }
  }
}
