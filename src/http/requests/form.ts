import type { Readable } from 'node:stream';
import multipart from '@fastify/multipart';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { Options } from '../../../schemas/options.js';
import type { Limits } from '../../engine/question/limits.js';
import { ArgminError, badRequest, tooLarge } from '../../errors.js';
import type { InputFile } from '../../input/submission.js';
import { count } from '../../wording.js';
import { collect } from './collect.js';

/** Options are read on the event loop. */
const MOST_OPTION_BYTES = 2 ** 20;
/** Beside a file for each model. */
const SPARE_PARTS = 100;

export interface Form {
  files: InputFile[];
  fields: [name: string, text: string][];
}

export async function acceptForms(app: FastifyInstance, { maxModels }: Limits): Promise<void> {
  // Every part comes as a stream. As a field, a part would be decoded, parsed or cut short without a word.
  const limits = { fileSize: Number.POSITIVE_INFINITY, parts: maxModels + SPARE_PARTS };
  // A file's folders may be what names its model. The name is never used as a path.
  await app.register(multipart, { limits, isPartAFile: () => true, preservePath: true });
}

/** Clients differ in which parts they give a file name, so the part's own name counts first. */
function isFile(name: string, filename: string | undefined): boolean {
  return name === 'file' || (filename !== undefined && !Object.hasOwn(Options.properties, name));
}

function explain(error: Error & { code?: string }): ArgminError {
  if (error instanceof ArgminError) return error;
  if (error.code !== 'FST_PARTS_LIMIT') {
    return badRequest('malformed-request', `The multipart body cannot be read: ${error.message}.`);
  }
  return tooLarge(
    'too-many-parts',
    `The form has over ${SPARE_PARTS} parts more than ARGMIN_MAX_MODELS allows models.`,
  );
}

/** The plugin reads `raw` and nothing else, so an unpacked body has to stand in for that. */
function withBody(request: FastifyRequest, content: Readable): FastifyRequest {
  if (content === request.raw) return request;
  return Object.create(request, { raw: { value: Object.assign(content, { headers: request.headers }) } });
}

export async function readForm(request: FastifyRequest, content: Readable, mostBytes: number): Promise<Form> {
  const form: Form = { files: [], fields: [] };
  let optionBytes = 0;
  try {
    for await (const { fieldname = '', filename, file } of withBody(request, content).files()) {
      const bytes = await collect(file, mostBytes);
      if (isFile(fieldname, filename)) {
        // A browser sends an empty part with no name when no file was chosen.
        if (filename || bytes.length > 0) form.files.push({ name: filename || undefined, bytes });
        continue;
      }
      optionBytes += bytes.length;
      if (optionBytes > MOST_OPTION_BYTES) {
        const limit = count(MOST_OPTION_BYTES, 'byte');
        throw tooLarge(
          'options-too-large',
          `The form's options are over ${limit}. Data belongs in parts named "file".`,
        );
      }
      form.fields.push([fieldname, bytes.toString()]);
    }
  } catch (error) {
    throw explain(error as Error);
  }
  if (form.files.length > 0) return form;
  throw badRequest('no-data', 'The form has no file. Send one or more parts named "file".');
}
