import { spawnSync } from 'node:child_process';

const TIMING = `
losses <- as.matrix(read.csv(file("stdin"), header = FALSE))
cat(median(replicate(3, system.time(argminCS::CS.argmin(losses))[["elapsed"]])))`;

export function hasArgminCS(): boolean {
  return spawnSync('Rscript', ['-e', 'library(argminCS)']).status === 0;
}

/** The median of three calls of the authors' R function, in milliseconds. Starting R and reading are left out. */
export function timeArgminCS(losses: number[][]): number {
  const { status, stdout, stderr } = spawnSync('Rscript', ['-e', TIMING], {
    input: losses.join('\n'),
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(stderr);
  return Number(stdout) * 1000;
}
