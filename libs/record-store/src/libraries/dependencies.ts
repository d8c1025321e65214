import { inBatches, sourceLock, type Database } from '../database/database.js';
import { bySources } from '../database/precompiled.js';

export interface Pin {
  sourceId: number;
  packageId: number;
  version: string;
}

/** Which version of which package each source uses. It names packages by id only: callers decide who may see them. */
export class Dependencies {
  readonly of: (sourceIds: readonly number[]) => Promise<Pin[]>;

  constructor(private readonly database: Database) {
    this.of = bySources(database.db, (ids) =>
      database.db
        .selectFrom('dependencies')
        .select(['source_id as sourceId', 'package_id as packageId', 'version'])
        .where('source_id', 'in', ids),
    );
  }

  /** Takes versions by package id. */
  replace(sourceId: number, versions: ReadonlyMap<number, string>): Promise<void> {
    const rows = Array.from(versions, ([id, version]) => ({ source_id: sourceId, package_id: id, version }));
    return this.database.locked(sourceLock(sourceId), async (trx) => {
      await trx.deleteFrom('dependencies').where('source_id', '=', sourceId).execute();
      await inBatches(rows, (batch) => trx.insertInto('dependencies').values(batch).execute());
    });
  }
}
