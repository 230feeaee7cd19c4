import { readFileSync } from 'node:fs';

export function percentile(values: number[], share: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  return sorted[Math.ceil(share * sorted.length) - 1];
}

export function median(values: number[]): number {
  return percentile(values, 0.5);
}

export async function milliseconds(action: () => unknown): Promise<number> {
  const start = performance.now();
  await action();
  return performance.now() - start;
}

/** Each action's time in each round. They take turns, so that a slow spell of the machine falls on all alike. */
export async function timesInTurn(actions: (() => unknown)[], rounds: number): Promise<number[][]> {
  const times = actions.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, action] of actions.entries()) times[index].push(await milliseconds(action));
  }
  return times;
}

/** The median of those. */
export async function inTurn<Name extends string>(
  actions: Record<Name, () => unknown>,
  rounds: number,
): Promise<Record<Name, number>> {
  const times = await timesInTurn(Object.values(actions), rounds);
  const medians = Object.keys(actions).map((name, index) => [name, median(times[index])]);
  return Object.fromEntries(medians) as Record<Name, number>;
}

/** The most memory that a process has had resident, in bytes. Linux only. */
export function peakMemory(pid: number): number {
  return Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]) * 1024;
}
