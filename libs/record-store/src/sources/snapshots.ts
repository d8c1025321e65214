import { isLayerRef, type IdRanges, type Snapshot, type SnapshotStats, type Source } from '@portolan/core';
import type { InferResult, Selectable } from 'kysely';
import { LRUCache } from 'lru-cache';
import { inBatches, type Queries } from '../database/database.js';
import { precompiled, type Slots } from '../database/precompiled.js';
import type { Tables } from '../database/tables.js';

/** A snapshot with what indexing needs to know of how it was made. */
export interface StoredSnapshot extends Snapshot {
  recipe: string;
  resolverVersion: number;
}

export interface RefState {
  source: Source;
  name: string;
  /** The branch behind `HEAD`. */
  branch: string | null;
  snapshot: StoredSnapshot | undefined;
  pendingCommit: string | null;
  error: string | null;
  checkedAt: number | null;
}

export const isCommitId = (ref: string): boolean => /^[0-9a-f]{7,64}$/i.test(ref);

type Fixed = Omit<StoredSnapshot, 'source' | 'vectorModel'>;

export class Snapshots {
  private readonly cache = new LRUCache<number, Fixed>({ max: 20_000 });

  private readonly oneRef;

  constructor(private readonly db: Queries) {
    this.oneRef = precompiled(db, (slot: Slots<{ sourceId: number; name: string }>) =>
      allRefs(db).where('refs.source_id', '=', slot('sourceId')).where('refs.name', '=', slot('name')),
    );
  }

  /** Every ref of the sources, in name order. Uncommitted work is reached only through `ref`. */
  async refs(sources: readonly Source[]): Promise<RefState[]> {
    return (await this.select(sources, undefined)).filter((ref) => !isLayerRef(ref.name));
  }

  /** The default ref of each source that has had a run, in the order of the sources. */
  async defaults(sources: readonly Source[]): Promise<RefState[]> {
    const refs = await this.select(sources, [...new Set(sources.map((source) => source.defaultRef))]);
    const bySource = new Map(
      refs.filter((ref) => ref.name === ref.source.defaultRef).map((ref) => [ref.source.id, ref]),
    );
    return sources.flatMap((source) => bySource.get(source.id) ?? []);
  }

  async ref(source: Source, name: string): Promise<RefState | undefined> {
    return (await this.statesOf([source], await this.oneRef({ sourceId: source.id, name })))[0];
  }

  /** Like `ref`, but also by the branch behind `HEAD`, or by the commit of any snapshot that is still kept. */
  async find(source: Source, name: string): Promise<RefState | undefined> {
    if (isLayerRef(name)) return undefined;
    const exact = await this.ref(source, name);
    if (exact?.snapshot) return exact;
    const head = await this.ref(source, 'HEAD');
    if (head?.branch === name) return head;
    const snapshot = isCommitId(name) ? await this.atCommit(source, name) : undefined;
    if (!snapshot) return exact;
    return {
      source,
      name,
      branch: null,
      snapshot,
      pendingCommit: null,
      error: null,
      checkedAt: snapshot.publishedAt,
    };
  }

  /** The snapshot of the first of these commits or refs that is indexed. */
  async nearest(source: Source, candidates: readonly string[]): Promise<StoredSnapshot | undefined> {
    const rows = await this.ofSource(source).where('commit', 'in', candidates).execute();
    const row = candidates.flatMap((commit) => rows.filter((known) => known.commit === commit))[0];
    if (row) return withSource(toFixed(row), source, row.vector_model);
    for (const name of candidates.filter((candidate) => !isCommitId(candidate))) {
      const snapshot = (await this.find(source, name))?.snapshot;
      if (snapshot) return snapshot;
    }
    return undefined;
  }

  /** A published snapshot for a run to start from. Any will do, and the ref's own is the nearest. */
  async baseFor(
    source: Source,
    ref: string,
    isUsable: (snapshot: StoredSnapshot) => boolean,
  ): Promise<StoredSnapshot | undefined> {
    for (const name of new Set([ref, source.defaultRef])) {
      const snapshot = (await this.ref(source, name))?.snapshot;
      if (snapshot && isUsable(snapshot)) return snapshot;
    }
    return (await this.refs([source])).flatMap(({ snapshot }) => snapshot ?? []).find(isUsable);
  }

  /** Undefined once it has been collected. */
  async published(source: Source, id: number): Promise<StoredSnapshot | undefined> {
    const row = await this.ofSource(source).where('id', '=', id).executeTakeFirst();
    return row && withSource(toFixed(row), source, row.vector_model);
  }

