// A row of a JSON matrix by way of the kernel, which reads numbers of many digits three times as fast.
import { kernel } from '../../../engine/kernel/kernel.js';
import { MOST_LIST_BYTES } from '../../../engine/kernel/layout.js';

const CLOSE_LIST = ']'.charCodeAt(0);

let [text, numbers]: [Uint8Array, Float64Array] = [new Uint8Array(), new Float64Array()];

/** Reads the list that opens here, if it has exactly `length` plain decimals. Gives its end, or else -1. */
export function readPlainList(
  bytes: Buffer,
  start: number,
  length: number,
  into: Float64Array,
  first: number,
  step: number,
): number {
  const end = bytes.indexOf(CLOSE_LIST, start) + 1;
  if (end === 0 || end - start > MOST_LIST_BYTES) return -1;
  // Growing the kernel's memory empties the views.
  if (text.length === 0) {
    text = new Uint8Array(kernel.memory.buffer, kernel.listText.value, MOST_LIST_BYTES);
    numbers = new Float64Array(kernel.memory.buffer, kernel.listNumbers.value, MOST_LIST_BYTES / 2);
  }
  text.set(new Uint8Array(bytes.buffer, bytes.byteOffset + start + 1, end - start - 1));
  if (kernel.readList() !== length) return -1;
  for (let item = 0, target = first; item < length; item++, target += step) into[target] = numbers[item];
  return end;
}
