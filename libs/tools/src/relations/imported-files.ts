import { splitSymbolId, type IndexReader, type Snapshot } from '@portolan/core';
import { publishedIn, type Published } from './published.js';

/** The files behind each key: an import may name one class, as in Java, or a package of many files, as in Go. */
export interface ImportedFiles {
  pathsByKey: ReadonlyMap<string, ReadonlySet<string>>;
  keysByPath: ReadonlyMap<string, ReadonlySet<string>>;
  /** The keys that name a whole file, and not something in it. */
  modulesByKey: ReadonlyMap<string, string>;
}

/** Each entry lives as long as the cached names of its snapshot. */
const cache = new WeakMap<Published['idByKey'], ImportedFiles>();

export async function importedFilesIn(reader: IndexReader, snapshot: Snapshot): Promise<ImportedFiles> {
  const { idByKey } = await publishedIn(reader, snapshot);
  const cached = cache.get(idByKey);
  if (cached) return cached;

  const { files } = await reader.manifest(snapshot);
  const pathsByKey = new Map<string, Set<string>>();
  const keysByPath = new Map<string, Set<string>>();
  const modulesByKey = new Map<string, string>();
  for (const { key, id } of await reader.published(snapshot)) {
    const path = splitSymbolId(id, files)?.path;
    if (path === undefined) continue;
    if (path === id) modulesByKey.set(key, path);
    pathsByKey.set(key, (pathsByKey.get(key) ?? new Set<string>()).add(path));
    keysByPath.set(path, (keysByPath.get(path) ?? new Set<string>()).add(key));
  }
  cache.set(idByKey, { pathsByKey, keysByPath, modulesByKey });
  return { pathsByKey, keysByPath, modulesByKey };
}
