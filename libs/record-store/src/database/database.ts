import { batchesOf, messageOf, PortolanError } from '@portolan/core';
import { migrationsFor, type DialectName } from '@portolan/migrations';
import { Kysely, sql, type Transaction } from 'kysely';
import { Migrator } from 'kysely/migration';
import type { Tables } from './tables.js';

export type DatabaseLocation = { dataDir: string } | { url: string };
export type Queries = Kysely<Tables>;

/** Keeps a statement's parameters well under either dialect's limit. */
const ROWS_PER_STATEMENT = 500;

export class Database {
  private constructor(
    readonly db: Queries,
    readonly dialect: DialectName,
  ) {}

  static async open(location: DatabaseLocation): Promise<Database> {
    if ('url' in location) {
      const { postgresDialect } = await import('./postgres.js');
      return new Database(new Kysely({ dialect: postgresDialect(location.url) }), 'postgres');
    }
    const { sqliteDialect } = await import('./sqlite.js');
    return new Database(new Kysely({ dialect: sqliteDialect(location.dataDir) }), 'sqlite');
  }

  /** Safe when several processes start at once: Postgres takes an advisory lock, SQLite its write lock. */
  async migrate(): Promise<void> {
    const provider = { getMigrations: () => Promise.resolve(migrationsFor(this.dialect)) };
    const { error } = await new Migrator({
      db: this.db,
      provider,
      allowUnorderedMigrations: true,
    }).migrateToLatest();
    if (error === undefined) return;
    if (/previously executed migration .* is missing/.test(messageOf(error))) {
      throw new PortolanError(
        'conflict',
        'This data was written by a newer release of Portolan. Upgrade, or restore a backup.',
      );
    }
    throw new PortolanError('unavailable', `The record store could not be opened: ${messageOf(error)}`, {
      cause: error,
    });
  }

  /**
   * A transaction that excludes others holding the same lock. `shared` holders exclude only exclusive ones.
   * The work must do nothing but query: on SQLite it holds the file's one write lock.
   */
  locked<T>(lock: string, work: (trx: Transaction<Tables>) => Promise<T>, mode?: 'shared'): Promise<T> {
    return this.db.transaction().execute(async (trx) => {
      if (this.dialect === 'postgres') {
        const take = sql.raw(mode === 'shared' ? 'pg_advisory_xact_lock_shared' : 'pg_advisory_xact_lock');
        await sql`select ${take}(hashtextextended(${lock}, 0))`.execute(trx);
      }
      return work(trx);
    });
  }

  /** For a thread that answers queries, beside others that write: a checkpoint waits for the disk. */
  async leaveCheckpointsToOthers(): Promise<void> {
    if (this.dialect === 'sqlite') await sql`pragma wal_autocheckpoint = 0`.execute(this.db);
  }

  async ping(): Promise<void> {
    await sql`select 1`.execute(this.db);
  }
}

/** Held while a source's runs, refs or snapshots change. */
export const sourceLock = (sourceId: number): string => `source:${sourceId}`;

/** Shared while files are added; exclusive while blobs and facts that no file needs are deleted. */
export const CONTENT_LOCK = 'content';

/** Runs one statement per batch of items and joins the rows. */
export async function inBatches<Item, Row>(
  items: readonly Item[],
  query: (batch: Item[]) => Promise<Row[]>,
): Promise<Row[]> {
  const rows: Row[][] = [];
  for (const batch of batchesOf(items, ROWS_PER_STATEMENT)) rows.push(await query(batch));
  return rows.flat();
}

/** Postgres text cannot hold a NUL, and messages need not be long. */
export function storableMessage(message: string): string {
  return message.replaceAll('\0', '').slice(0, 2000);
}
