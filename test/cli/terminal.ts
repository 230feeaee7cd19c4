// A real terminal, which tmux holds.
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { shellWord } from '../../src/report/text/flags.js';
import { until } from '../support/api.js';
import { execute } from '../support/execute.js';
import { MAIN, scratchFolder } from './run-command.js';

const sockets = scratchFolder();
export const ARGMIN = `argmin() { ${shellWord(process.execPath)} ${shellWord(MAIN)} "$@"; };`;
let opened = 0;

/** Runs a line on a tmux server of its own. `flags` are those of capture-pane. */
export async function openTerminal(line: string, cwd: string, width: number, flags: string[]) {
  const socket = join(sockets, `tmux-${opened++}`);
  const env = { CI: undefined, NO_COLOR: undefined, ARGMIN_REDIS_URL: '', LANG: 'C.UTF-8' };
  const tmux = (...args) => execute('tmux', ['-u', '-f', '/dev/null', '-S', socket, ...args], { env, cwd });
  await tmux(
    'new-session',
    '-d',
    '-x',
    String(width),
    '-y',
    '100',
    'sh',
    '-c',
    `${ARGMIN} ${line}; echo "exit $?"; read _`,
  );
  onTestFinished(() => tmux('kill-server'));
  const screen = async (own = flags) => (await tmux('capture-pane', '-p', '-S', '-', ...own)).stdout;
  return { tmux, screen, ended: () => until(async () => /^.*^exit \d+$/ms.exec(await screen())?.[0]) };
}
