import { Agent, request } from 'node:http';
import type { Result } from '../schemas/result.js';
import { Random } from '../src/engine/math/random.js';
import type { LossMatrix } from '../src/engine/matrix.js';
import { type Landscape, matrixOf, meansOf, normalMatrix, rowsOf } from '../studies/landscapes.js';

export function simulated(samples: number, models: number, landscape: Landscape = 'flat', factor = 1): LossMatrix {
  return normalMatrix(new Random(0, 'simulation'), samples, meansOf(landscape, factor, models));
}

/** Right and wrong answers of models within two points of each other, on samples of which some are easy for all. */
export function leaderboard(samples: number, models: number): LossMatrix {
  const random = new Random(0, 'simulation');
  return matrixOf(samples, models, (row) => {
    const difficulty = random.normal() - 0.7;
    for (let model = 0; model < models; model++)
      row[model] = Number(difficulty + (0.08 * model) / models + random.normal() > 0);
  });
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

/** The result, of a job too. */
export async function resultOf(url: string, body: Uint8Array, query = ''): Promise<Result> {
  let answer = JSON.parse(await post(url, body, query));
  while (answer.status === 'queued' || answer.status === 'running') {
    answer = await (await fetch(`${url}/v1/jobs/${answer.id}?wait=60`)).json();
  }
  const result = answer.result ?? answer;
  if (!result.confidenceSet) throw new Error(`No result: ${JSON.stringify(answer)}`);
  return result;
}

export function csvBody(matrix: LossMatrix): Buffer {
  return Buffer.from([matrix.models.map((name) => `m${name}`), ...rowsOf(matrix)].join('\n'));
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
