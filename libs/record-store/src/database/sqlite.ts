import Sqlite from 'better-sqlite3';
import { SqliteAdapter, SqliteDialect, type Dialect } from 'kysely';
import { LRUCache } from 'lru-cache';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { BUSY_LIMIT_MS, PatientDriver } from './patient-driver.js';

class Adapter extends SqliteAdapter {
  /** The driver takes care of turns. */
  override get supportsMultipleConnections(): boolean {
    return true;
  }

  /** Runs migrations in one transaction, so a killed upgrade leaves the old schema whole. */
  override get supportsTransactionalDdl(): boolean {
    return true;
  }
}

export function sqliteDialect(dataDir: string): Dialect {
  mkdirSync(dataDir, { recursive: true, mode: 0o700 });
  const file = new Sqlite(join(dataDir, 'records.db'), { timeout: BUSY_LIMIT_MS });
  file.pragma('journal_mode = WAL');
  file.pragma('synchronous = NORMAL');
  file.pragma('foreign_keys = ON');
  file.pragma('journal_size_limit = 8388608');
  file.pragma('busy_timeout = 0');

  const statements = new LRUCache<string, Sqlite.Statement>({
    max: 200,
    memoMethod: (sql) => file.prepare(sql),
  });
  const config = {
    database: {
      close: () => void file.close(),
      // Bulk statements differ in length each time, so keeping them would only hold memory.
      prepare: (sql: string) => (sql.length > 2000 ? file.prepare(sql) : statements.memo(sql)),
    },
  };
  const standard = new SqliteDialect(config);
  return {
    createDriver: () => new PatientDriver(config, file),
    createAdapter: () => new Adapter(),
    createQueryCompiler: () => standard.createQueryCompiler(),
    createIntrospector: (db) => standard.createIntrospector(db),
  };
}
