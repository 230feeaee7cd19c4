import type { CheckedOptions } from '../../schemas/options.js';

export interface InputFile {
  /** Absent for a raw body or standard input. */
  name?: string;
  bytes: Uint8Array;
}

/** A request as it arrived, not yet read. A JSON request is one file, which may carry more options. */
export interface Submission {
  files: InputFile[];
  options: CheckedOptions;
}
