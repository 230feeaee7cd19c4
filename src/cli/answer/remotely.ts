import type { Result } from '../../../schemas/result.js';
import { ArgminClient } from '../../client/client.js';
import { ArgminError } from '../../errors.js';
import type { InputFile, Submission } from '../../input/submission.js';
import { withProgressBar } from '../output/terminal.js';
import { stoppable } from '../signals/stoppable.js';

function blobOf({ name, bytes }: InputFile): Blob {
  const parts = [bytes as Uint8Array<ArrayBuffer>];
  return name === undefined ? new Blob(parts) : new File(parts, name);
}

/** Asks a service. When the command is stopped it cancels its job. */
export async function answerRemotely({ files, options }: Submission, url: string): Promise<Result> {
  const client = new ArgminClient({ url, apiKey: process.env.ARGMIN_API_KEY });
  const request = { ...options, files: files.map(blobOf) };
  try {
    return await stoppable((signal) =>
      withProgressBar((onProgress) => client.confidenceSet(request, { signal, onProgress })),
    );
  } catch (error) {
    if (!(error instanceof ArgminError && error.status === 401)) throw error;
    throw new ArgminError(401, error.code, 'The service needs one of its API keys. Put it in ARGMIN_API_KEY.');
  }
}
