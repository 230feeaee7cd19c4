import { availableParallelism } from 'node:os';
import { DEFAULT_LIMITS, type Limits } from './engine/limits.js';
import { badRequest } from './errors.js';
import { quote } from './wording.js';

export interface Settings {
  host: string;
  port: number;
  logLevel: string;
  threads: number;
  limits: Limits;
}

type Environment = Record<string, string | undefined>;

const LOG_LEVELS = ['fatal', 'error', 'warn', 'info', 'debug', 'trace', 'silent'];

function invalid(name: string, expected: string, text: string): Error {
  return badRequest('invalid-setting', `${name} must be ${expected}, not ${quote(text)}.`);
}

function whole(env: Environment, name: string, fallback: number, least = 1, most = Number.MAX_SAFE_INTEGER): number {
  const text = env[name]?.trim();
  if (!text) return fallback;
  const value = Number(text);
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw invalid(name, `a whole number from ${least} to ${most}`, text);
}

export function readSettings(env: Environment = process.env): Settings {
  const logLevel = env.LOG_LEVEL || 'info';
  if (!LOG_LEVELS.includes(logLevel)) throw invalid('LOG_LEVEL', `one of ${LOG_LEVELS.join(', ')}`, logLevel);
  return {
    host: env.HOST || '127.0.0.1',
    port: whole(env, 'PORT', 3000, 0, 65_535),
    logLevel,
    threads: whole(env, 'ARGMIN_THREADS', availableParallelism(), 1, 1024),
    limits: {
      maxBytes: whole(env, 'ARGMIN_MAX_BYTES', DEFAULT_LIMITS.maxBytes),
      maxCells: whole(env, 'ARGMIN_MAX_CELLS', DEFAULT_LIMITS.maxCells),
      maxModels: whole(env, 'ARGMIN_MAX_MODELS', DEFAULT_LIMITS.maxModels),
      maxWork: whole(env, 'ARGMIN_MAX_WORK', DEFAULT_LIMITS.maxWork),
    },
  };
}
