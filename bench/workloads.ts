import { Agent, request } from 'node:http';
import { Random } from '../src/engine/math/random.js';
import type { LossMatrix } from '../src/engine/matrix.js';
import { type Landscape, meansOf, normalMatrix } from '../studies/landscapes.js';

export function simulated(samples: number, models: number, landscape: Landscape = 'flat', factor = 1): LossMatrix {
  return normalMatrix(new Random(0, 'simulation'), samples, meansOf(landscape, factor, models));
}

const agent = new Agent({ keepAlive: true });

/** One whole request, to the last byte of its answer. node:http adds less time of its own than fetch does. */
export function post(url: string, body: Uint8Array, query = ''): Promise<string> {
  return new Promise((resolve, reject) => {
    const headers = { 'content-length': body.length };
    const outgoing = request(`${url}/v1/confidence-sets?${query}`, { method: 'POST', agent, headers }, (response) => {
      const chunks: Buffer[] = [];
      response.on('data', (chunk) => chunks.push(chunk));
      response.on('end', () => {
        const text = Buffer.concat(chunks).toString();
        if (response.statusCode === 200 || response.statusCode === 202) resolve(text);
        else reject(new Error(`${response.statusCode}: ${text}`));
      });
    });
    outgoing.on('error', reject).end(body);
  });
}

export function jsonBody(losses: number[][]): Buffer {
  return Buffer.from(JSON.stringify({ losses }));
}

/** What numpy.save writes for a C-ordered array of doubles. */
export function npyBody({ samples, models, values }: LossMatrix): Buffer {
  const header = `{'descr': '<f8', 'fortran_order': False, 'shape': (${samples}, ${models.length}), }`.padEnd(117);
  const rows = values.map((_, at) => values[(at % models.length) * samples + Math.floor(at / models.length)]);
  return Buffer.concat([Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}\n`, 'latin1'), new Uint8Array(rows.buffer)]);
}
