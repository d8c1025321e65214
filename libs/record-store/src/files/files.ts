import {
  compareText,
  countIn,
  idsIn,
  inRanges,
  packText,
  type FileEntry,
  type IdRanges,
} from '@portolan/core';
import { CONTENT_LOCK, inBatches, storableMessage, type Database } from '../database/database.js';
import { FEW_ROWS, PatchedRows } from './patched-rows.js';
import { symbolRows } from './symbols.js';

export interface FileRow extends FileEntry {
  originVersion: string;
  skipReason: string | null;
  parsed: number;
  symbolCount: number;
  chunkCount: number;
  problem: string | null;
  vectorModel: string | null;
}

/** What no longer changes once a file version is parsed. */
export type SettledFile = FileEntry & Pick<FileRow, 'skipReason' | 'problem'>;

export type NewFile = Omit<FileEntry, 'id'> & { originVersion: string } & (
    { text: string } | { skipReason: string }
  );

export interface ParsedFile {
  file: FileEntry;
  /** Packed; absent when the facts were already stored. */
  facts?: { outline: Uint8Array; code: Uint8Array | null };
  symbolNames: string[];
  chunkCount: number;
  problem: string | undefined;
}

const COLUMNS = [
  'id',
  'source_id as sourceId',
  'path',
  'language',
  'content_hash as contentHash',
  'parser_key as parserKey',
  'bytes',
  'origin_version as originVersion',
  'skip_reason as skipReason',
  'parsed',
  'symbol_count as symbolCount',
  'chunk_count as chunkCount',
  'problem',
  'vector_model as vectorModel',
] as const;

/** File versions, and how far each has come through indexing. */
export class Files {
  private readonly settledRows = new PatchedRows<SettledFile>({
    maxSize: 300_000,
    sizeOf: () => 1,
    compare: (a, b) => compareText(a.path, b.path),
    load: async (sourceId, ids) =>
      (await this.within(sourceId, ids)).map((row) => ({
        ...toEntry(row),
        skipReason: row.skipReason,
        problem: row.problem,
      })),
  });

  constructor(private readonly database: Database) {}

  /** Every version of these paths that a run may reuse, from any ref, oldest first. */
  async versionsOf(sourceId: number, paths: readonly string[]): Promise<FileRow[]> {
    if (paths.length === 0) return [];
    const all = this.select().where('source_id', '=', sourceId).where('dead', '=', 0).orderBy('id');
    if (paths.length <= FEW_ROWS) return all.where('path', 'in', paths).execute();
    const wanted = new Set(paths);
    return (await all.execute()).filter((row) => wanted.has(row.path));
  }

  /** The files of a snapshot, or of a draft that is all parsed, in path order. */
  settled(sourceId: number, fileIds: IdRanges): Promise<readonly SettledFile[]> {
    return this.settledRows.of(sourceId, fileIds);
  }

  async within(sourceId: number, fileIds: IdRanges): Promise<FileRow[]> {
    if (countIn(fileIds) <= FEW_ROWS)
      return (await this.byIds(idsIn(fileIds))).filter((row) => row.sourceId === sourceId);
    const rows = await this.select().where('source_id', '=', sourceId).orderBy('id').execute();
    return rows.filter((row) => inRanges(fileIds, row.id));
  }

  /** Those that were skipped, or only partly parsed. */
  async troubled(sourceId: number, fileIds: IdRanges): Promise<FileRow[]> {
    const rows = await this.select()
      .where('source_id', '=', sourceId)
      .where((row) => row.or([row('skip_reason', 'is not', null), row('problem', 'is not', null)]))
      .execute();
    return rows.filter((row) => inRanges(fileIds, row.id));
  }

  /** In id order; versions that were collected meanwhile are left out. */
  byIds(ids: readonly number[]): Promise<FileRow[]> {
    return inBatches(ids, (batch) => this.select().where('id', 'in', batch).orderBy('id').execute());
  }

