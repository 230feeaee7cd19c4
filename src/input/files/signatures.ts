/** How each binary format starts, in Latin-1. */
const SIGNATURES = {
  gzip: ['\x1f\x8b'],
  zip: ['PK\x03\x04', 'PK\x05\x06'],
  '.npy': ['\x93NUMPY'],
  Parquet: ['PAR1\x15', 'PAR1\x00'],
  Arrow: ['ARROW1\0', '\xff\xff\xff\xff'],
};

export type BinaryFormat = keyof typeof SIGNATURES | 'tar';

export function startOf(bytes: Uint8Array, from = 0): string {
  return String.fromCharCode(...bytes.subarray(from, from + 32));
}

export function binaryFormatOf(bytes: Uint8Array): BinaryFormat | undefined {
  const start = startOf(bytes);
  const found = Object.entries(SIGNATURES).find(([, marks]) => marks.some((mark) => start.startsWith(mark)));
  if (found) return found[0] as BinaryFormat;
  return ['ustar\0', 'ustar  \0'].some((mark) => startOf(bytes, 257).startsWith(mark)) ? 'tar' : undefined;
}

/** Whether a file's size says little about the work of reading it. */
export function isBinary(bytes: Uint8Array): boolean {
  return binaryFormatOf(bytes) !== undefined;
}

const OTHER_COMPRESSIONS = {
  zstd: '\x28\xb5\x2f\xfd',
  xz: '\xfd7zXZ\0',
  LZ4: '\x04\x22\x4d\x18',
  '7z': '7z\xbc\xaf',
  RAR: 'Rar!\x1a',
};

/** The name of a compression that we do not read. */
export function otherCompressionOf(bytes: Uint8Array): string | undefined {
  const start = startOf(bytes);
  if (/^BZh[1-9]1AY&SY/.test(start)) return 'bzip2';
  return Object.entries(OTHER_COMPRESSIONS).find(([, mark]) => start.startsWith(mark))?.[0];
}
