import { ArgminError, badData, badRequest, unknownFormat } from '../../errors.js';
import { describeFile, inFile, type Source, type Table } from '../tables/table.js';
import type { LogFile } from '../tools/log.js';
import { toUtf8 } from './encoding.js';
import { readJson } from './json.js';

type Content = Table | LogFile;

interface BinaryFormat {
  name: string;
  /** How its files start, in Latin-1. */
  magic: string[];
  load(): Promise<{ read(bytes: Buffer, source: Source): Content | Promise<Content> }>;
}

const BINARY_FORMATS: BinaryFormat[] = [
  { name: 'gzip', magic: ['\x1f\x8b'], load: async () => ({ read: readGzip }) },
  { name: '.npy', magic: ['\x93NUMPY'], load: () => import('./npy.js') },
  { name: 'Parquet', magic: ['PAR1\x15', 'PAR1\x00'], load: () => import('./parquet.js') },
  { name: 'Arrow', magic: ['ARROW1\0', '\xff\xff\xff\xff'], load: () => import('./arrow.js') },
  { name: 'xlsx', magic: ['PK\x03\x04'], load: () => import('./xlsx.js') },
];

/** Formats that people send and we do not read. */
const KNOWN_OTHERS: [start: RegExp, what: string][] = [
  [/^\xd0\xcf.\xe0/, 'an old or password-protected Excel file; save it as a plain xlsx or CSV'],
  [/^%PDF-/, 'a PDF'],
  [/^(\xef\xbb\xbf)?\s*<[!?a-z][^,;\t]{4}/i, 'HTML or XML'],
  [/^\x89HDF/, 'HDF5'],
];

/** A header may start with a bracket too: "[baseline],tuned". JSON under a comment is malformed JSON, and no CSV. */
const JSON_START = /^(\{|\[\s*([^a-z\s]|true|false|null|NaN|Infinity|$)|((#|\/\/|```).*[\r\n]+)+(\[\s*)?\{\s*")/i;

function startOf(bytes: Uint8Array): string {
  return String.fromCharCode(...bytes.subarray(0, 32));
}

function binaryFormatOf(bytes: Uint8Array): BinaryFormat | undefined {
  const start = startOf(bytes);
  return BINARY_FORMATS.find(({ magic }) => magic.some((mark) => start.startsWith(mark)));
}

/** Whether a file's size says little about the work of reading it. */
export function isBinary(bytes: Uint8Array): boolean {
  return binaryFormatOf(bytes) !== undefined;
}

async function readGzip(bytes: Buffer, source: Source): Promise<Content> {
  const { gunzip } = await import('../files/inflate.js');
  const content = gunzip(bytes, source.budget);
  // A browser or a proxy may compress a .gz again, but a file that unpacks to itself must not be followed.
  const again = binaryFormatOf(content)?.name === 'gzip' ? gunzip(content, source.budget) : content;
  if (binaryFormatOf(again)?.name === 'gzip') throw new Error('it is compressed more than twice');
  return readFile(again, source);
}

async function readBinary(format: BinaryFormat, bytes: Buffer, source: Source): Promise<Content> {
  const { read } = await format.load();
  try {
    return await read(bytes, source);
  } catch (error) {
    if (error instanceof ArgminError) throw error;
    const { file } = source;
    const cause = String((error as Error)?.message).slice(0, 200);
    const detail =
      `${describeFile(file)} starts as ${format.name} but is damaged, ` +
      `cut short or of a kind that we do not read: ${cause}.`;
    throw badData('corrupt-file', detail, inFile(file));
  }
}

/** Reads one file, in whatever format its content shows. */
export async function readFile(bytes: Buffer, source: Source): Promise<Content> {
  const format = binaryFormatOf(bytes);
  if (format) return readBinary(format, bytes, source);
  const place = inFile(source.file);
  const other = KNOWN_OTHERS.find(([start]) => start.test(startOf(bytes)))?.[1];
  const text = other ? undefined : toUtf8(bytes, source);
  if (!text) {
    const detail =
      `${describeFile(source.file)} is ${other ?? 'in no known format'}. ` +
      'We read CSV, TSV, JSON, JSON Lines, Parquet, Arrow, .npy and xlsx, and gzip of any of them.';
    throw unknownFormat('unknown-format', detail, place);
  }
  const first = text.findIndex((byte) => byte > 0x20);
  if (first < 0)
    throw badRequest('no-data', `${describeFile(source.file)} is empty. Send losses as JSON or as a file.`, place);
  const isJson = JSON_START.test(text.toString('latin1', first, first + 256));
  return isJson ? readJson(text, source) : (await import('./csv.js')).readCsv(text, source);
}
