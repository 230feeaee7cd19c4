import { zipSync } from 'fflate';
import readWorkbook from 'read-excel-file/node';
import { tooLarge } from '../../../errors.js';
import { count, quote, quoteSome } from '../../../wording.js';
import type { FileContext } from '../../context.js';
import type { ZipEntry } from '../../files/zip.js';
import { describeFile, type Table } from '../../tables/table.js';
import { ask } from '../../unsettled.js';
import { readCsv } from '../csv/read.js';
import { columnNumber, fillMergedCells, sheetXml, withAddresses } from './xml.js';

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
    columns = Math.max(columns, columnNumber(letters));
  }
  // An empty row costs about what ten cells do.
  return Math.max(rows * columns, 10 * lastRow);
}

/** The workbook's XML, checked against the limits. */
function checkedParts(entries: ZipEntry[], { file, budget }: FileContext): Map<string, Buffer> {
  const parts = entries
    .filter(({ name }) => /\.(xml|rels)$/.test(name))
    .map(({ name, read }) => [name, withAddresses(read(budget), budget)] as const);
  if (parts.reduce((sum, [, xml]) => sum + areaOf(xml), 0) > MOST_CELLS) {
    const detail = `${describeFile(file)} has sheets that span over ${count(MOST_CELLS, 'cell')}. Save the table as CSV.`;
    throw tooLarge('too-many-cells', detail);
  }
  return new Map(parts);
}

function chooseSheet(sheets: Sheet[], { file, options }: FileContext): Sheet {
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
export async function read(entries: ZipEntry[], context: FileContext): Promise<Table> {
  const parts = checkedParts(entries, context);
  const packed = zipSync(Object.fromEntries(parts), { level: 0 });
  const sheets = await readWorkbook(Buffer.from(packed.buffer, packed.byteOffset, packed.length));
  const chosen = chooseSheet(sheets, context);
  const { sheet, data } = chosen;
  fillMergedCells(data, sheetXml(parts, sheets.indexOf(chosen)));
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
    if (size > context.budget.limits.maxBytes) throw context.budget.tooManyBytes();
    return line;
  });
  return { ...readCsv(Buffer.concat(lines), context, { delimiter: TAB, format: 'xlsx' }), sheet };
}