  async add(files: readonly NewFile[]): Promise<FileRow[]> {
    const blobs = files
      .flatMap((file) =>
        'text' in file ? { content_hash: file.contentHash, data: packText(file.text) } : [],
      )
      // One order for all writers, or two of them could deadlock on Postgres.
      .sort((a, b) => compareText(a.content_hash, b.content_hash));
    const rows = files.map((file) => ({
      source_id: file.sourceId,
      path: file.path,
      origin_version: file.originVersion,
      language: file.language,
      content_hash: file.contentHash,
      parser_key: file.parserKey,
      bytes: file.bytes,
      skip_reason: 'skipReason' in file ? storableMessage(file.skipReason) : null,
    }));
    return this.database.locked(
      CONTENT_LOCK,
      async (trx) => {
        await inBatches(blobs, (batch) =>
          trx
            .insertInto('blobs')
            .values(batch)
            .onConflict((conflict) => conflict.doNothing())
            .execute(),
        );
        return inBatches(rows, (batch) => trx.insertInto('files').values(batch).returning(COLUMNS).execute());
      },
      'shared',
    );
  }

  async setOriginVersions(versions: readonly { id: number; originVersion: string }[]): Promise<void> {
    if (versions.length === 0) return;
    await this.database.db.transaction().execute(async (trx) => {
      for (const { id, originVersion } of versions) {
        await trx.updateTable('files').set({ origin_version: originVersion }).where('id', '=', id).execute();
      }
    });
  }

  async saveFacts(
    parsed: readonly Pick<ParsedFile, 'file' | 'facts'>[],
    db = this.database.db,
  ): Promise<void> {
    const facts = parsed
      .flatMap(({ file, facts }) =>
        facts ? { content_hash: file.contentHash, parser_key: file.parserKey, ...facts } : [],
      )
      .sort((a, b) => compareText(a.content_hash + a.parser_key, b.content_hash + b.parser_key));
    await inBatches(facts, (batch) =>
      db
        .insertInto('facts')
        .values(batch)
        .onConflict((conflict) => conflict.doNothing())
        .execute(),
    );
  }

  /** Call once the files are in the text index: a parsed file is never visited again. */
  async saveParsed(parsed: readonly ParsedFile[]): Promise<void> {
    const symbols = parsed.flatMap(({ file, symbolNames }) => symbolRows(file, symbolNames));
    await this.database.db.transaction().execute(async (trx) => {
      await this.saveFacts(parsed, trx);
      await inBatches(symbols, (batch) =>
        trx
          .insertInto('symbols')
          .values(batch)
          .onConflict((conflict) => conflict.doNothing())
          .execute(),
      );
      for (const { file, symbolNames, chunkCount, problem } of parsed) {
        const counts = { symbol_count: symbolNames.length, chunk_count: chunkCount };
        await trx
          .updateTable('files')
          .set({ parsed: 1, ...counts, problem: problem === undefined ? null : storableMessage(problem) })
          .where('id', '=', file.id)
          .execute();
      }
    });
  }

  async markEmbedded(ids: readonly number[], model: string): Promise<void> {
    await inBatches(ids, (batch) =>
      this.database.db.updateTable('files').set({ vector_model: model }).where('id', 'in', batch).execute(),
    );
  }

  /** Call before dropping other models' vectors, so that nothing claims to have them. */
  async forgetOtherModels(model: string): Promise<void> {
    await this.database.db.transaction().execute(async (trx) => {
      await trx
        .updateTable('snapshots')
        .set({ vector_model: null })
        .where('vector_model', '!=', model)
        .execute();
      await trx.updateTable('files').set({ vector_model: null }).where('vector_model', '!=', model).execute();
    });
  }

  private select() {
    return this.database.db.selectFrom('files').select(COLUMNS);
  }
}

export function toEntry({
  id,
  sourceId,
  path,
  language,
  contentHash,
  parserKey,
  bytes,
}: FileEntry): FileEntry {
  return { id, sourceId, path, language, contentHash, parserKey, bytes };
}
