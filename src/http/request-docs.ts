import type { FastifySchema } from 'fastify';
import Type from 'typebox';
import { Options } from '../../schemas/options.js';
import { JsonRequest } from '../../schemas/request.js';

const models = ['forest', 'boosting', 'baseline'];
const losses = [
  [0.21, 0.25, 0.62],
  [0.34, 0.28, 0.55],
  [0.18, 0.22, 0.71],
  [0.41, 0.37, 0.66],
  [0.27, 0.31, 0.49],
  [0.3, 0.24, 0.83],
  [0.15, 0.23, 0.58],
  [0.38, 0.35, 0.77],
];

const File = Type.String({ format: 'binary' });

const content = {
  'application/json': { schema: { ...JsonRequest, examples: [{ models, losses }] } },
  'multipart/form-data': {
    schema: Type.Object({ file: Type.Array(File, { description: 'One or more files.' }) }),
  },
  'text/csv': { schema: Type.String({ examples: [[models, ...losses].join('\n')] }) },
  'application/octet-stream': { schema: File },
};

/** Adds the request's schemas to the contract alone: on the route itself they would make real uploads fail. */
export function requestDocs({ schema, url }: { schema: FastifySchema; url: string }): {
  schema: FastifySchema;
  url: string;
} {
  return { url, schema: { ...schema, querystring: Options, body: { content } } };
}
