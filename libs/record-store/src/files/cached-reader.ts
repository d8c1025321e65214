import {
  batchesOf,
  compareText,
  filesUsed,
  required,
  type FileEntry,
  type FileLinks,
  type IndexReader,
  type Manifest,
  type Outline,
  type Snapshot,
  type SymbolMatch,
} from '@portolan/core';
import { setImmediate as giveWay } from 'node:timers/promises';
import { pageUrls } from '../libraries/page-urls.js';
import type { RecordStore } from '../record-store.js';
import { stillStored } from './contents.js';
import { toEntry } from './files.js';
import type { UsedFiles } from './links.js';
import { PatchedRows } from './patched-rows.js';
import { ReadThrough } from './read-through.js';
import { symbolKey } from './symbols.js';

const LINKS_PER_READ = 100;

const byPath = (a: { path: string }, b: { path: string }): number => compareText(a.path, b.path);

/** Published rows never change, so nothing here needs invalidating. */
export class CachedReader implements IndexReader {
  private readonly manifests = perSnapshot<Manifest>(
    300_000,
    ({ files, skipped }) => files.size + skipped.length,
    async (snapshot) => {
      const rows = await this.records.files.settled(snapshot.source.id, snapshot.fileIds);
      return {
        files: new Map(rows.filter((row) => row.skipReason === null).map((row) => [row.path, toEntry(row)])),
        urls: await pageUrls(this.records, snapshot),
        skipped: rows.flatMap(({ path, skipReason }) =>
          skipReason === null ? [] : { path, reason: skipReason },
        ),
        partlyParsed: new Set(rows.filter((row) => row.problem !== null).map((row) => row.path)),
      };
    },
  );

  private readonly linkRows = new PatchedRows<UsedFiles>({
    maxSize: 2_000_000,
    sizeOf: ({ paths }) => (paths?.length ?? 0) + 5,
    compare: (a, b) => a.id - b.id,
    load: (sourceId, ids) => this.records.links.usedFiles(sourceId, ids),
  });

  private readonly linksByFile = perSnapshot<Map<number, UsedFiles>>(
    300_000,
    (rows) => rows.size,
    async ({ source, linkIds }) => {
      const byFile = new Map<number, UsedFiles>();
      for (const row of await this.linkRows.of(source.id, linkIds)) byFile.set(row.fileId, row);
      return byFile;
    },
  );

  private readonly names = perSnapshot<string[]>(
    500_000,
    (names) => names.length,
    (snapshot) => this.records.symbols.names(snapshot),
  );

  private readonly entryCache = new ReadThrough<number, FileEntry>({
    maxSize: 100_000,
    keyOf: (id) => id,
    sizeOf: () => 1,
    load: async (ids) => {
      const byId = new Map((await this.records.files.byIds(ids)).map((row) => [row.id, toEntry(row)]));
      return ids.map((id) => stillStored(byId.get(id)));
    },
  });

  private readonly textCache = new ReadThrough<FileEntry, string>({
    maxSize: 64_000_000,
    keyOf: (file) => file.contentHash,
    sizeOf: (text) => text.length + 100,
    load: (files) => this.records.contents.texts(files),
  });

  private readonly outlineCache = new ReadThrough<FileEntry, Outline>({
    maxSize: 200_000,
    keyOf: (file) => file.id,
    sizeOf: (outline) => outline.symbols.length + outline.chunks.length + 1,
    load: (files) => this.records.contents.outlines(files),
  });

  private readonly linkCache = new ReadThrough<number, FileLinks>({
    maxSize: 400_000,
    keyOf: (id) => id,
    sizeOf: (links) => links.edges.length + 1,
    load: async (ids) => {
      const byId = await this.records.links.load(ids);
      return ids.map((id) => stillStored(byId.get(id)));
    },
  });

  constructor(private readonly records: RecordStore) {}

  manifest(snapshot: Snapshot): Promise<Manifest> {
    return this.manifests.get(snapshot);
  }

  entries(fileIds: readonly number[]): Promise<FileEntry[]> {
    return this.entryCache.getAll(fileIds);
  }

  texts(files: readonly FileEntry[]): Promise<string[]> {
    return this.textCache.getAll(files);
  }

  outlines(files: readonly FileEntry[]): Promise<Outline[]> {
    return this.outlineCache.getAll(files);
  }

  async usedFiles(snapshot: Snapshot): Promise<Map<string, readonly string[]>> {
    const [{ files }, rows] = [await this.manifest(snapshot), await this.linksByFile.get(snapshot)];
    const linked = [...files.values()].filter(({ id }) => rows.has(id));
    const rowOf = ({ id }: FileEntry) => required(rows.get(id), 'link row');
    const unlisted = linked.filter((file) => !rowOf(file).paths);
    for (const batch of batchesOf(unlisted, LINKS_PER_READ)) {
      const links = await this.links(snapshot, batch);
      for (const file of batch)
        rowOf(file).paths = filesUsed(file.path, required(links.get(file.path), 'links'), files);
      await giveWay();
    }
    return new Map(linked.map((file) => [file.path, rowOf(file).paths ?? []]));
  }

  async links(snapshot: Snapshot, files?: readonly FileEntry[]): Promise<Map<string, FileLinks>> {
    const rows = await this.linksByFile.get(snapshot);
    const linked = (files ?? [...(await this.manifest(snapshot)).files.values()]).filter((file) =>
      rows.has(file.id),
    );
    const links = await this.linkCache.getAll(
      linked.map((file) => required(rows.get(file.id), 'link row').id),
    );
    return new Map(linked.map((file, index) => [file.path, required(links[index], 'links')]));
  }

  published(snapshot: Snapshot, file?: FileEntry): Promise<{ key: string; id: string }[]> {
    return this.records.links.published(snapshot, file?.id);
  }

  async symbols(
    snapshots: readonly Snapshot[],
    query: { name: string; glob?: boolean; limit: number },
  ): Promise<SymbolMatch[]> {
    const definers = await this.records.symbols.definers(snapshots, query.name, query.glob ?? false);
    const order = new Map(snapshots.map((snapshot, index) => [snapshot.source.id, index]));
    const files = (await this.entries([...definers.keys()])).sort(
      (a, b) => byPath(a, b) || (order.get(a.sourceId) ?? 0) - (order.get(b.sourceId) ?? 0),
    );
    const matches: SymbolMatch[] = [];
    for (const batch of batchesOf(files, Math.max(1, Math.min(query.limit, 100)))) {
      const outlines = await this.outlines(batch);
      for (const [index, file] of batch.entries()) {
        const outline = required(outlines[index], 'outline');
        const keys = required(definers.get(file.id), 'names');
        for (const symbol of outline.symbols)
          if (keys.has(symbolKey(symbol.name))) matches.push({ file, outline, symbol });
      }
      if (matches.length >= query.limit) break;
    }
    return matches.slice(0, query.limit);
  }

  symbolNames(snapshot: Snapshot): Promise<string[]> {
    return this.names.get(snapshot);
  }
}

function perSnapshot<Value extends object>(
  maxSize: number,
  sizeOf: (value: Value) => number,
  load: (snapshot: Snapshot) => Promise<Value>,
): ReadThrough<Snapshot, Value> {
  return new ReadThrough<Snapshot, Value>({
    maxSize,
    sizeOf,
    keyOf: (snapshot) => snapshot.id,
    load: (snapshots) => Promise.all(snapshots.map(load)),
  });
}
