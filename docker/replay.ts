// npx tsx docker/replay.ts: checks the Dockerfile without Docker. It replays the steps in empty folders with this
// machine's Node, starts the result as the image would, and runs the health check, a request and a job against it.
import assert from 'node:assert/strict';
import { execFileSync, execSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { apiAt, until } from '../test/support/api.js';

interface Stage {
  root: string;
  workdir: string;
  env: Record<string, string>;
  /** The last of each instruction that only describes the image. */
  about: Record<string, string>;
}

const project = fileURLToPath(new URL('..', import.meta.url));
const linesOf = (file: string): string[] => readFileSync(join(project, file), 'utf8').split('\n');
const scratch = mkdtempSync(join(tmpdir(), 'argmin-image-'));
const isRoot = process.getuid?.() === 0;

/** Moves the absolute paths in a text into the stage's folder. */
function rooted({ root }: Stage, text: string): string {
  return text.replace(/(^|[ =])\//g, `$1${root}/`);
}

function copy(stage: Stage, words: string[]): void {
  const from = words[0].startsWith('--from=') ? words.shift()?.slice('--from='.length) : undefined;
  const target = words.pop() as string;
  for (const source of words) {
    const to = join(stage.workdir, target, target.endsWith('/') ? basename(source) : '');
    cpSync(join(scratch, from ?? 'context', source), to, { recursive: true, verbatimSymlinks: true });
  }
}

function apply(stage: Stage, instruction: string, words: string[]): void {
  const text = rooted(stage, words.join(' '));
  if (instruction === 'WORKDIR') {
    stage.workdir = text;
    mkdirSync(text, { recursive: true });
  } else if (instruction === 'ENV') {
    Object.assign(stage.env, Object.fromEntries(text.split(' ').map((pair) => pair.split('='))));
  } else if (instruction === 'RUN') {
    // Only root can give a folder away, and anyone else will run the result as themselves.
    execSync(isRoot ? text : text.replace(/ && chown .*/, ''), { cwd: stage.workdir, stdio: 'inherit' });
  } else if (instruction === 'COPY') {
    copy(stage, words);
  } else {
    stage.about[instruction] = words.join(' ');
  }
}

function build(): Stage {
  for (const line of linesOf('.dockerignore').filter((pattern) => pattern.startsWith('!'))) {
    cpSync(join(project, line.slice(1)), join(scratch, 'context', line.slice(1)), { recursive: true });
  }
  const stages: Stage[] = [];
  for (const line of linesOf('Dockerfile').filter((text) => /^[A-Z]/.test(text))) {
    console.log(line);
    const [instruction, ...words] = line.split(' ');
    if (instruction === 'FROM')
      stages.push({ root: join(scratch, words[2] ?? 'image'), workdir: '', env: {}, about: {} });
    else apply(stages[stages.length - 1], instruction, words);
  }
  return stages[stages.length - 1];
}

async function check(image: Stage): Promise<void> {
  const argsOf = (instruction: string): string[] =>
    JSON.parse(image.about[instruction].replace(/^[^[]*/, '')).map((word: string) => rooted(image, word));
  const [uid, gid] = isRoot ? image.about.USER.split(':').map(Number) : [];
  const env = { ...image.env, PATH: process.env.PATH, HOST: '127.0.0.1', PORT: '0', LOG_LEVEL: 'warn' };
  const [command, ...args] = [...argsOf('ENTRYPOINT'), ...argsOf('CMD')];
  const child = spawn(command, args, { cwd: image.workdir, env, uid, gid });
  const exited = once(child, 'exit');
  let output = '';
  child.stderr.on('data', (chunk) => {
    output += chunk;
  });
  try {
    const url = await until(() => {
      assert.equal(child.exitCode, null, output);
      return /listening on (\S+)\s/.exec(output)?.[1];
    });
    const [probe, ...probeArgs] = argsOf('HEALTHCHECK');
    execFileSync(probe, probeArgs, { cwd: image.workdir, env: { ...env, PORT: new URL(url).port }, uid, gid });
    const api = apiAt(url);
    const losses = readFileSync(join(image.workdir, 'examples/losses.csv'));
    const job = await api.ended(await api.submit(losses));
    assert.deepEqual(job.result, (await api.post(losses)).json);
    for (const path of ['/', '/docs', `/v1/jobs/${job.id}/report`])
      assert.equal((await api.get(path)).status, 200, path);
    assert.ok(existsSync(join(image.root, image.about.VOLUME, 'jobs.db')), 'jobs are kept in the volume');
    assert.ok(!existsSync(join(image.workdir, 'node_modules/vitest')), 'no development dependencies');
  } finally {
    child.kill('SIGTERM');
  }
  assert.deepEqual(await exited, [0, null]);
}

try {
  chmodSync(scratch, 0o755);
  await check(build());
  console.log(`The replayed image works on Node ${process.versions.node}.`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
