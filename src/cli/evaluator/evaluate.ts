// One run of the user's command. It is over when the command exits, though a child may hold its output open.
import type { ChildProcess } from 'node:child_process';
import type { Socket } from 'node:net';
import { setTimeout as delay, setImmediate as nextTurn } from 'node:timers/promises';
import { count, quote } from '../../wording.js';
import { say } from '../output/print.js';
import type { Launch } from './launch.js';
import { type Batch, failure, Printed } from './printed.js';
import type { Processes } from './processes.js';

/** How long values may follow the exit, as they do through a `tee` that the command did not wait for. */
const LINGER_MS = 2000;

export interface Evaluation extends Batch {
  launch: Launch;
  processes: Processes;
  /** Its reason is the name of the signal that stopped the race. */
  signal?: AbortSignal;
}

/** Gives the cause, if the command did not end well. By then all that it printed itself has been read. */
async function exitOf(child: ChildProcess, program: string): Promise<string | undefined> {
  const cause = await new Promise<string | undefined>((resolve) => {
    child.on('error', ({ code }: NodeJS.ErrnoException) => resolve(`${quote(program)} cannot be started (${code})`));
    child.on('exit', (code, killer) =>
      resolve(code === 0 ? undefined : `the command ${killer ? `was ended by ${killer}` : `exited with ${code}`}`),
    );
  });
  // Between two turns of the event loop, the pipes are emptied.
  await nextTurn();
  await nextTurn();
  return cause;
}

/** A model server may serve later batches, and would die of a closed pipe. */
function leaveInBackground({ stdin, stdout, stderr }: ChildProcess): void {
  stdin?.destroy();
  stdout?.removeAllListeners('data').on('data', (text) => process.stderr.write(text));
  for (const stream of [stdout, stderr]) (stream as Socket | null)?.unref();
}

export async function evaluate(evaluation: Evaluation): Promise<number[]> {
  const { launch, processes, model, batch, signal } = evaluation;
  const child = processes.start(launch, { ARGMIN_MODEL: model });
  const printed = new Printed(evaluation);
  const faults: unknown[] = [];
  const passOn = (): void => processes.stop(child, signal?.reason);
  signal?.addEventListener('abort', passOn);
  // It may end without reading its input.
  child.stdin?.on('error', () => {}).end(`${batch.join('\n')}\n`);
  const allRead = new Promise<void>((resolve) => {
    child.stdout?.on('close', resolve);
    child.stdout?.setEncoding('utf8').on('data', (text: string) => {
      if (faults.length > 0) return;
      try {
        printed.take(text);
        if (printed.isComplete) resolve();
      } catch (fault) {
        faults.push(fault);
        processes.stop(child, 'SIGTERM');
        resolve();
      }
    });
  });
  try {
    const cause = await exitOf(child, launch.program);
    await Promise.race([allRead, delay(LINGER_MS, undefined, { ref: false })]);
    if (signal?.aborted || faults.length > 0) {
      // A shell's background jobs ignore Ctrl-C. The children's last values may be still to come.
      if (signal?.aborted && signal.reason !== 'SIGTERM') processes.stop(child, 'SIGTERM');
      await processes.ended(child);
      await nextTurn();
    }
    if (faults.length > 0) throw faults[0];
    if (cause) throw failure(model, cause);
    printed.finish(signal?.aborted === true);
    return printed.values;
  } finally {
    signal?.removeEventListener('abort', passOn);
    leaveInBackground(child);
    if (printed.unsaved > 0) {
      const lost = `${count(printed.unsaved, 'value')} of ${quote(model)}`;
      say(`Could not keep ${lost}. Lines that name their sample are kept however the command ends.`);
    }
  }
}
