import { expect, onTestFinished, test } from 'vitest';
import { WorkerPool } from '../../jobs/threads/worker-pool.js';

function faultyPool(size) {
  const pool = new WorkerPool(new URL('faulty-worker.js', import.meta.url), size, { maxOldGenerationSizeMb: 16 });
  onTestFinished(() => pool.close());
  return pool;
}

test('tasks share as many threads as the pool may have', async () => {
  const pool = faultyPool(2);
  const threads = await Promise.all(Array.from({ length: 9 }, () => pool.run('none')));
  expect(new Set(threads).size).toBe(2);
});

test.each([
  ['crash', 'crashed'],
  ['throw', 'crashed'],
  ['hang', 'timeout'],
  ['hoard', 'out-of-memory'],
])('a %s fails its own task, and the next gets a new thread', async (fault, code) => {
  const pool = faultyPool(1);
  const options = { timeout: fault === 'hang' ? 0.2 : undefined };
  const [before, faulty, after] = await Promise.allSettled([
    pool.run('none'),
    pool.run(fault, options),
    pool.run('none'),
  ]);
  expect(faulty.reason.code).toBe(code);
  expect(after.value).toBeGreaterThan(before.value);
});
