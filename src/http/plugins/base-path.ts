import type { IncomingMessage } from 'node:http';

/** The first words of our own routes. A prefix that starts with one could not be told from them. */
const OWN_ROOTS = /^\/(v1|docs|health|metrics|examples|openapi\.json)(\/|$)/;

/** Takes the prefix off a request whose proxy has left it on. Routes also answer without it, as probes need. */
export function withoutBasePath(basePath: string): ((request: IncomingMessage) => string) | undefined {
  if (basePath === '' || OWN_ROOTS.test(basePath)) return undefined;
  return ({ url = '/' }) => {
    const rest = url.slice(basePath.length);
    return url.startsWith(basePath) && /^($|[/?])/.test(rest) ? rest.replace(/^\/?/, '/') : url;
  };
}
