import { isIP } from 'node:net';
import { Redis, type RedisOptions } from 'ioredis';

export const RECONNECT_MS = 500;

type Options = Omit<RedisOptions, 'replyMapping'>;

function optionsFor(url: string): Options {
  const { protocol, hostname } = new URL(url);
  const host = hostname.replace(/^\[|\]$/g, '');
  return {
    // The check is INFO, which may be denied. A Redis that is still loading refuses each command instead.
    enableReadyCheck: false,
    retryStrategy: () => RECONNECT_MS,
    // After a failover the address leads to the new primary, but only for a new connection.
    reconnectOnError: ({ message }) => message.includes('READONLY'),
    // Hosted services route by this name, which Node does not send unasked. An address is no name (RFC 6066).
    ...(protocol === 'rediss:' && !isIP(host) && { tls: { servername: host } }),
  };
}

/** Whether this is Redis's refusal of the database number in the URL. */
export function refusesDatabase(error: Error): boolean {
  return (error as { command?: { name: string } }).command?.name === 'select';
}

/** Left alone, ioredis goes on in database 0 after a refusal, among another deployment's jobs. BullMQ makes copies. */
function keepToDatabase(redis: Redis): Redis {
  const duplicate = redis.duplicate.bind(redis);
  redis.on('error', (error) => refusesDatabase(error) && redis.disconnect(true));
  return Object.assign(redis, { duplicate: (override?: Options) => keepToDatabase(duplicate(override)) });
}

export function connect(url: string, options: Options): Redis {
  return keepToDatabase(new Redis(url, { ...optionsFor(url), ...options }));
}
