import { unknownFormat } from '../../errors.js';
import type { Budget } from '../budget.js';
import type { InputFile } from '../submission.js';
import { describeFile, inFile } from '../tables/table.js';
import { orDamaged } from './damage.js';
import { checkFileCount, isNamedAsOther } from './names.js';
import { binaryFormatOf } from './signatures.js';
import type { ZipEntry } from './zip.js';

export interface PlainFile {
  name?: string;
  bytes: Buffer;
}

/** An archive may hold archives, but one that unpacks to itself must not be followed. */
const DEEPEST = 2;
const NOTHING = Buffer.alloc(0);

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

/** The files in an archive, or nothing if this is none. Those that hold no results by their names are left packed. */
async function membersOf(
  { name: file, bytes }: PlainFile,
  budget: Budget,
): Promise<Iterable<Required<PlainFile>> | undefined> {
  const format = binaryFormatOf(bytes);
  if (format === 'tar') return (await import('./tar.js')).listTar(bytes);
  if (format !== 'zip') return undefined;
  const entries = (await import('./zip.js')).listZip(bytes).filter(({ name }) => !name.endsWith('/'));
  if (Object.values(ZIP_DOCUMENTS).some((mark) => entries.some(({ name }) => mark.test(name)))) return undefined;
  refuseOtherZip(entries, file);
  budget.spendBytes(-bytes.length);
  return (function* () {
    for (const { name, read } of entries) yield { name, bytes: isNamedAsOther(name) ? NOTHING : read(budget) };
  })();
}

/** The files of a request with every gzip and archive opened, within the limit on bytes. */
export async function unpack(files: InputFile[], budget: Budget): Promise<PlainFile[]> {
  const plain: PlainFile[] = [];
  const open = async ({ name, bytes: packed }: PlainFile, depth: number, prefix: string): Promise<void> => {
    const bytes =
      binaryFormatOf(packed) === 'gzip' ? await orDamaged('gzip', name, () => gunzipped(packed, budget)) : packed;
    await orDamaged(binaryFormatOf(bytes) ?? 'an archive', name, async () => {
      const members = await membersOf({ name, bytes }, budget);
      if (members && depth === DEEPEST) throw new Error('it is packed in too many archives');
      if (!members) checkFileCount(plain.push({ name, bytes }), budget.limits);
      for (const member of members ?? []) {
        const path = prefix + member.name.replace(/^\.\//, '');
        await open({ name: path, bytes: member.bytes }, depth + 1, folderFor(path));
      }
    });
  };
  for (const { bytes } of files) budget.spendBytes(bytes.length);
  for (const { name, bytes } of files) {
    await open(
      { name, bytes: Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length) },
      0,
      folderFor(name ?? 'archive'),
    );
  }
  return plain;
}

/** An archive stands for a folder of its name, which may be what names a model. */
function folderFor(archive: string): string {
  return `${archive.replace(/\.(zip|tar|tgz|tar\.gz)$/i, '')}/`;
}
