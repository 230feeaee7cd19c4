const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/** When the command is stopped, the work gets to clean up. The command then ends as the signal would have ended it. */
export async function stoppable<Value>(work: (signal: AbortSignal) => Promise<Value>): Promise<Value> {
  const controller = new AbortController();
  const { signal } = controller;
  const stop = (name: NodeJS.Signals): void => controller.abort(name);
  for (const name of STOP_SIGNALS) process.once(name, stop);
  try {
    return await work(signal);
  } finally {
    for (const name of STOP_SIGNALS) process.off(name, stop);
    if (signal.aborted) process.kill(process.pid, signal.reason);
  }
}
