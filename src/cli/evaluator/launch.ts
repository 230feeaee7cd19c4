// What to start for a model. No name passes through a shell, so a name is never more than text.
import { dirname, join, parse } from 'node:path';
import { badRequest } from '../../errors.js';
import { quote } from '../../wording.js';
import { identityOf } from '../files.js';

export const MODEL_MARK = '{model}';

export interface Launch {
  program: string;
  args: string[];
  /** It is a .cmd or .bat file, which only cmd.exe can run. */
  isBatch?: boolean;
}

/** The file that Windows would take a program's name for. */
function findProgram(name: string, { PATH = '', PATHEXT = '.COM;.EXE;.BAT;.CMD' }: NodeJS.ProcessEnv): string {
  const folders = /[\\/]/.test(name) ? [''] : ['', ...PATH.replaceAll('"', '').split(';')];
  const endings = [...(parse(name).ext ? [''] : []), ...PATHEXT.toLowerCase().split(';')];
  return folders.flatMap((folder) => endings.map((ending) => join(folder, name + ending))).find(identityOf) ?? name;
}

export function launchOf(command: string[], model: string, { platform, env } = process): Launch {
  const [program, ...args] = command.map((word) => (word === MODEL_MARK ? model : word));
  const file = platform === 'win32' ? findProgram(program, env) : '';
  if (!/\.(cmd|bat)$/i.test(file)) return { program, args };
  // npx.cmd and npm.cmd only start a script that lies beside them.
  const script = join(dirname(file), 'node_modules/npm/bin', `${parse(file).name}-cli.js`);
  if (identityOf(script)) return { program: process.execPath, args: [script, ...args] };
  if (!command.includes(MODEL_MARK)) return { program: file, args, isBatch: true };
  throw badRequest(
    'invalid-option',
    `${quote(file)} is run by cmd.exe, where a name in place of ${MODEL_MARK} could become code. Read ARGMIN_MODEL instead.`,
  );
}
