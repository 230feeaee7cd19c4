/** How each binary format starts, in Latin-1. */
const SIGNATURES = {
  gzip: ['\x1f\x8b'],
  zip: ['PK\x03\x04', 'PK\x05\x06'],
  '.npy': ['\x93NUMPY'],
  Parquet: ['PAR1\x15', 'PAR1\x00'],
  Arrow: ['ARROW1\0', '\xff\xff\xff\xff'],
};

export type BinaryFormat = keyof typeof SIGNATURES | 'tar';

const MARKS = Object.entries(SIGNATURES).flatMap(([format, marks]) => marks.map((mark) => ({ format, mark })));

export function startOf({ buffer, byteOffset, length }: Uint8Array): string {
  return Buffer.from(buffer, byteOffset, length).toString('latin1', 0, 32);
}

function hasMark(bytes: Uint8Array, mark: string, from = 0): boolean {
  let at = 0;
  while (at < mark.length && bytes[from + at] === mark.charCodeAt(at)) at++;
  return at === mark.length;
}

export function binaryFormatOf(bytes: Uint8Array): BinaryFormat | undefined {
  const found = MARKS.find(({ mark }) => hasMark(bytes, mark));
  if (found) return found.format as BinaryFormat;
  return hasMark(bytes, 'ustar\0', 257) || hasMark(bytes, 'ustar  \0', 257) ? 'tar' : undefined;
}

/** Whether a file's size says little about the work of reading it. */
export function isBinary(bytes: Uint8Array): boolean {
  return binaryFormatOf(bytes) !== undefined;
}

const OTHER_COMPRESSIONS = Object.entries({
  zstd: '\x28\xb5\x2f\xfd',
  xz: '\xfd7zXZ\0',
  LZ4: '\x04\x22\x4d\x18',
  '7z': '7z\xbc\xaf',
  RAR: 'Rar!\x1a',
});

/** The name of a compression that we do not read. */
export function otherCompressionOf(bytes: Uint8Array): string | undefined {
  if (hasMark(bytes, 'BZh') && /^BZh[1-9]1AY&SY/.test(startOf(bytes))) return 'bzip2';
  return OTHER_COMPRESSIONS.find(([, mark]) => hasMark(bytes, mark))?.[0];
}
