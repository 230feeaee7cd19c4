import { ArgminError, badData } from '../../errors.js';
import { describeFile, inFile } from '../tables/table.js';

/** A file with nothing in it, which may be what a failed run left of a model's results. */
export class EmptyFile extends ArgminError {
  constructor(file: string | undefined) {
    super(400, 'no-data', `${describeFile(file)} is empty. Send losses as JSON or as a file.`, inFile(file));
  }
}

/** It may hold anything, so only its name can show that it holds no results. */
export class OtherCompression extends ArgminError {
  constructor(format: string, file: string | undefined) {
    const detail = `${describeFile(file)} is packed as ${format}, which we do not read. Unpack it, or use gzip, zip or tar.`;
    super(415, 'unknown-format', detail, inFile(file));
  }
}

/** Runs a reader of a binary format, and puts whatever it trips over in words that name the file. */
export async function orDamaged<Value>(
  format: string,
  file: string | undefined,
  read: () => Value | Promise<Value>,
): Promise<Value> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof ArgminError) throw error;
    const cause = String((error as Error)?.message).slice(0, 200);
    const detail = `${describeFile(file)} starts as ${format} but is damaged, cut short or of a kind that we do not read: ${cause}.`;
    throw badData('corrupt-file', detail, inFile(file));
  }
}
