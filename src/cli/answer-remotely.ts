import type { Result } from '../../schemas/result.js';
import { ArgminClient } from '../client/client.js';
import { ArgminError } from '../errors.js';
import type { InputFile, Submission } from '../input/submission.js';
import { withProgressBar } from './terminal.js';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const;

function blobOf({ name, bytes }: InputFile): Blob {
  const parts = [bytes as Uint8Array<ArrayBuffer>];
  return name === undefined ? new Blob(parts) : new File(parts, name);
}

/** Asks a service. When the command is stopped it cancels its job, and then ends as the signal would have ended it. */
export async function answerRemotely({ files, options }: Submission, url: string): Promise<Result> {
  const client = new ArgminClient({ url, apiKey: process.env.ARGMIN_API_KEY });
  const controller = new AbortController();
  const { signal } = controller;
  const stop = (name: NodeJS.Signals): void => controller.abort(name);
  for (const name of STOP_SIGNALS) process.once(name, stop);
  try {
    return await withProgressBar((onProgress) =>
      client.confidenceSet({ ...options, files: files.map(blobOf) }, { signal, onProgress }),
    );
  } catch (error) {
    if (!(error instanceof ArgminError && error.status === 401)) throw error;
    throw new ArgminError(401, error.code, 'The service needs one of its API keys. Put it in ARGMIN_API_KEY.');
  } finally {
    for (const name of STOP_SIGNALS) process.off(name, stop);
    if (signal.aborted) process.kill(process.pid, signal.reason);
  }
}
