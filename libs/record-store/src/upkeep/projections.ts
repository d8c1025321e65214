import type { SelectQueryBuilder } from 'kysely';
import type { Queries } from '../database/database.js';
import { precompiled, type Slots } from '../database/precompiled.js';
import type { Tables } from '../database/tables.js';
import type { JobName, NewJob } from '../runs/job-kinds.js';
import { OPEN_JOB } from '../runs/transitions.js';
import type { ProjectionName } from './tables.js';

export interface ProjectionRecord {
  filledEpoch: string | null;
  fillingEpoch: string | null;
  lastId: number;
}

export interface RowKey {
  id: number;
  sourceId: number;
}

/**
 * Jobs that write to the projection first and flag the file after. Link sets need no such care: each is stored
 * whole before its edges are written, and a refill takes them all.
 */
const WRITERS: Record<ProjectionName, JobName[]> = {
  text: ['parse'],
  vectors: ['embed', 'backfill'],
  graph: [],
};

export function refillJob(name: ProjectionName): NewJob {
  const key = `refill ${name}`;
  return name === 'vectors'
    ? { name: 'reembed', payload: {}, key }
    : { name: 'refill', payload: { projection: name }, key };
}

/** Which epoch of each projection holds everything, and how far a refill has come. */
export class Projections {
  private readonly named;

  constructor(private readonly db: Queries) {
    this.named = precompiled(db, (slot: Slots<{ name: ProjectionName }>) =>
      db
        .selectFrom('projections')
        .select(['filled_epoch as filledEpoch', 'filling_epoch as fillingEpoch', 'last_id as lastId'])
        .where('name', '=', slot('name')),
    );
  }

  /** Undefined until the installation has first reached the projection. */
  async get(name: ProjectionName): Promise<ProjectionRecord | undefined> {
    return (await this.named({ name }))[0];
  }

  /** Starts a refill of this epoch from the first row. Null asks for the projection to be emptied first. */
  async restart(name: ProjectionName, epoch: string | null): Promise<void> {
    const row = { name, filled_epoch: null, filling_epoch: epoch, last_id: 0 };
    await this.db
      .insertInto('projections')
      .values(row)
      .onConflict((conflict) => conflict.column('name').doUpdateSet(row))
      .execute();
  }

  /** Like `finish`, this does nothing if the refill has been restarted since. */
  async advance(name: ProjectionName, epoch: string, lastId: number): Promise<void> {
    await this.whileFilling(name, epoch).set({ last_id: lastId }).execute();
  }

  async finish(name: ProjectionName, epoch: string): Promise<void> {
    await this.whileFilling(name, epoch).set({ filled_epoch: epoch, filling_epoch: null }).execute();
  }

  /** The next files or link sets that belong in the projection, in id order. */
  rowsAfter(name: ProjectionName, lastId: number, limit: number): Promise<RowKey[]> {
    return this.db
      .selectFrom(this.rowsOf(name).as('rows'))
      .selectAll()
      .where('id', '>', lastId)
      .orderBy('id')
      .limit(limit)
      .execute();
  }

  async countAfter(name: ProjectionName, lastId: number): Promise<number> {
    const { count } = await this.db
      .selectFrom(this.rowsOf(name).as('rows'))
      .select((row) => row.fn.countAll<number>().as('count'))
      .where('id', '>', lastId)
      .executeTakeFirstOrThrow();
    return count;
  }

  /** Unfinished jobs that may have written to the projection without having flagged their files yet. */
  async startedWriters(name: ProjectionName): Promise<number[]> {
    if (WRITERS[name].length === 0) return [];
    const jobs = await this.db
      .selectFrom('jobs')
      .select('id')
      .where('state', 'in', OPEN_JOB)
      .where('name', 'in', WRITERS[name])
      .where('attempts', '>', 0)
      .execute();
    return jobs.map((job) => job.id);
  }

  private rowsOf(name: ProjectionName): SelectQueryBuilder<Tables, 'files' | 'links', RowKey> {
    const columns = ['id', 'source_id as sourceId'] as const;
    if (name === 'graph') return this.db.selectFrom('links').select(columns).where('dead', '=', 0);
    const files = this.db.selectFrom('files').select(columns).where('dead', '=', 0);
    return name === 'text' ? files.where('parsed', '=', 1) : files.where('vector_model', 'is not', null);
  }

  private whileFilling(name: ProjectionName, epoch: string) {
    return this.db.updateTable('projections').where('name', '=', name).where('filling_epoch', '=', epoch);
  }
}
