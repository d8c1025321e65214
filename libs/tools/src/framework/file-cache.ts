import { batchesOf, required, type FileEntry, type IndexReader } from '@portolan/core';
import { LRUCache } from 'lru-cache';
import { setImmediate as giveWay } from 'node:timers/promises';
import { perReader } from './per-reader.js';

const FILES_PER_READ = 100;
const CACHED_ITEMS = 300_000;

/** Remembers what `extract` finds in each file version's text. Versions never change, so nothing goes stale. */
export function cachedByFile<Item extends object>(
  extract: (file: FileEntry, text: string) => Item[] | Promise<Item[]>,
): (reader: IndexReader, files: readonly FileEntry[]) => Promise<Item[][]> {
  const cacheOf = perReader(
    () =>
      new LRUCache<number, Item[]>({ maxSize: CACHED_ITEMS, sizeCalculation: (items) => items.length + 1 }),
  );
  return async (reader, files) => {
    const cache = cacheOf(reader);
    const found = new Map(files.map(({ id }) => [id, cache.get(id)]));
    for (const batch of batchesOf(
      files.filter(({ id }) => !found.get(id)),
      FILES_PER_READ,
    )) {
      const texts = await reader.texts(batch);
      for (const [at, file] of batch.entries()) {
        // The copy keeps no slices of the text, which would hold all of it in memory.
        const items = structuredClone(await extract(file, required(texts[at], 'text')));
        found.set(file.id, items);
        cache.set(file.id, items);
      }
      await giveWay();
    }
    return files.map(({ id }) => required(found.get(id), 'items'));
  };
}