  /** The snapshots of a ref, or of all refs, that are still kept, newest first. */
  async past(source: Source, ref?: string): Promise<StoredSnapshot[]> {
    const all = this.ofSource(source);
    const rows = await (ref === undefined ? all : all.where('ref', '=', ref)).execute();
    return rows.map((row) => withSource(toFixed(row), source, row.vector_model));
  }

  /** Refs whose published snapshot has no vectors from this model, oldest snapshot first. */
  lackingVectors(model: string, limit: number): Promise<{ sourceId: number; ref: string }[]> {
    return this.db
      .selectFrom('refs')
      .innerJoin('snapshots', 'snapshots.id', 'refs.snapshot_id')
      .select(['refs.source_id as sourceId', 'refs.name as ref'])
      .where((row) => row.or([row('vector_model', 'is', null), row('vector_model', '!=', model)]))
      .orderBy('snapshots.id')
      .limit(limit)
      .execute();
  }

  async setVectorModel(snapshotId: number, model: string): Promise<void> {
    await this.db
      .updateTable('snapshots')
      .set({ vector_model: model })
      .where('id', '=', snapshotId)
      .execute();
  }

  private async atCommit(source: Source, prefix: string): Promise<StoredSnapshot | undefined> {
    const row = await this.ofSource(source)
      .where('commit', 'like', `${prefix.toLowerCase()}%`)
      .limit(1)
      .executeTakeFirst();
    return row && withSource(toFixed(row), source, row.vector_model);
  }

  /** Without anyone's uncommitted work, which has its base's commit. */
  private ofSource(source: Source) {
    return this.db
      .selectFrom('snapshots')
      .selectAll()
      .where('source_id', '=', source.id)
      .where('ref', 'not like', '~%')
      .orderBy('id', 'desc');
  }

  private async select(sources: readonly Source[], names: string[] | undefined): Promise<RefState[]> {
    const rows = await inBatches([...new Set(sources.map(({ id }) => id))], (ids) =>
      allRefs(this.db)
        .where('refs.source_id', 'in', ids)
        .$if(names !== undefined, (query) => query.where('refs.name', 'in', names ?? []))
        .execute(),
    );
    return this.statesOf(sources, rows);
  }

  private async statesOf(
    sources: readonly Source[],
    rows: InferResult<ReturnType<typeof allRefs>>,
  ): Promise<RefState[]> {
    const byId = new Map(sources.map((source) => [source.id, source]));
    const missing = rows.flatMap((row) =>
      row.snapshot_id === null || this.cache.has(row.snapshot_id) ? [] : row.snapshot_id,
    );
    const loaded = await inBatches(missing, (ids) =>
      this.db.selectFrom('snapshots').selectAll().where('id', 'in', ids).execute(),
    );
    for (const row of loaded) this.cache.set(row.id, toFixed(row));

    return rows
      .flatMap((row) => {
        const source = byId.get(row.source_id);
        if (!source) return [];
        const fixed = row.snapshot_id === null ? undefined : this.cache.get(row.snapshot_id);
        const snapshot = fixed && withSource(fixed, source, row.vector_model);
        const { name, branch, error } = row;
        return {
          source,
          name,
          branch,
          snapshot,
          pendingCommit: row.pending_commit,
          error,
          checkedAt: row.checked_at,
        };
      })
      .sort((a, b) => a.name.localeCompare(b.name, 'en'));
  }
}

function allRefs(db: Queries) {
  return db
    .selectFrom('refs')
    .leftJoin('snapshots', 'snapshots.id', 'refs.snapshot_id')
    .selectAll('refs')
    .select('snapshots.vector_model');
}

function withSource(fixed: Fixed, source: Source, vectorModel: string | null): StoredSnapshot {
  return { ...fixed, source, vectorModel: vectorModel ?? undefined };
}

function toFixed(row: Selectable<Tables['snapshots']>): Fixed {
  return {
    id: row.id,
    ref: row.ref,
    commit: row.commit,
    recipe: row.recipe,
    resolverVersion: row.resolver_version,
    fileIds: JSON.parse(row.file_ids) as IdRanges,
    linkIds: JSON.parse(row.link_ids) as IdRanges,
    stats: JSON.parse(row.stats) as SnapshotStats,
    warnings: JSON.parse(row.warnings) as string[],
    publishedAt: row.published_at,
  };
}
