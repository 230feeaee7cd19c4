import type { Problem } from '../schemas/problem.js';

/** Where a fault lies, and the option that would mend it. */
export type Place = Pick<Problem, 'option' | 'choices' | 'suggestions' | 'fields' | 'file' | 'row' | 'column'>;

/** A refusal that names its cause. `code` is stable; `status` is the HTTP status that it travels with. */
export class ArgminError extends Error {
  override readonly name = 'ArgminError';

  constructor(
    readonly status: number,
    readonly code: string,
    detail: string,
    readonly place: Place = {},
  ) {
    super(detail);
  }
}

/** The error as plain data, which also survives the trip between threads and into a store. */
export function toProblem({ status, code, message, place }: ArgminError): Problem {
  // A command that is not refused has no use for node:http, which is slow to load.
  const title = process.getBuiltinModule('node:http').STATUS_CODES[status] ?? 'Error';
  return { type: 'about:blank', title, status, code, detail: message, ...place };
}

export function fromProblem({ type: _type, title: _title, status, code, detail, ...place }: Problem): ArgminError {
  return new ArgminError(status, code, detail, place);
}

function refusal(status: number): (code: string, detail: string, place?: Place) => ArgminError {
  return (code, detail, place) => new ArgminError(status, code, detail, place);
}

/** A malformed request or option. */
export const badRequest = refusal(400);
/** Past a limit. */
export const tooLarge = refusal(413);
/** Content in no format that we read. */
export const unknownFormat = refusal(415);
/** Well-formed data that cannot be used. */
export const badData = refusal(422);
