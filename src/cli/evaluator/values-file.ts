// The CSV of all that has been paid for. Each line is on the disk before it is used, and none is ever lost.
import { createHash } from 'node:crypto';
import {
  appendFileSync,
  existsSync,
  readFileSync,
  realpathSync,
  renameSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { basename } from 'node:path';
import { badRequest } from '../../errors.js';
import type { PaidValue } from '../../race/request.js';
import { quote } from '../../wording.js';
import { identityOf, writing } from '../files.js';
import { say } from '../output/print.js';
import { lock } from './lock.js';
import { readValuesFile } from './read-values.js';
import { csvOf, type Field, headerOf, isAsWritten, lineOf } from './values-csv.js';

/**
 * Where the lines end that are surely whole. A kill can cut the race's last line short, and half a number is still a
 * number. A file that another program wrote last may simply have no line break at its end.
 */
function endOfWhole(bytes: Buffer, header: string): number {
  const start = bytes
    .toString('utf8', 0, header.length + 4)
    .replace(/^\ufeff/, '')
    .replace('\r\n', '\n');
  const end = bytes.lastIndexOf('\n') + 1;
  const isOwn = (start.startsWith(header) || header.startsWith(start)) && !bytes.includes('\r', Math.max(0, end - 2));
  return isOwn ? end : bytes.length;
}

function stateOf(path: string): string {
  const stats = statSync(path, { throwIfNoEntry: false });
  return `${stats?.ino} ${stats?.size} ${stats?.mtimeMs}`;
}

export class ValuesFile {
  values: PaidValue[] = [];
  readonly close: () => void;
  /** How the race's last write left the file. */
  #left = '';
  #content = createHash('sha256');

  /** Makes the file if there is none, and locks it. */
  constructor(
    private readonly path: string,
    private readonly field: Field,
  ) {
    if (existsSync(path) && !identityOf(path))
      throw badRequest('file-error', `Cannot write ${quote(path)}: --values must name a plain file.`);
    writing(path, () => appendFileSync(path, ''));
    this.close = lock(path);
  }

  /** Reads the values, and leaves the file so that more can be added. A file that is refused stays as it is. */
  resume(): void {
    const { path, field } = this;
    const bytes = writing(path, () => readFileSync(path));
    const whole = bytes.subarray(0, endOfWhole(bytes, headerOf(field)));
    const reading = whole.length > 0 ? readValuesFile(whole, path, field) : undefined;
    this.values = reading?.values ?? [];
    reading?.notes.forEach(say);
    const cut = bytes.toString('utf8', whole.length).trim();
    if (reading && cut) say(`The last line of ${quote(path)}, ${quote(cut)}, may be cut short, and is not used.`);
    writing(path, () => {
      if (!reading) writeFileSync(path, headerOf(field), { flush: true });
      else if (!reading.isInOrder || !isAsWritten(whole.toString(), this.values, field)) this.#rewrite();
      else if (whole.length < bytes.length) truncateSync(path, whole.length);
      this.#content = createHash('sha256').update(readFileSync(path));
      this.#left = stateOf(path);
    });
  }

  append(values: PaidValue[]): void {
    const { path, field } = this;
    if (values.length === 0) return;
    writing(path, () => {
      if (this.#isChanged()) this.#rewrite();
      const text = values.map((value) => lineOf(value, field)).join('');
      appendFileSync(path, text, { flush: true });
      this.#content.update(text);
      this.#left = stateOf(path);
    });
    for (const value of values) this.values.push(value);
  }

  /** A spreadsheet may save the file while the race runs. A network drive may only change its time, so the bytes decide. */
  #isChanged(): boolean {
    const { path } = this;
    if (stateOf(path) === this.#left) return false;
    if (!existsSync(path)) return true;
    return !createHash('sha256').update(readFileSync(path)).digest().equals(this.#content.copy().digest());
  }

  /** Lines of ours cannot follow those of another form. The copy keeps whatever else the file held. */
  #rewrite(): void {
    const { path } = this;
    const csv = csvOf(this.values, this.field);
    this.#content = createHash('sha256').update(csv);
    if (!existsSync(path)) {
      writeFileSync(path, csv, { flush: true });
      return;
    }
    const real = realpathSync(path);
    const options = { mode: statSync(real).mode, flush: true };
    let copies = 1;
    while (existsSync(`${real}.${copies}.bak`)) copies++;
    const [copy, next] = [`${real}.${copies}.bak`, `${real}.argmin-new`];
    writeFileSync(copy, readFileSync(real), options);
    writeFileSync(next, csv, options);
    renameSync(next, real);
    say(
      `Another program saved ${quote(path)}. It is copied to ${quote(basename(copy))}, and put back in the race's form.`,
    );
  }
}
