import { expect, onTestFinished, test, vi } from 'vitest';
import { Pool } from '../../src/pool/pool.js';
import { SMALL, useApp } from '../jobs/fixtures.js';
import { noiseCsv } from '../support/noise.js';
import { rawClient } from '../support/socket.js';

const REQUESTS = [
  [SMALL],
  [SMALL, { method: 'softmin-calibrated', margin: 0.1 }, { accept: 'text/html' }],
  [SMALL, {}, { accept: 'text/csv' }],
  // Quick to read, but not to answer.
  [noiseCsv(300, 90)],
  [`${SMALL}1,2\n`],
  [SMALL, { baseline: 'nobody' }],
  ['{"losses": [[1, 2], '],
];

test('small requests go to a thread only beside others, and get the answers that they get alone', async () => {
  const app = await useApp();
  const run = vi.spyOn(Pool.prototype, 'run');
  onTestFinished(() => run.mockRestore());
  const handedOver = () => run.mock.calls.filter(([{ name }]) => name === 'answer').length;
  const askEach = async () => {
    const answers = [];
    for (const request of REQUESTS) {
      const { status, text, headers } = await app.post(...request);
      answers.push([status, text, headers.get('content-type'), headers.get('server-timing')?.replace(/[\d.]+/g, '')]);
    }
    return answers;
  };
  const alone = await askEach();
  expect(alone.map(([status]) => status)).toEqual([200, 200, 200, 200, 422, 422, 400]);
  expect(handedOver()).toBe(0);

  const other = rawClient(app.url);
  other.begin({ 'content-length': 100, expect: '100-continue' });
  await other.invited();
  expect(await askEach()).toEqual(alone);
  expect(handedOver()).toBe(REQUESTS.length);
  other.socket.destroy();
});
