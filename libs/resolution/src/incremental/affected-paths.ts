import type { FileFacts } from '@portolan/core';
import { SEMANTICS } from '../languages/index.js';
import { Catalog, type ProjectFiles } from '../project/catalog.js';
import type { PathList } from '../project/path-list.js';
import { baseName, extensionOf, folderOf, foldersAbove } from '../project/paths.js';
import { offersOf } from '../project/shared-keys.js';
import type { Semantics } from '../semantics.js';
import { hashOf, keys, type Key } from './keys.js';
import { includesAnyOf } from './lookups.js';
import { surfaceOf } from './surface.js';

export interface Change {
  before: ProjectFiles;
  after: ProjectFiles;
  /** The paths that were added, edited or removed. */
  changed: ReadonlySet<string>;
  /** Each file's `FileLinks.lookups` from before. */
  lookups: ReadonlyMap<string, readonly string[]>;
}

interface Version {
  contents: Map<Key, string>;
  /** The namespaces that it declares, by shared key. */
  namespaces: Map<string, Semantics>;
}

/** The files of `after` to resolve again: those that changed, and those that consulted something that did. */
export function affectedPaths(change: Change): Set<string> {
  const { after, changed, lookups } = change;
  const isConsulted = after.paths.some((path) => !changed.has(path) && lookups.get(path)?.length);
  const isStale = includesAnyOf(isConsulted ? staleKeys(change) : []);
  return new Set(after.paths.filter((path) => changed.has(path) || isStale(lookups.get(path) ?? [])));
}

function* staleKeys({ before, after, changed }: Change): Generator<Key> {
  const [oldCatalog, catalog] = [new Catalog(before, SEMANTICS), new Catalog(after, SEMANTICS)];
  const lasts = new Map<string, boolean>();
  /** A namespace that an untouched file declares exists both before and after. */
  const isLasting = (key: string, semantics: Semantics, from: string): boolean => {
    const known =
      lasts.get(key) ??
      catalog
        .providers(key, semantics.family, semantics.unitOf?.(from) ?? '')
        .some(({ path }) => !changed.has(path));
    lasts.set(key, known);
    return known;
  };
  for (const path of changed) {
    if (oldCatalog.paths.has(path) !== catalog.paths.has(path))
      yield* movedKeys(path, oldCatalog.paths, catalog.paths);
    yield keys.detail(keys.file(path), 'everything');
    const [old, current] = [versionOf(path, before, oldCatalog), versionOf(path, after, catalog)];
    for (const [one, other] of [
      [old, current],
      [current, old],
    ] as const) {
      for (const [key, content] of one.contents) if (content !== other.contents.get(key)) yield key;
      for (const [key, semantics] of one.namespaces)
        if (!other.namespaces.has(key) && !isLasting(key, semantics, path)) yield hashOf(key);
    }
  }
}

/** For a path that was added or removed. */
function movedKeys(path: string, before: PathList, after: PathList): Key[] {
  const extension = extensionOf(path);
  return [
    keys.exists(path),
    keys.listing(folderOf(path)),
    keys.named(baseName(path)),
    ...foldersAbove(path)
      .filter((folder) => before.holds(folder, extension) !== after.holds(folder, extension))
      .map((folder) => keys.holds(folder, extension)),
  ];
}

function versionOf(path: string, files: ProjectFiles, catalog: Catalog): Version {
  const [facts, text] = [catalog.paths.has(path) ? files.facts(path) : undefined, catalog.text(path)];
  const contents = facts ? surfaceOf(path, facts) : new Map<Key, string>();
  for (const key of text === undefined ? [] : [keys.text(path), keys.named(baseName(path))])
    contents.set(key, `${contents.get(key) ?? ''}${text ?? ''}`);
  return { contents, namespaces: namespacesOf(path, facts) };
}

function namespacesOf(path: string, facts: FileFacts | undefined): Version['namespaces'] {
  const code = facts?.code;
  const semantics = code && SEMANTICS[code.language];
  if (!code || !semantics) return new Map();
  const offers = offersOf(path, code.declarations, semantics).filter(
    ({ declaration }) => declaration === undefined,
  );
  return new Map(offers.map(({ key }) => [key, semantics]));
}
