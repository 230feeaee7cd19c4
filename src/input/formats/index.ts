import { unknownFormat } from '../../errors.js';
import type { FileContext } from '../context.js';
import { EmptyFile, OtherCompression, orDamaged } from '../files/damage.js';
import { type BinaryFormat, binaryFormatOf, otherCompressionOf, startOf } from '../files/signatures.js';
import type { Content } from '../files/triage.js';
import { ZIP_DOCUMENTS } from '../files/unpack.js';
import { describeFile, inFile } from '../tables/table.js';
import { recognizeText } from '../tools/index.js';
import { readCsv } from './csv/read.js';
import { readJson } from './json/read.js';
import { toUtf8 } from './shared/encoding.js';

type Reader = (bytes: Buffer, context: FileContext) => Content | Promise<Content>;

async function readZip(bytes: Buffer, context: FileContext): Promise<Content> {
  const entries = (await import('../files/zip.js')).listZip(bytes);
  context.budget.spendBytes(-bytes.length);
  const isWorkbook = entries.some(({ name }) => ZIP_DOCUMENTS.xlsx.test(name));
  const { read } = await (isWorkbook ? import('./xlsx/read.js') : import('./inspect-eval.js'));
  return read(entries, context);
}

/** Each is loaded when such a file arrives. Archives and gzip have been opened by then. */
const BINARY_READERS: Partial<Record<BinaryFormat, () => Promise<{ read: Reader }>>> = {
  '.npy': () => import('./npy/read.js'),
  Parquet: () => import('./parquet/read.js'),
  Arrow: () => import('./arrow/read.js'),
  zip: async () => ({ read: readZip }),
};

/** Formats that people send and we do not read. */
const KNOWN_OTHERS: [start: RegExp, what: string][] = [
  [/^\xd0\xcf.\xe0/, 'an old or password-protected Excel file; save it as a plain xlsx or CSV'],
  [/^%PDF-/, 'a PDF'],
  [/^(\xef\xbb\xbf)?\s*<[!?a-z][^,;\t]{4}/i, 'HTML or XML'],
  [/^\x89HDF/, 'HDF5'],
  [/^@relation\s/i, 'ARFF; save it as CSV, with a header'],
];

/** A header may start with a bracket too: "[baseline],tuned". JSON under a comment is malformed JSON, and no CSV. */
const JSON_START = /^(\{|\[\s*([^a-z\s]|true|false|null|NaN|Infinity|$)|((#|\/\/|```).*[\r\n]+)+(\[\s*)?\{\s*")/i;

/** Reads one file, in whatever format its content shows. */
export async function readFile(bytes: Buffer, context: FileContext): Promise<Content> {
  const { file } = context;
  const format = binaryFormatOf(bytes);
  const reader = format && (await BINARY_READERS[format]?.());
  if (reader) return orDamaged(format, file, () => reader.read(bytes, context));
  const compression = otherCompressionOf(bytes);
  if (compression) throw new OtherCompression(compression, file);
  const start = startOf(bytes);
  const other = KNOWN_OTHERS.find(([mark]) => mark.test(start))?.[1];
  const text = other ? undefined : toUtf8(bytes, context);
  if (!text) {
    const detail =
      `${describeFile(file)} is ${other ?? 'in no known format'}. ` +
      'We read CSV, TSV, JSON, JSON Lines, Parquet, Arrow, .npy and xlsx, also in gzip, zip or tar.';
    throw unknownFormat('unknown-format', detail, inFile(file));
  }
  const first = text.findIndex((byte) => byte > 0x20);
  if (first < 0) throw new EmptyFile(file);
  if (JSON_START.test(text.toString('latin1', first, first + 256))) return readJson(text, context);
  return recognizeText(text, context) ?? readCsv(text, context);
}
