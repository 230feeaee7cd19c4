import { resolve } from 'node:path';
import type { MethodName } from '../schemas/options.js';
import { allowedCores } from './cores.js';
import { DEFAULT_LIMITS, type Limits } from './engine/question/limits.js';
import { PLAIN_METHODS } from './engine/question/resolve-options.js';
import { badRequest } from './errors.js';
import { quote } from './wording.js';

export interface JobSettings {
  dataDir: string;
  redisUrl?: string;
  maxQueued: number;
  keepSeconds: number;
  maxTries: number;
  leaseSeconds: number;
}

/** What one process takes on at a time, and for how long. */
export interface LoadSettings {
  maxRequests: number;
  maxBytesInFlight: number;
  maxWatchers: number;
  uploadSeconds: number;
  drainSeconds: number;
}

export interface Settings {
  host: string;
  port: number;
  /** The prefix under which a proxy offers the service: empty, or like /argmin. */
  basePath: string;
  logLevel: string;
  threads: number;
  apiKeys: string[];
  limits: Limits;
  load: LoadSettings;
  jobs: JobSettings;
}

type Environment = Record<string, string | undefined>;

const LOG_LEVELS = ['fatal', 'error', 'warn', 'info', 'debug', 'trace', 'silent'];
/** So that small requests still get in beside one of the largest size. */
const SPARE_BYTES = 64 * 2 ** 20;
const DAY = 24 * 60 * 60;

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

// The next two hold secrets, so their refusals quote nothing.

function readApiKeys({ ARGMIN_API_KEYS: text = '' }: Environment): string[] {
  const keys = text.split(',').flatMap((key) => key.trim() || []);
  // A list of blanks is a template whose keys went missing. It must not open the service to all.
  if (text === '' || (keys.length > 0 && keys.every((key) => /^[!-~]+$/.test(key)))) return keys;
  throw badRequest('invalid-setting', 'ARGMIN_API_KEYS must be keys of ASCII with no spaces, separated by commas.');
}

function readRedisUrl(env: Environment): string | undefined {
  const url = env.ARGMIN_REDIS_URL?.trim();
  if (!url) return undefined;
  if (!/^rediss?:\/\/./.test(url) || !URL.canParse(url)) {
    throw badRequest('invalid-setting', 'ARGMIN_REDIS_URL must be like redis://host:6379, or rediss://... for TLS.');
  }
  // The client would take anything else for database 0.
  const { pathname, searchParams } = new URL(url);
  if (/^(\/\d+)?\/?$/.test(pathname) && /^\d*$/.test(searchParams.get('db') ?? '')) return url;
  throw badRequest('invalid-setting', 'ARGMIN_REDIS_URL must be like redis://host:6379/0: its database is a number.');
}

function readBasePath({ ARGMIN_BASE_PATH: text = '' }: Environment): string {
  const path = text.trim().replace(/\/$/, '');
  if (/^(\/(?!\.\.?(\/|$))[\w.~-]+)*$/.test(path)) return path;
  throw invalid('ARGMIN_BASE_PATH', 'a path like /tools/argmin', text);
}

function readDefaultMethod({ ARGMIN_DEFAULT_METHOD: text = '' }: Environment): MethodName | undefined {
  const method = PLAIN_METHODS.find((name) => name === text.trim());
  if (method || text.trim() === '') return method;
  throw invalid('ARGMIN_DEFAULT_METHOD', `one of ${PLAIN_METHODS.join(', ')}`, text);
}

export function readSettings(env: Environment = process.env): Settings {
  const logLevel = env.LOG_LEVEL || 'info';
  if (!LOG_LEVELS.includes(logLevel)) throw invalid('LOG_LEVEL', `one of ${LOG_LEVELS.join(', ')}`, logLevel);
  const maxBytes = whole(env, 'ARGMIN_MAX_BYTES', DEFAULT_LIMITS.maxBytes);
  return {
    host: env.HOST || '127.0.0.1',
    port: whole(env, 'PORT', 3000, 0, 65_535),
    basePath: readBasePath(env),
    logLevel,
    threads: whole(env, 'ARGMIN_THREADS', allowedCores(), 1, 1024),
    apiKeys: readApiKeys(env),
    limits: {
      maxBytes,
      maxCells: whole(env, 'ARGMIN_MAX_CELLS', DEFAULT_LIMITS.maxCells),
      maxModels: whole(env, 'ARGMIN_MAX_MODELS', DEFAULT_LIMITS.maxModels),
      maxWork: whole(env, 'ARGMIN_MAX_WORK', DEFAULT_LIMITS.maxWork),
      defaultMethod: readDefaultMethod(env),
    },
    load: {
      maxRequests: whole(env, 'ARGMIN_MAX_REQUESTS', 256),
      maxBytesInFlight: whole(env, 'ARGMIN_MAX_BYTES_IN_FLIGHT', maxBytes + SPARE_BYTES, maxBytes),
      maxWatchers: whole(env, 'ARGMIN_MAX_WATCHERS', 1000),
      uploadSeconds: whole(env, 'ARGMIN_UPLOAD_SECONDS', 300, 1, DAY),
      drainSeconds: whole(env, 'ARGMIN_DRAIN_SECONDS', 25, 0, DAY),
    },
    jobs: {
      dataDir: resolve(env.ARGMIN_DATA_DIR || '.argmin-data'),
      redisUrl: readRedisUrl(env),
      maxQueued: whole(env, 'ARGMIN_MAX_JOBS', 1000),
      keepSeconds: whole(env, 'ARGMIN_KEEP_SECONDS', 7 * DAY, 1, 36_500 * DAY),
      maxTries: whole(env, 'ARGMIN_MAX_TRIES', 5),
      leaseSeconds: whole(env, 'ARGMIN_LEASE_SECONDS', 15, 1, DAY),
    },
  };
}
