import { getHeapStatistics } from 'node:v8';

/** What V8 sets aside for new objects, at most. Its limit counts that in, though nothing can stay there. */
const YOUNG_BYTES = 192 * 2 ** 20;

export const LARGER_HEAP = 'A larger heap (NODE_OPTIONS=--max-old-space-size=<MiB>) raises this limit.';

/** Running out of heap ends the process, so input that is held whole may take only a share of it. */
export function shareOfHeap(share: number): number {
  const limit = getHeapStatistics().heap_size_limit;
  return Math.floor(Math.max(limit - YOUNG_BYTES, limit / 4) * share);
}
