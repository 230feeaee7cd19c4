import type { IncomingMessage } from 'node:http';
import { PassThrough, type Readable } from 'node:stream';
import type { FastifyReply } from 'fastify';
import { ArgminError, tooLarge } from '../../errors.js';
import { parseOptions } from '../../input/options.js';
import type { Submission } from '../../input/submission.js';
import { count } from '../../wording.js';
import { askForBody } from '../plugins/unread-body.js';
import type { Share } from './capacity.js';
import { collect } from './collect.js';
import { codingsOf, decode } from './content-encoding.js';
import { type Form, readForm } from './form.js';
import { queryPairs } from './query.js';

/** An upload that has stalled gives up its share of memory after this long, whatever time it has left. */
const LONGEST_SILENCE_SECONDS = 30;

export interface UploadRules {
  maxBytes: number;
  seconds: number;
  /** Grows with the body. */
  share: Share;
  signal: AbortSignal;
}

function makeRoom(bytes: number, { maxBytes, share }: UploadRules): void {
  if (bytes > maxBytes) {
    const limit = count(maxBytes, 'byte');
    throw tooLarge('request-too-large', `The request is over the limit of ${limit} (ARGMIN_MAX_BYTES).`);
  }
  share.resize(bytes);
}

/** Lets `read` have the body, unpacked, for as long as that keeps to the rules. */
function supervise(
  body: IncomingMessage,
  codings: string[],
  rules: UploadRules,
  read: (content: Readable) => Promise<Form>,
): Promise<Form> {
  const { seconds, signal } = rules;
  const undoings: (() => void)[] = [];
  const onEnd = (undo: () => void): number => undoings.push(undo);
  return new Promise<Form>((resolve, reject) => {
    const timeOut = (after: number, detail: string): NodeJS.Timeout => {
      const timer = setTimeout(() => reject(new ArgminError(408, 'upload-timeout', detail)), after * 1000);
      onEnd(() => clearTimeout(timer));
      return timer;
    };
    timeOut(seconds, `The upload took over ${count(seconds, 'second')} (ARGMIN_UPLOAD_SECONDS).`);
    const silence = timeOut(LONGEST_SILENCE_SECONDS, `Nothing came for ${LONGEST_SILENCE_SECONDS} seconds.`);
    let largest = Number(body.headers['content-length'] ?? 0);
    const content = decode(body, codings, reject);
    for (const stream of new Set([body, content])) {
      let received = 0;
      const meter = (chunk: Buffer): void => {
        silence.refresh();
        received += chunk.length;
        largest = Math.max(largest, received);
        try {
          makeRoom(largest, rules);
        } catch (error) {
          reject(error);
        }
      };
      stream.on('data', meter);
      onEnd(() => stream.off('data', meter));
    }
    // Stops the unpacking of a body that has been refused.
    if (content !== body) onEnd(() => content.destroy());
    const hangUp = (): void => reject(signal.reason);
    signal.addEventListener('abort', hangUp);
    onEnd(() => signal.removeEventListener('abort', hangUp));
    // A broken connection fails the reading a moment before it is known as a hang-up.
    read(content).then(resolve, (error) => body.socket.destroyed || reject(error));
  }).finally(() => {
    for (const undo of undoings) undo();
  });
}

/** Takes in the body, raw or multipart, with the options from the query string and the form. */
export async function receive(reply: FastifyReply, rules: UploadRules): Promise<Submission> {
  const { request } = reply;
  const query = queryPairs(request);
  const declaredBytes = Number(request.headers['content-length'] ?? 0);
  // All that can be refused unseen is refused before the client is asked to send it.
  parseOptions(query);
  const codings = codingsOf(request.headers['content-encoding']);
  makeRoom(declaredBytes, rules);
  rules.signal.throwIfAborted();
  askForBody(reply);

  const mostBytes = (codings.length === 0 && declaredBytes) || rules.maxBytes;
  const { files, fields } = await supervise(request.raw, codings, rules, async (content) => {
    if (request.isMultipart()) return readForm(request, content, mostBytes);
    // Read through a pipe, which a refusal can undo.
    return { files: [{ bytes: await collect(content.pipe(new PassThrough()), mostBytes) }], fields: [] };
  });
  return { files, options: parseOptions([...query, ...fields]) };
}
