import type { IndexReader, Snapshot } from '@portolan/core';
import { LRUCache } from 'lru-cache';
import { perReader } from '../framework/per-reader.js';

/** What other packages can import from a snapshot, by external key. */
export interface Published {
  idByKey: ReadonlyMap<string, string>;
  keysById: ReadonlyMap<string, string[]>;
}

const cacheOf = perReader(
  () =>
    new LRUCache<number, Published>({ maxSize: 500_000, sizeCalculation: ({ idByKey }) => idByKey.size + 1 }),
);

export async function publishedIn(reader: IndexReader, snapshot: Snapshot): Promise<Published> {
  const cache = cacheOf(reader);
  const cached = cache.get(snapshot.id);
  if (cached) return cached;

  const idByKey = new Map((await reader.published(snapshot)).map(({ key, id }) => [key, id]));
  const keysById = new Map<string, string[]>();
  for (const [key, id] of idByKey) keysById.set(id, [...(keysById.get(id) ?? []), key]);
  cache.set(snapshot.id, { idByKey, keysById });
  return { idByKey, keysById };
}
