import { expect, onTestFinished, test, vi } from 'vitest';
import { releaseWhenIdle } from '../../src/pool/reclaim.js';

const freed = vi.fn();
const registry = new FinalizationRegistry(freed);

test('a large matrix is freed once the thread is idle, with no warning from Node', async () => {
  const warned = vi.fn();
  process.on('warning', warned);
  onTestFinished(() => process.off('warning', warned));
  registry.register(new SharedArrayBuffer(2 ** 25), 'matrix');
  const { emitWarning } = process;
  releaseWhenIdle(2 ** 25);
  await vi.waitFor(() => expect(freed).toHaveBeenCalledWith('matrix'), { timeout: 20_000, interval: 2500 });
  expect(warned).not.toHaveBeenCalled();
  expect(process.emitWarning).toBe(emitWarning);
});
