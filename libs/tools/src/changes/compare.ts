import {
  symbolChanges,
  topLevelOf,
  type BreakingChange,
  type LinkedFile,
  type SymbolChange,
} from '@portolan/analysis';
import { compareText, type FileEntry, type IndexReader, type Manifest, type Snapshot } from '@portolan/core';
import { apiChanges, type KeysInUse } from './api-changes.js';
import { loadFiles } from './load-files.js';
import { lostRoutes, routeChanges, type RouteChange } from './route-changes.js';

export interface FileChange {
  path: string;
  change: 'added' | 'removed' | 'changed';
  /** Something outside its symbols differs, such as an import or a statement. */
  topLevel: boolean;
}

/** What differs between two snapshots. */
export interface Comparison {
  base: Snapshot;
  head: Snapshot;
  files: FileChange[];
  symbols: SymbolChange[];
  routes: RouteChange[];
  breaking: BreakingChange[];
  /** The two versions of the files that differ, by path. */
  before: ReadonlyMap<string, LinkedFile>;
  after: ReadonlyMap<string, LinkedFile>;
  /** Why the comparison may be incomplete. */
  warnings: string[];
}

/** Compares any two snapshots, of one source or of two. It needs only the record store. */
export async function compareSnapshots(
  reader: IndexReader,
  base: Snapshot,
  head: Snapshot,
  keysInUse?: KeysInUse,
): Promise<Comparison> {
  const [old, now] = await Promise.all([reader.manifest(base), reader.manifest(head)]);
  // A file that is skipped on one side is still there, so its symbols were neither added nor removed.
  const skipped = new Set([...old.skipped, ...now.skipped].map(({ path }) => path));
  const [gone, come] = [differing(old, now), differing(now, old)];
  const load = async (snapshot: Snapshot, files: FileEntry[]) => {
    const loaded = await loadFiles(
      reader,
      snapshot,
      files.filter(({ path }) => !skipped.has(path)),
    );
    return new Map(loaded.map((file) => [file.path, file]));
  };
  const [before, after] = await Promise.all([load(base, gone), load(head, come)]);

  const files = [...new Set([...before.keys(), ...after.keys()])]
    .sort(compareText)
    .map((path): FileChange => {
      const [a, b] = [before.get(path), after.get(path)];
      const topLevel = (a ? topLevelOf(a) : '') !== (b ? topLevelOf(b) : '');
      return { path, change: a && b ? 'changed' : a ? 'removed' : 'added', topLevel };
    });
  const symbols = symbolChanges([...before.values()], [...after.values()]);
  const routes = (await routeChanges(reader, { base, head, before, after })).filter(
    ({ route }) => !skipped.has(route.path),
  );
  const breaking = [
    ...(await apiChanges(reader, { base, head, before, after, symbols }, skipped, keysInUse)),
    ...lostRoutes(base, routes),
  ];
  const unread = [...gone, ...come].filter(({ path }) => skipped.has(path));
  const broken = [...after.values()].filter(({ outline }) => outline.problems.length > 0);
  const warnings = [
    ...warning('Skipped in one of the two, so not compared', unread),
    ...warning('Only partly parsed, so symbols may seem removed', broken),
  ];
  return { base, head, files, symbols, routes, breaking, before, after, warnings };
}

function differing(own: Manifest, other: Manifest): FileEntry[] {
  return [...own.files.values()].filter(
    (file) => other.files.get(file.path)?.contentHash !== file.contentHash,
  );
}

function warning(cause: string, files: readonly { path: string }[]): string[] {
  const named = files.slice(0, 3).map(({ path }) => path);
  return files.length === 0
    ? []
    : [`${cause}: ${named.join(', ')}${files.length > 3 ? ` and ${files.length - 3} more` : ''}`];
}
