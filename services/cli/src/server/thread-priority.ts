import { readdirSync } from 'node:fs';
import { constants, getPriority, setPriority } from 'node:os';
import { isMainThread } from 'node:worker_threads';

const STEP = 6;
const CALLING_THREAD = 0;

/**
 * Lets queries go ahead of the calling thread and those that it starts, and from a main thread, ahead of the
 * whole process with its collectors and compilers. Only Linux keeps a priority for each thread.
 */
export function lowerThreadPriority(): void {
  if (process.platform !== 'linux') return;
  try {
    const lower = Math.min(getPriority() + STEP, constants.priority.PRIORITY_LOW);
    for (const thread of isMainThread ? readdirSync('/proc/self/task') : [CALLING_THREAD])
      setPriority(Number(thread), lower);
  } catch {
    // A sandbox may forbid it, and indexing works without.
  }
}
