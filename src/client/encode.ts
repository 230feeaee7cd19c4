import type { Options } from '../../schemas/options.js';
import type { JsonRequest, PredictionsRequest } from '../../schemas/request.js';
import { badData } from '../errors.js';
import { optionText } from '../report/text/flags.js';
import type { Call } from './transport.js';

/** Files in any format that the service reads. A `File` brings its name along. */
export type FileRequest = Options & { files: Blob[] };

export type AnyRequest = JsonRequest | PredictionsRequest | FileRequest;

function refuseNonFinite(_key: string, value: unknown): unknown {
  if (typeof value !== 'number' || Number.isFinite(value)) return value;
  throw badData('not-a-number', `The request holds ${value}, which JSON cannot carry. Give a missing loss as null.`);
}

function toJson(request: object): string {
  const text = JSON.stringify(request);
  // NaN and the infinities come out as null, and would pass for missing values. Looking at every cell is slow.
  return text.includes('null') ? JSON.stringify(request, refuseNonFinite) : text;
}

/** A request as the query string and body of a POST. */
export function encode(request: AnyRequest): Pick<Call, 'body' | 'headers'> & { query: string } {
  if (!('files' in request))
    return { query: '', body: toJson(request), headers: { 'content-type': 'application/json' } };
  const { files, ...options } = request;
  const fields = Object.entries(options).flatMap(([name, value]) =>
    value === undefined ? [] : [[name, optionText(value)]],
  );
  // A form would give a lone nameless file a name.
  if (files.length === 1 && !('name' in files[0])) return { query: `?${new URLSearchParams(fields)}`, body: files[0] };
  const body = new FormData();
  for (const [name, text] of fields) body.append(name, text);
  for (const file of files) body.append('file', file);
  return { query: '', body };
}
