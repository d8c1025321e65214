import { afterAll, beforeAll, expect, it } from '@jest/globals';
import { bundleProgram, removeScratch } from '@portolan/testing';
import { pathToFileURL } from 'node:url';
import { TaskFailure, ThreadPool } from './thread-pool.js';

let script: URL;
let pool: ThreadPool<string, number>;

beforeAll(async () => {
  script = pathToFileURL(await bundleProgram(new URL('test/unruly-thread.ts', import.meta.url)));
  pool = new ThreadPool({ script, threads: 1, timeoutMs: 3000 });
});
afterAll(async () => {
  await pool.close();
  removeScratch();
});

it.each([
  ['hang', 'no result in 3 s'],
  ['abort', 'unreachable'],
  ['exit', 'the parser exited with code 3'],
])('replaces a thread after a task that makes it %s, and runs the tasks behind it', async (task, reason) => {
  const [before, failure, after] = await Promise.all([
    pool.run('fine'),
    pool.run(task).catch((error: unknown) => error),
    pool.run('fine'),
  ]);
  expect(failure).toEqual(new TaskFailure(reason));
  expect(failure).toBeInstanceOf(TaskFailure);
  expect(after).toBeGreaterThan(before);
});

it('keeps an urgent batch on one thread, and starts another for other work', async () => {
  const two = new ThreadPool<string, number>({ script, threads: 2, timeoutMs: 3000 });
  const threadsOf = async (batches: object[]) =>
    new Set(await Promise.all(batches.map((batch) => two.run('fine', batch)))).size;
  expect(await threadsOf(new Array<object>(12).fill({}))).toBe(1);
  expect(await threadsOf([{}, {}])).toBe(2);
  await two.close();
});

it('does not blame a task for a thread that cannot start', async () => {
  const broken = new ThreadPool({
    script: new URL('file:///no/such/thread.js'),
    threads: 1,
    timeoutMs: 3000,
  });
  const failure = await broken.run('fine').catch((error: unknown) => error);
  expect(failure).not.toBeInstanceOf(TaskFailure);
  expect(String(failure)).toContain('could not start');
});
