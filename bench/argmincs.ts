import { spawnSync } from 'node:child_process';
import { execute } from '../test/support/execute.js';

const TIMING = `
losses <- as.matrix(read.csv(file("stdin"), header = FALSE))
cat(median(replicate(3, system.time(argminCS::CS.argmin(losses))[["elapsed"]])))`;

export function hasArgminCS(): boolean {
  return spawnSync('Rscript', ['-e', 'library(argminCS)']).status === 0;
}

/**
 * The median of three calls of the authors' R function, in milliseconds. Starting R and reading are left out. It takes
 * minutes and must not block: this process has to notice when the service closes an idle connection meanwhile.
 */
export async function timeArgminCS(losses: number[][]): Promise<number> {
  const { code, stdout, stderr } = await execute('Rscript', ['-e', TIMING], { input: losses.join('\n') });
  if (code !== 0) throw new Error(stderr);
  return Number(stdout) * 1000;
}
