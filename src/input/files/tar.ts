// POSIX ustar, with the long names of pax and GNU. Each header's checksum and each file's length are checked.

const BLOCK = 512;

export interface TarEntry {
  name: string;
  bytes: Buffer;
}

function textAt(bytes: Buffer, start: number, length: number): string {
  const field = bytes.subarray(start, start + length);
  return field.toString('utf8', 0, field.includes(0) ? field.indexOf(0) : field.length);
}

/** The checksum counts its own field as blanks. */
function checkHeader(header: Buffer): void {
  const sum = header.reduce((total, byte, at) => total + (at >= 148 && at < 156 ? 0x20 : byte), 0);
  if (sum !== Number.parseInt(textAt(header, 148, 8), 8)) throw new Error('a header fails its checksum');
}

/** The plain files. Links and folders have no content, and are passed over. */
export function* listTar(bytes: Buffer): Generator<TarEntry> {
  let longName: string | undefined;
  for (let at = 0; ; ) {
    const header = bytes.subarray(at, at + BLOCK);
    if (header.length < BLOCK) throw new Error('its end is missing');
    if (header.every((byte) => byte === 0)) return;
    checkHeader(header);
    const size = Number.parseInt(textAt(header, 124, 12), 8);
    const content = bytes.subarray(at + BLOCK, at + BLOCK + size);
    if (content.length !== size) throw new Error('a file in it is cut short');
    at += BLOCK + Math.ceil(size / BLOCK) * BLOCK;
    const type = textAt(header, 156, 1);
    if (type === 'L') longName = textAt(content, 0, size);
    else if (type === 'x')
      longName = /(?:^|\n)\d+ path=(.*)\n/.exec(content.toString('utf8', 0, 1 << 16))?.[1] ?? longName;
    else if (type !== 'K') {
      // GNU's own format keeps times where ustar has the folders.
      const folders = textAt(header, 257, 6) === 'ustar' ? textAt(header, 345, 155) : '';
      const name = longName ?? [folders, textAt(header, 0, 100)].filter(Boolean).join('/');
      if (['', '0', '7'].includes(type)) yield { name, bytes: content };
      longName = undefined;
    }
  }
}
