import type { FastifyRequest } from 'fastify';
import type { Static, TObject } from 'typebox';
import { Check } from 'typebox/schema';
import { badRequest } from '../../errors.js';
import { nearest, quote } from '../../wording.js';

export function queryPairs({ url }: FastifyRequest): [name: string, text: string][] {
  return url.includes('?') ? [...new URLSearchParams(url.slice(url.indexOf('?')))] : [];
}

/** Reads a query string of single numbers and words. Each property's description says what it may be. */
export function readQuery<Schema extends TObject>(request: FastifyRequest, { properties }: Schema): Static<Schema> {
  const query: Record<string, unknown> = {};
  for (const [name, text] of queryPairs(request)) {
    if (!Object.hasOwn(properties, name)) {
      const option = nearest(name, Object.keys(properties));
      throw badRequest('unknown-option', `There is no option ${quote(name)}. The nearest is "${option}".`, { option });
    }
    if (text === '') continue;
    if (name in query)
      throw badRequest('conflicting-options', `${name} is given twice. Give it once.`, { option: name });
    const rule = properties[name] as { type: string; description: string };
    query[name] = rule.type !== 'string' && /^\d+(\.\d+)?$/.test(text) ? Number(text) : text;
    if (!Check(rule, query[name])) {
      throw badRequest('invalid-option', `${name} cannot be ${quote(text)}. ${rule.description}`, { option: name });
    }
  }
  return query as Static<Schema>;
}
