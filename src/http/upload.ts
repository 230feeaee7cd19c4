import type { Readable } from 'node:stream';
import type { FastifyRequest } from 'fastify';
import { ArgminError, badRequest, tooLarge } from '../errors.js';
import { parseOptions } from '../input/options.js';
import type { InputFile, Submission } from '../input/submission.js';
import { count } from '../wording.js';

/** Counts a request's bytes against the limit. */
function byteMeter(maxBytes: number): (bytes: number) => void {
  let total = 0;
  return (bytes) => {
    total += bytes;
    if (total > maxBytes) {
      throw tooLarge(
        'request-too-large',
        `The request is over the limit of ${count(maxBytes, 'byte')} (ARGMIN_MAX_BYTES).`,
      );
    }
  };
}

/** Gathers a stream into a buffer of its own, which can move to a thread. Pages never written take no memory. */
async function collect(stream: Readable, expectedBytes: number, meter: (bytes: number) => void): Promise<Uint8Array> {
  let bytes = Buffer.allocUnsafeSlow(expectedBytes);
  let length = 0;
  // The stream outlives a refusal, or the refusal could not be sent.
  for await (const chunk of stream.iterator({ destroyOnReturn: false })) {
    meter(chunk.length);
    if (length + chunk.length > bytes.length) {
      const larger = Buffer.allocUnsafeSlow(2 * (length + chunk.length));
      bytes.copy(larger, 0, 0, length);
      bytes = larger;
    }
    length += chunk.copy(bytes, length);
  }
  return bytes.subarray(0, length);
}

/** Takes in the body, raw or multipart, with the options from the query string and the form. */
export async function receive(request: FastifyRequest, maxBytes: number): Promise<Submission> {
  const declaredBytes = Number(request.headers['content-length'] ?? 0);
  byteMeter(maxBytes)(declaredBytes);
  const meter = byteMeter(maxBytes);
  const fields = [...new URL(request.url, 'http://localhost').searchParams];
  const options = parseOptions(fields);
  if (!request.isMultipart()) return { files: [{ bytes: await collect(request.raw, declaredBytes, meter) }], options };

  const files: InputFile[] = [];
  try {
    for await (const part of request.parts()) {
      if (part.type === 'file') files.push({ name: part.filename, bytes: await collect(part.file, 0, meter) });
      else fields.push([part.fieldname, String(part.value)]);
    }
  } catch (error) {
    if (error instanceof ArgminError) throw error;
    throw badRequest('malformed-request', `The multipart body cannot be read: ${(error as Error).message}.`);
  }
  if (files.length === 0) throw badRequest('no-data', 'The form has no file. Send one or more parts named "file".');
  return { files, options: parseOptions(fields) };
}
