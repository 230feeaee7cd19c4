import { badData, unknownFormat } from '../../errors.js';
import { quote } from '../../wording.js';
import type { Budget } from '../budget.js';
import type { Context } from '../context.js';
import type { InputFile } from '../submission.js';
import { describeFile, inFile } from '../tables/table.js';
import { orDamaged } from './damage.js';
import type { Entry, Member } from './members.js';
import { checkFileCount } from './names.js';
import type { Selection } from './selection.js';
import { binaryFormatOf } from './signatures.js';
import type { ZipEntry } from './zip.js';

export interface PlainFile {
  name?: string;
  /** Absent for what has no content, or was left packed. */
  bytes?: Buffer;
}

/** An archive may hold archives, but one that unpacks to itself must not be followed. */
const DEEPEST = 2;

/** Zip files that are one document, and not a folder. */
export const ZIP_DOCUMENTS = { xlsx: /^xl\/workbook\.xml$/, inspect: /^(header\.json|_journal\/start\.json)$/ };

async function gunzipped(bytes: Buffer, budget: Budget): Promise<Buffer> {
  const { gunzip } = await import('./inflate.js');
  const content = gunzip(bytes, budget);
  // A browser or a proxy may compress a .gz again.
  const again = binaryFormatOf(content) === 'gzip' ? gunzip(content, budget) : content;
  if (binaryFormatOf(again) === 'gzip') throw new Error('it is compressed more than twice');
  return again;
}

function refuseOtherZip(entries: ZipEntry[], file: string | undefined): void {
  const isNpz =
    entries.length > 0 &&
    entries.every(({ name }) => /^\w+\.npy$/.test(name)) &&
    (entries.length === 1 || /\.npz$/.test(file ?? ''));
  const isSheet = entries.some(({ name }) => /^(content\.xml|xl\/workbook\.bin)$/.test(name));
  if (!isNpz && !isSheet) return;
  const mend = isNpz ? 'Save the matrix with numpy.save rather than savez.' : 'Save the spreadsheet as xlsx or CSV.';
  throw unknownFormat(
    'unknown-format',
    `${describeFile(file)} is a zip archive of a kind that we do not read. ${mend}`,
    inFile(file),
  );
}

/** The entries of an archive, or nothing if this is none. What is read of them counts against the limit in its place. */
async function entriesOf(bytes: Buffer, file: string | undefined, budget: Budget): Promise<Entry[] | undefined> {
  const format = binaryFormatOf(bytes);
  if (format === 'tar') {
    budget.spendBytes(-bytes.length);
    return (await import('./tar.js')).listTar(bytes);
  }
  if (format !== 'zip') return undefined;
  const entries = (await import('./zip.js')).listZip(bytes).filter(({ name }) => !name.endsWith('/'));
  if (Object.values(ZIP_DOCUMENTS).some((mark) => entries.some(({ name }) => mark.test(name)))) return undefined;
  refuseOtherZip(entries, file);
  budget.spendBytes(-bytes.length);
  return entries.map(({ rawName: name, isMarked, isLink, read }) =>
    isLink ? { name, isMarked, link: { target: read(budget), isHard: false } } : { name, isMarked, read },
  );
}

function contentOf(
  { read, lostTarget }: Member,
  path: string,
  selection: Selection,
  budget: Budget,
): Buffer | undefined {
  if (lostTarget !== undefined && selection.wouldMiss(path)) {
    const detail = `${quote(path)} is a link to ${quote(lostTarget)}, which is not in the archive, and it may be a model's results. Pack the file itself, as tar -h does, or leave the link out.`;
    throw badData('broken-link', detail, { file: path });
  }
  if (read) return selection.opens(path) ? read(budget) : undefined;
  // A device or a sparse file under the name of a table is refused as empty.
  return selection.needs(path) ? Buffer.alloc(0) : undefined;
}

/** Every file of a request, with each gzip and archive opened, within the limit on bytes. */
export async function unpack(files: InputFile[], selection: Selection, context: Context): Promise<PlainFile[]> {
  const { budget } = context;
  const plain: PlainFile[] = [];
  const add = (file: PlainFile): void => checkFileCount(plain.push(file), budget.limits);
  const open = async ({ name, bytes: packed }: PlainFile, depth: number): Promise<void> => {
    if (!packed || selection.rulesOut(name)) return add({ name });
    const bytes =
      binaryFormatOf(packed) === 'gzip' ? await orDamaged('gzip', name, () => gunzipped(packed, budget)) : packed;
    await orDamaged(binaryFormatOf(bytes) ?? 'an archive', name, async () => {
      const entries = await entriesOf(bytes, name, budget);
      if (!entries) return add({ name, bytes });
      if (depth === DEEPEST) throw new Error('it is packed in too many archives');
      if (entries.length === 0 && (depth > 0 || files.length > 1)) return add({ name });
      checkFileCount(plain.length + entries.length, budget.limits);
      const folder = folderFor(name ?? 'archive');
      for (const member of (await import('./members.js')).membersOf(entries, name, context)) {
        const path = folder + member.name;
        await open({ name: path, bytes: contentOf(member, path, selection, budget) }, depth + 1);
      }
    });
  };
  for (const { bytes } of files) budget.spendBytes(bytes.length);
  for (const { name, bytes } of files)
    await open({ name, bytes: Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length) }, 0);
  return plain;
}

/** An archive stands for a folder of its name, which may be what names a model. */
function folderFor(archive: string): string {
  return `${archive.replace(/\.(zip|tar|tgz|tar\.gz)$/i, '')}/`;
}
