import type { FastifySchema } from 'fastify';
import * as Type from 'typebox';
import { Options } from '../../../schemas/options.js';
import { AnyJsonRequest } from '../../../schemas/request.js';

export const LONGEST_IDEMPOTENCY_KEY = 255;

export const EXAMPLE_METHOD = 'softmin-calibrated';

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
  'application/json': {
    schema: { allOf: [AnyJsonRequest], examples: [{ models, losses, method: EXAMPLE_METHOD }] },
  },
  'multipart/form-data': {
    schema: Type.Object({ file: Type.Array(File, { description: 'One or more files.' }) }),
  },
  'text/csv': { schema: Type.String({ examples: [[models, ...losses].join('\n')] }) },
  'application/octet-stream': { schema: File },
};

const headers = Type.Partial(
  Type.Object({
    Prefer: Type.String({ description: '`respond-async` makes a job of a run of any size.' }),
    'Idempotency-Key': Type.String({
      minLength: 1,
      maxLength: LONGEST_IDEMPOTENCY_KEY,
      description: 'A name of your choice for the job. The same request with the same key gives the same job.',
    }),
  }),
);

/** A query has no objects, and Swagger UI would make one up. */
const { anyOf, ...costs } = Options.properties.costs;
const querystring = { ...Options, properties: { ...Options.properties, costs: { anyOf: anyOf.slice(1), ...costs } } };

/** For the contract alone: the route checks its own input. */
export const requestDocs: FastifySchema = { querystring, headers, body: { content } };
