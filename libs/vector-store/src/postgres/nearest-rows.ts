import type { ScoredChunk, VectorQuery } from '@portolan/core';
import { LRUCache } from 'lru-cache';
import type { QueryResult } from 'pg';
import { bestFirst } from '../nearest.js';
import type { ModelTable } from './catalog.js';
import type { Client } from './connections.js';

const MIN_EF_SEARCH = 200;
const MAX_EF_SEARCH = 1_000;

/**
 * Finds a query's nearest chunks. HNSW applies a filter after it has found neighbours, so it loses those of a
 * small scope. One of up to `exactRows` rows is scanned through the primary key instead, which is quicker too.
 */
export class NearestRows {
  /** By table and scope. A published snapshot's rows do not change in number. */
  private readonly largeScopes = new LRUCache<string, boolean>({
    maxSize: 2_000_000,
    sizeCalculation: (_, key) => key.length + 100,
    ttl: 60_000,
  });

  constructor(private readonly exactRows: number) {}

  async of(client: Client, table: ModelTable, query: VectorQuery): Promise<ScoredChunk[]> {
    const scope = scopeOf(query);
    // Vectors have unit length, so the inner product is the cosine; unlike the cosine, it is defined for zeros.
    const distance = `embedding <#> '[${Array.from(query.vector, (value) => value.toFixed(6)).join()}]'::halfvec`;
    const select = (condition: string, order: string) =>
      `SELECT file_id::float8 AS "fileId", chunk, ${distance} AS distance FROM ${table.name}
       WHERE ${condition} ORDER BY ${order} LIMIT ${whole(query.limit)}`;
    // The HNSW index holds only rows that are not queued, so the planner cannot use it for these scans.
    const scan = (condition: string) => select(condition, 'distance, file_id, chunk');

    if (
      table.hnsw === 'ready' &&
      query.limit <= MAX_EF_SEARCH &&
      (await this.isLarge(client, table, scope))
    ) {
      const [indexed = [], queued = []] = await together(client, query, [
        select(`NOT queued AND ${scope}`, 'distance'),
        scan(`queued AND ${scope}`),
      ]);
      // An iterative scan gives up after `hnsw.max_scan_tuples` rows, when the scope lies far from the query.
      if (indexed.length >= query.limit) return [...indexed, ...queued].sort(bestFirst).slice(0, query.limit);
    }
    return (await together(client, query, [scan(scope)])).flat();
  }

  private async isLarge(client: Client, { name }: ModelTable, scope: string): Promise<boolean> {
    const beyond = `SELECT FROM ${name} WHERE ${scope} ORDER BY source_id, file_id OFFSET ${this.exactRows} LIMIT 1`;
    let isLarge = this.largeScopes.get(beyond);
    if (isLarge === undefined) {
      const found = (await several(client, [...ON_INDEXES, beyond])).at(-1);
      this.largeScopes.set(beyond, (isLarge = found?.rowCount === 1));
    }
    return isLarge;
  }
}

/** Statistics lag behind a load, so the planner is held to the indexes, whose cost follows the scope. */
const ON_INDEXES = ['SET LOCAL enable_seqscan = off', 'SET LOCAL enable_sort = off', 'SET LOCAL jit = off'];

/** The rows of each select, from one snapshot: else a row that leaves the queue between two would be missed. */
async function together(client: Client, { limit }: VectorQuery, selects: string[]): Promise<ScoredChunk[][]> {
  const results = await several(client, [
    'SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY',
    ...ON_INDEXES,
    `SET LOCAL hnsw.ef_search = ${Math.min(Math.max(4 * whole(limit), MIN_EF_SEARCH), MAX_EF_SEARCH)}`,
    'SET LOCAL hnsw.iterative_scan = relaxed_order',
    ...selects,
  ]);
  return results
    .slice(-selects.length)
    .map(({ rows }) => rows.map(({ fileId, chunk, distance }) => ({ fileId, chunk, score: -distance })));
}

type Result = QueryResult<{ fileId: number; chunk: number; distance: number }>;

/** One transaction in one round trip. Such a request takes no parameters, so only numbers are written into it. */
async function several(client: Client, statements: string[]): Promise<Result[]> {
  return (await client.query(statements.join(';\n'))) as unknown as Result[];
}

function scopeOf({ sourceIds, fileIds }: VectorQuery): string {
  const ranges = fileIds.map(([first, last]) => `[${whole(first)},${whole(last)}]`).join();
  // A B-tree cannot search by a multirange, but it can by its bounds.
  return `source_id = ANY('{${sourceIds.map(whole).join()}}'::int8[]) AND file_id <@ '{${ranges}}'::int8multirange
    AND file_id BETWEEN ${whole(fileIds[0]?.[0] ?? 0)} AND ${whole(fileIds.at(-1)?.[1] ?? 0)}`;
}

const whole = (value: number): number => Math.trunc(value);
