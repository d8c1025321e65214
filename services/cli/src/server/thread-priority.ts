import { constants, getPriority, setPriority } from 'node:os';

const STEP = 6;

/** Lets queries go ahead of the calling thread and those that it starts. Only Linux keeps a priority for each thread. */
export function lowerThreadPriority(): void {
  if (process.platform !== 'linux') return;
  try {
    setPriority(Math.min(getPriority() + STEP, constants.priority.PRIORITY_LOW));
  } catch {
    // A sandbox may forbid it, and indexing works without.
  }
}
