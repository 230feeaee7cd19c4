import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';

function numbersIn(path: string): number[] {
  try {
    return readFileSync(path, 'utf8').trim().split(' ').map(Number);
  } catch {
    return [];
  }
}

/** The cores that this container may use. Node 20 counts those of the machine, whatever the quota. */
export function allowedCores(cgroup = '/sys/fs/cgroup', cores = availableParallelism()): number {
  const files = ['cpu.max', 'cpu/cpu.cfs_quota_us', 'cpu/cpu.cfs_period_us'];
  // Version 2 has the first file, and writes no quota as "max". Version 1 has the others, and writes -1.
  const [quota, period] = files.flatMap((file) => numbersIn(join(cgroup, file)));
  return quota > 0 && period > 0 ? Math.min(cores, Math.ceil(quota / period)) : cores;
}
