import { FilePattern } from '../patterns/file-pattern.js';
import { couldBeResults, isLitter, isNamedAsArchive, isNamedAsOther, isNamedAsTable } from './names.js';

/** Which files are read, to judge by their paths: those that filePattern matches, or else all that may hold results. */
export class Selection {
  readonly pattern?: FilePattern;

  constructor(filePattern: string | undefined) {
    if (filePattern !== undefined) this.pattern = new FilePattern(filePattern);
  }

  takes(path: string): boolean {
    return this.pattern ? this.pattern.matches(path) && !isLitter(path) : !isNamedAsOther(path);
  }

  /** Whether its content is needed: it is taken, or may hold files that are. */
  opens(path: string): boolean {
    return this.takes(path) || (isNamedAsArchive(path) && !isNamedAsOther(path));
  }

  /** Whether even a file that is in hand is left unopened. One of an unknown kind may be an archive. */
  rulesOut(path = ''): boolean {
    return this.pattern !== undefined && isNamedAsTable(path) && !this.opens(path);
  }

  /** Whether it is taken, and may not be skipped if it turns out to be unreadable. */
  needs(path: string): boolean {
    return this.takes(path) && (this.pattern !== undefined || isNamedAsTable(path));
  }

  /** Whether a link that leads nowhere may stand for a model's results, as a file or as a folder of them. */
  wouldMiss(path: string): boolean {
    return this.needs(path) || (couldBeResults(path) && !this.rulesOut(path));
  }
}
