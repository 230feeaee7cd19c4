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

/** The median time of each action. They take turns, so that a slow spell of the machine falls on all alike. */
export async function inTurn<Name extends string>(
  actions: Record<Name, () => unknown>,
  rounds: number,
): Promise<Record<Name, number>> {
  const entries = Object.entries<() => unknown>(actions);
  const times = entries.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, [, action]] of entries.entries()) times[index].push(await milliseconds(action));
  }
  return Object.fromEntries(entries.map(([name], index) => [name, median(times[index])])) as Record<Name, number>;
}

/** The most memory that a process has had resident, in bytes. Linux only. */
export function peakMemory(pid: number): number {
  return Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]) * 1024;
}
