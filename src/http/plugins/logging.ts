import type { FastifyRequest, FastifyServerOptions } from 'fastify';

export interface LogStream {
  write(line: string): void;
}

/** The log must hold no loss and no key. Query strings and the fields that libraries hang on errors may hold both. */
export function loggerOptions(level: string, stream?: LogStream): FastifyServerOptions['logger'] {
  return {
    level,
    stream,
    // At level trace, @fastify/multipart logs all of a request's headers.
    redact: ['busboyOptions.headers'],
    serializers: {
      req: ({ method, url, ip }: FastifyRequest) => ({ method, url: url.split('?')[0], remoteAddress: ip }),
      err: ({ name, message, code, stack = '' }) => ({ type: name, message, code, stack }),
    },
  };
}
