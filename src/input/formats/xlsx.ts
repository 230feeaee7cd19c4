import { zipSync } from 'fflate';
import readWorkbook from 'read-excel-file/node';
import { tooLarge, unknownFormat } from '../../errors.js';
import { count, quote, quoteSome } from '../../wording.js';
import { listZip, type ZipEntry } from '../files/zip.js';
import { ask, describeFile, inFile, type Source, type Table } from '../tables/table.js';
import { readCsv } from './csv.js';

type Sheet = Awaited<ReturnType<typeof readWorkbook<number>>>[number];

/** More than the limit on bytes has room for, unless nearly all are empty. */
const MOST_CELLS = 20e6;
const ADDRESS = /<(?:\w+:)?(c|row)\s(?:[^<>]*?\s)?r\s*=\s*["']([A-Z]*)([^"'<>]*)[^<>]*>/g;
const TAB = 9;

/** The cells from A1 to the furthest filled one, all of which the reader allocates. */
function areaOf(xml: Buffer): number {
  let [rows, columns, lastRow] = [0, 0, 0];
  for (const [tag, kind, letters, digits] of xml.toString('latin1').matchAll(ADDRESS)) {
    if (!/^\d+$/.test(digits)) throw new Error(`${quote(letters + digits)} is not the address of a cell`);
    lastRow = Math.max(lastRow, Number(digits));
    if (kind === 'row' || tag.endsWith('/>')) continue;
    rows = Math.max(rows, Number(digits));
    columns = Math.max(
      columns,
      [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0),
    );
  }
  // An empty row costs about what ten cells do.
  return Math.max(rows * columns, 10 * lastRow);
}

function refuseOtherZip(entries: ZipEntry[], file: string | undefined): never {
  const has = (name: RegExp): boolean => entries.some((entry) => name.test(entry.name));
  let mend = 'Unpack it and send the files.';
  if (has(/^(header\.json|_journal\/)/)) mend = 'Convert an Inspect log with "inspect log convert --to json".';
  else if (has(/\.npy$/)) mend = 'Save the matrix with numpy.save rather than savez.';
  else if (has(/^content\.xml$|\.bin$/)) mend = 'Save the spreadsheet as xlsx or CSV.';
  const detail = `${describeFile(file)} is a zip archive, but not an xlsx workbook. ${mend}`;
  throw unknownFormat('unknown-format', detail, inFile(file));
}

/** The workbook's XML, checked against the limits and packed again uncompressed. */
function checkedWorkbook(bytes: Buffer, { file, budget }: Source): Buffer {
  const entries = listZip(bytes);
  if (!entries.some(({ name }) => name === 'xl/workbook.xml')) refuseOtherZip(entries, file);
  budget.spendBytes(-bytes.length);
  const parts = entries
    .filter(({ name }) => /\.(xml|rels)$/.test(name))
    .map(({ name, read }) => [name, read(budget)] as const);
  if (parts.reduce((sum, [, xml]) => sum + areaOf(xml), 0) > MOST_CELLS) {
    const detail = `${describeFile(file)} has sheets that span over ${count(MOST_CELLS, 'cell')}. Save the table as CSV.`;
    throw tooLarge('too-many-cells', detail);
  }
  const packed = zipSync(Object.fromEntries(parts), { level: 0 });
  return Buffer.from(packed.buffer, packed.byteOffset, packed.length);
}

function chooseSheet(sheets: Sheet[], { file, options }: Source): Sheet {
  const filled = sheets.filter(({ data }) => data.length > 0);
  const names = filled.map(({ sheet }) => sheet);
  const wanted = options.sheet?.toLowerCase();
  if (wanted !== undefined) {
    const named = sheets.find(({ sheet }) => sheet.toLowerCase() === wanted);
    if (named) return named;
    const detail = `${describeFile(file)} has no sheet ${quote(options.sheet ?? '')}, only ${quoteSome(names)}.`;
    throw ask('unknown-sheet', detail, 'sheet', names);
  }
  const numeric = filled.filter(({ data }) =>
    data.some((row) => row.some((cell) => typeof cell === 'number' || typeof cell === 'boolean')),
  );
  const likely = numeric.length > 0 ? numeric : filled;
  if (likely.length <= 1) return likely[0] ?? sheets[0];
  throw ask(
    'ambiguous-sheet',
    `${describeFile(file)} has the sheets ${quoteSome(names)}. Name one with sheet.`,
    'sheet',
    names,
  );
}

function toField(cell: unknown): string {
  if (cell instanceof Date) return cell.toISOString().replace('T00:00:00.000Z', '');
  return typeof cell === 'string' ? `"${cell.replace(/\s+/g, ' ').replaceAll('"', '""')}"` : String(cell ?? '');
}

/** A sheet has titles, headers and numbers typed as text just as a CSV has, so it is read as one, a line to a row. */
export async function read(bytes: Buffer, source: Source): Promise<Table> {
  const { sheet, data } = chooseSheet(await readWorkbook(checkedWorkbook(bytes, source)), source);
  // Tables often start at B2.
  const margin = data.reduce((least, row) => {
    const first = row.findIndex((cell) => cell !== null);
    return first < 0 ? least : Math.min(least, first);
  }, Number.POSITIVE_INFINITY);
  let size = 0;
  const lines = data.map((row) => {
    const line = Buffer.from(`${row.slice(margin).map(toField).join('\t')}\n`);
    size += line.length;
    // Any number of cells may share one long text.
    if (size > source.budget.limits.maxBytes) throw source.budget.tooManyBytes();
    return line;
  });
  return { ...readCsv(Buffer.concat(lines), source, { delimiter: TAB, format: 'xlsx' }), sheet };
}
