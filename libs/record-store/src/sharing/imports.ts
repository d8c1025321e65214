import {
  batchesOf,
  packText,
  required,
  unpackText,
  type OriginEntry,
  type Revision,
  type Source,
} from '@portolan/core';
import type { Insertable } from 'kysely';
import { hash } from 'node:crypto';
import { sourceLock, type Database } from '../database/database.js';
import { stillStored } from '../files/contents.js';
import { decodeSnapshot, type SharedFile, type SnapshotHeader } from './snapshot-file.js';
import type { SharingTables } from './tables.js';

const BATCH = { files: 100, bytes: 4_000_000 };
/** An upload that is this old was cut off by a crash. */
const ABANDONED_MS = 86_400_000;

/** Imported snapshots. They stand in for their source's origin, so it can be indexed again after an upgrade. */
export class Imports {
  constructor(private readonly database: Database) {}

  /**
   * Stores a file where nothing can see it, and gives it to a source only once all of it has passed.
   * `accept` may refuse the header; what it returns makes or finds the source.
   */
  async receive(
    bytes: AsyncIterable<Uint8Array>,
    accept: (header: SnapshotHeader) => Promise<() => Promise<Source>>,
  ): Promise<{ source: Source; ref: string }> {
    const { db } = this.database;
    const unclaimed = db.deleteFrom('imports').where('source_id', 'is', null);
    await unclaimed.where('created_at', '<', Date.now() - ABANDONED_MS).execute();
    const entries = decodeSnapshot(bytes);
    let id = 0;
    try {
      const header = required((await entries.next()).value as SnapshotHeader | undefined, 'header');
      const sourceFor = await accept(header);
      const { ref, commit, warnings, urls } = header;
      const row = {
        ref,
        commit,
        warnings: JSON.stringify(warnings),
        urls: urls ? JSON.stringify(urls) : null,
        created_at: Date.now(),
      };
      ({ id } = await db.insertInto('imports').values(row).returning('id').executeTakeFirstOrThrow());
      await this.store(id, entries as AsyncIterable<SharedFile>);
      const source = await sourceFor();
      await this.database.locked(sourceLock(source.id), async (trx) => {
        await trx.deleteFrom('imports').where('source_id', '=', source.id).where('ref', '=', ref).execute();
        await trx.updateTable('imports').set({ source_id: source.id }).where('id', '=', id).execute();
      });
      return { source, ref };
    } catch (error) {
      await entries.return(undefined);
      await unclaimed.where('id', '=', id).execute();
      throw error;
    }
  }

  /** Undefined if no such ref was imported. `id` differs for each upload. */
  async revision(source: Source, ref: string): Promise<(Revision & { id: number }) | undefined> {
    const { db } = this.database;
    const row = await db
      .selectFrom('imports')
      .select(['id', 'commit', 'warnings'])
      .where('source_id', '=', source.id)
      .where('ref', '=', ref)
      .executeTakeFirst();
    if (!row) return undefined;
    const files = db.selectFrom('import_files').where('import_id', '=', row.id);
    const listed = await files
      .select(['position', 'path', 'hash', 'bytes', 'skip_reason'])
      .orderBy('position')
      .execute();
    // A newer upload may have taken its place between the two queries.
    stillStored(await db.selectFrom('imports').select('id').where('id', '=', row.id).executeTakeFirst());
    const positions = new Map(listed.map(({ path, position }) => [path, position]));
    const positionOf = ({ path }: OriginEntry) => required(positions.get(path), 'position');
    return {
      id: row.id,
      commit: row.commit,
      warnings: JSON.parse(row.warnings) as string[],
      list: () =>
        Promise.resolve(
          listed.map((file) => ({
            path: file.path,
            bytes: file.bytes,
            version: `import ${file.hash}`,
            skipReason: file.skip_reason ?? undefined,
          })),
        ),
      async *read(entries) {
        for (const batch of batchesOf(entries, BATCH.files)) {
          const rows = await files
            .select(['position', 'data'])
            .where('position', 'in', batch.map(positionOf))
            .execute();
          const data = new Map(rows.map((each) => [each.position, each.data ?? undefined]));
          for (const entry of batch)
            yield { entry, bytes: Buffer.from(unpackText(stillStored(data.get(positionOf(entry))))) };
        }
      },
    };
  }

  /** By path. Undefined unless the ref was exported from a site. */
  async urls(source: Source, ref: string): Promise<Map<string, string> | undefined> {
    const row = await this.database.db
      .selectFrom('imports')
      .select('urls')
      .where('source_id', '=', source.id)
      .where('ref', '=', ref)
      .executeTakeFirst();
    return row?.urls ? new Map(JSON.parse(row.urls) as [string, string][]) : undefined;
  }

  private async store(id: number, files: AsyncIterable<SharedFile>): Promise<void> {
    let rows: Insertable<SharingTables['import_files']>[] = [];
    let [position, pendingBytes] = [0, 0];
    const flush = async () => {
      if (rows.length > 0) await this.database.db.insertInto('import_files').values(rows).execute();
      [rows, pendingBytes] = [[], 0];
    };
    for await (const file of files) {
      const content =
        'text' in file
          ? {
              hash: hash('sha256', file.text, 'base64url'),
              bytes: Buffer.byteLength(file.text),
              data: packText(file.text),
              skip_reason: null,
            }
          : { hash: '', bytes: 0, data: null, skip_reason: file.skipped };
      rows.push({ import_id: id, position: position++, path: file.path, ...content });
      pendingBytes += content.bytes;
      if (rows.length >= BATCH.files || pendingBytes >= BATCH.bytes) await flush();
    }
    await flush();
  }
}
