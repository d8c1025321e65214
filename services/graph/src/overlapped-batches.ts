import { allEnded, batchesOf } from '@portolan/core';
import { setImmediate as yieldToTimers } from 'node:timers/promises';

interface Steps<Item, Result> {
  size: number;
  signal: AbortSignal;
  compute: (item: Item) => Result;
  write: (results: Result[]) => Promise<void>;
}

/** Computes each batch while the one before is written, so that a store on a server works meanwhile. */
export async function inOverlappedBatches<Item, Result>(
  items: readonly Item[],
  { size, signal, compute, write }: Steps<Item, Result>,
): Promise<void> {
  const computeAll = async (batch: readonly Item[]): Promise<Result[]> => {
    const results: Result[] = [];
    for (const item of batch) {
      await yieldToTimers();
      results.push(compute(item));
    }
    return results;
  };
  const [first, ...rest] = batchesOf(items, size);
  if (!first) return;
  let results = await computeAll(first);
  for (const next of [...rest, []]) {
    signal.throwIfAborted();
    [, results] = await allEnded([write(results), computeAll(next)]);
  }
}
