// The processes of a race. Each command leads a process group, so that a signal reaches all that it has started.
import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { existsSync, fstatSync, readdirSync, readFileSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import spawnBatch from 'cross-spawn';
import type { Launch } from './launch.js';

const HAS_GROUPS = process.platform !== 'win32';
/** From a request to end until the kill. Docker gives the race itself ten seconds. */
const GRACE_MS = 8000;
const POLL_MS = 100;

/** Says whether anything was there to take the signal. */
function send(child: ChildProcess, signal: NodeJS.Signals | 0): boolean {
  if (child.pid === undefined) return false;
  if (HAS_GROUPS) {
    try {
      return process.kill(-child.pid, signal);
    } catch {
      return false;
    }
  }
  if (child.exitCode !== null || child.signalCode !== null) return false;
  // Windows gives a Ctrl-C to all on the console, and has no other way to ask.
  if (signal !== 0 && signal !== 'SIGINT') spawnSync('taskkill', ['/pid', String(child.pid), '/t', '/f']);
  return true;
}

/** The dead still take signals until they are collected, and in a container nothing may collect them. */
function isRunning(child: ChildProcess): boolean {
  if (!send(child, 0)) return false;
  if (!existsSync('/proc/self/stat') || (child.exitCode ?? child.signalCode) === null) return true;
  return readdirSync('/proc').some((pid) => {
    try {
      const stat = readFileSync(`/proc/${pid}/stat`, 'latin1');
      const [state, _parent, group] = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
      return Number(group) === child.pid && state !== 'Z';
    } catch {
      return false;
    }
  });
}

export class Processes {
  /** The commands of which something may be running, each with the timer of its kill once it is asked to end. */
  readonly #groups = new Map<ChildProcess, NodeJS.Timeout | undefined>();
  readonly #errors: 'pipe' | 'inherit';

  constructor(private readonly graceMs = GRACE_MS) {
    const stats = fstatSync(process.stderr.fd);
    // A background process that held this pipe would keep our own caller waiting.
    this.#errors = stats.isFIFO() || stats.isSocket() ? 'pipe' : 'inherit';
    process.stderr.on('error', () => {});
  }

  start({ program, args, isBatch }: Launch, env: NodeJS.ProcessEnv): ChildProcess {
    const child = (isBatch ? spawnBatch : spawn)(program, args, {
      env: { ...process.env, ...env },
      stdio: ['pipe', 'pipe', this.#errors],
      detached: HAS_GROUPS,
    });
    child.stderr?.on('data', (bytes) => process.stderr.write(bytes));
    this.#groups.set(child, undefined);
    // The number of a group that has ended may be given to a stranger.
    const watch = setInterval(() => {
      if (send(child, 0)) return;
      clearInterval(watch);
      clearTimeout(this.#groups.get(child));
      this.#groups.delete(child);
    }, POLL_MS).unref();
    return child;
  }

  /** Asks a command and its children to end, and kills those that have not after the grace. */
  stop(child: ChildProcess, signal: NodeJS.Signals): void {
    if (!this.#groups.has(child) || !send(child, signal) || this.#groups.get(child)) return;
    this.#groups.set(child, setTimeout(() => this.#kill(child), this.graceMs).unref());
  }

  /** Resolves when nothing is left of a command that was asked to end. */
  async ended(child: ChildProcess): Promise<void> {
    while (this.#groups.has(child) && isRunning(child)) await delay(POLL_MS);
  }

  /** Ends what earlier commands have left in the background. */
  async endAll(): Promise<void> {
    const children = [...this.#groups.keys()];
    for (const child of children) this.stop(child, 'SIGTERM');
    await Promise.all(children.map((child) => this.ended(child)));
  }

  killAll(): void {
    for (const child of this.#groups.keys()) this.#kill(child);
  }

  #kill(child: ChildProcess): void {
    send(child, 'SIGKILL');
    this.#groups.delete(child);
  }
}
