// Archives written by hand, so that they can hold links, odd names and parts that no tool would write.
import { crc32 } from 'node:zlib';

/** `type` is tar's: 0 a file, 1 a hard link, 2 a symbolic one, 6 a pipe. A link's content is its target. */
export function tarOf(entries: { name: string; content: string | Buffer; type?: number }[]): Buffer {
  const blocks = entries.flatMap(({ name, content, type = 0 }) => {
    const [header, bytes] = [Buffer.alloc(512), Buffer.from(type === 0 ? content : '')];
    const fields = {
      0: name,
      124: bytes.length.toString(8).padStart(11, '0'),
      148: ' '.repeat(8),
      156: `${type}`,
      257: 'ustar',
    };
    for (const [at, text] of Object.entries(fields)) header.write(text, Number(at));
    if (type > 0) header.write(String(content), 157);
    header.write(
      `${header
        .reduce((sum, byte) => sum + byte, 0)
        .toString(8)
        .padStart(6, '0')}\0`,
      148,
    );
    return [header, bytes, Buffer.alloc(-bytes.length & 511)];
  });
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}

function packed(size: number, fields: [at: number, value: number, bytes: number][]): Buffer {
  const buffer = Buffer.alloc(size);
  for (const [at, value, bytes] of fields) buffer.writeUIntLE(value, at, bytes);
  return buffer;
}

/** `zstd` is the content compressed so. */
export function zipOf(
  entries: { name: string | Buffer; content: string | Buffer; type?: number; zstd?: Buffer }[],
): Buffer {
  const [parts, directory] = [[], []];
  for (const { name, content, type, zstd } of entries) {
    const [path, bytes] = [Buffer.from(name), Buffer.from(content)];
    const stored = zstd ?? bytes;
    const common = (at) => [
      [at, zstd ? 93 : 0, 2],
      [at + 6, crc32(bytes), 4],
      [at + 10, stored.length, 4],
      [at + 14, bytes.length, 4],
      [at + 18, path.length, 2],
    ];
    const mode = [40, type === 2 ? 0o120777 : 0o100644, 2];
    directory.push(packed(46, [[0, 0x02014b50, 4], ...common(10), mode, [42, Buffer.concat(parts).length, 4]]), path);
    parts.push(packed(30, [[0, 0x04034b50, 4], ...common(8)]), path, stored);
  }
  const [body, listing] = [Buffer.concat(parts), Buffer.concat(directory)];
  const end = packed(22, [
    [0, 0x06054b50, 4],
    [8, entries.length, 2],
    [10, entries.length, 2],
    [12, listing.length, 4],
    [16, body.length, 4],
  ]);
  return Buffer.concat([body, listing, end]);
}

/** A zstd frame of one raw block, which may state its size (RFC 8878). */
export function zstdFrame(text: string, statesSize: boolean): Buffer {
  const header = statesSize ? [0x20, text.length] : [0, 0];
  return Buffer.concat([
    Buffer.from([0x28, 0xb5, 0x2f, 0xfd, ...header]),
    packed(3, [[0, (text.length << 3) | 1, 3]]),
    Buffer.from(text),
  ]);
}
