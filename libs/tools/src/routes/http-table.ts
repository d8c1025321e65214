import {
  httpFactsOf,
  httpTableOf,
  mayUseHttp,
  type HttpFacts,
  type HttpRoute,
  type HttpTable,
} from '@portolan/analysis';
import { batchesOf, required, type FileEntry, type IndexReader, type Snapshot } from '@portolan/core';
import { LRUCache } from 'lru-cache';
import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { perReader } from '../framework/per-reader.js';
import { isTestPath, rolePath } from '../targets/file-roles.js';

/** File versions and snapshots never change, so nothing here needs invalidating. */
const cachesOf = perReader(() => ({
  facts: new LRUCache<number, HttpFacts>({
    maxSize: 400_000,
    sizeCalculation: ({ routers, routes, requests, constants, imports }) =>
      5 + routers.length + routes.length + requests.length + constants.size + imports.size,
  }),
  tables: new LRUCache<number, Promise<HttpTable>>({ max: 2000 }),
}));

const FILES_PER_READ = 100;
/** Built and vendored code repeats routes, or has those of another program. */
const COPIED = /(?:^|\/)(?:dist|vendor|node_modules)\//;

/** The routes that a snapshot serves, in the order of their files. Those that tests declare are left out. */
export async function routesOf(reader: IndexReader, snapshot: Snapshot): Promise<HttpRoute[]> {
  return (await httpIn(reader, snapshot)).routes;
}

/** Worked out from the stored text when first asked for, so indexing pays nothing and a sync cannot leave it stale. */
export function httpIn(reader: IndexReader, snapshot: Snapshot): Promise<HttpTable> {
  const { tables } = cachesOf(reader);
  const known = tables.get(snapshot.id);
  if (known) return known;
  const table = build(reader, snapshot);
  tables.set(snapshot.id, table);
  table.catch(() => tables.delete(snapshot.id));
  return table;
}

export async function httpFactsIn(
  reader: IndexReader,
  files: readonly FileEntry[],
): Promise<Map<string, HttpFacts>> {
  const cache = cachesOf(reader).facts;
  const read = files.filter(({ language }) => mayUseHttp(language));
  const found = new Map(read.map(({ id }) => [id, cache.get(id)]));
  for (const batch of batchesOf(
    read.filter(({ id }) => !found.get(id)),
    FILES_PER_READ,
  )) {
    const [texts, outlines] = await Promise.all([reader.texts(batch), reader.outlines(batch)]);
    for (const [index, { id, path }] of batch.entries()) {
      // The copy keeps no slices of the text, which would hold all of it in memory.
      const facts = structuredClone(
        httpFactsOf({
          path,
          text: required(texts[index], 'text'),
          outline: required(outlines[index], 'outline'),
        }),
      );
      found.set(id, facts);
      cache.set(id, facts);
    }
    await yieldToOthers();
  }
  return new Map(read.map(({ id, path }) => [path, required(found.get(id), 'facts')]));
}

async function build(reader: IndexReader, snapshot: Snapshot): Promise<HttpTable> {
  const { files } = await reader.manifest(snapshot);
  const entry = (path: string) => [files.get(path) ?? []].flat();
  const project = {
    facts: await httpFactsIn(reader, [...files.values()]),
    edges: async (path: string) => (await reader.links(snapshot, entry(path))).get(path)?.edges ?? [],
    symbols: async (path: string) => (await reader.outlines(entry(path)))[0]?.symbols ?? [],
  };
  return httpTableOf(project, (path) => !isTestPath(path) && !COPIED.test(rolePath(snapshot, path)));
}
