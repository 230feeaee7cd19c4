const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;
/** One Ctrl-C can arrive twice: from the terminal, and passed on by npm. */
export const ECHO_MS = 500;

/**
 * When the command is stopped, the work gets to clean up. The command then ends as the signal would have ended it. A
 * second signal waits only for `giveUp`.
 */
export async function stoppable<Value>(
  work: (signal: AbortSignal) => Promise<Value>,
  giveUp?: () => void,
): Promise<Value> {
  const controller = new AbortController();
  const { signal } = controller;
  let stoppedAt: number | undefined;
  const leave = (): void => {
    for (const name of STOP_SIGNALS) process.off(name, stop);
    if (signal.aborted) process.kill(process.pid, signal.reason);
  };
  const stop = (name: NodeJS.Signals): void => {
    const now = performance.now();
    stoppedAt ??= now;
    controller.abort(name);
    if (now - stoppedAt < ECHO_MS) return;
    giveUp?.();
    leave();
  };
  for (const name of STOP_SIGNALS) process.on(name, stop);
  try {
    return await work(signal);
  } finally {
    leave();
  }
}
