import type { Log, ScoredChunk, VectorFile, VectorIndex, VectorQuery } from '@portolan/core';
import { checkDimension, checkVector, dimensionOf } from '../dimensions.js';
import { matchesNothing } from '../nearest.js';
import { Catalog, type ModelTable } from './catalog.js';
import { Connections, type Client } from './connections.js';
import { copyRows } from './copy-rows.js';
import { HnswBuilder, type HnswTuning } from './hnsw-builder.js';
import { NearestRows } from './nearest-rows.js';

const TUNING: HnswTuning = { exactRows: 10_000, quietMs: 10_000 };

export class PgVectorIndex implements VectorIndex {
  private readonly catalog: Catalog;
  private readonly connections: Connections;
  private readonly builder: HnswBuilder;
  private readonly nearest: NearestRows;

  constructor({ url, namespace, log }: { url: string; namespace: string; log?: Log }, tuning = TUNING) {
    this.catalog = new Catalog(namespace);
    this.connections = new Connections(url);
    this.builder = new HnswBuilder(this.connections, this.catalog, tuning, log);
    this.nearest = new NearestRows(tuning.exactRows);
  }

  async write(model: string, files: readonly VectorFile[]): Promise<void> {
    const dimension = dimensionOf(model, files);
    if (dimension === undefined) return;
    await this.connections.use(async (client) => {
      const table =
        (await this.catalog.table(client, model)) ??
        (await this.catalog.createTable(client, model, dimension));
      checkDimension(model, table.dimension, dimension);
      const missing = await missingFiles(client, table, files);
      if (missing.length === 0) return;
      await copyRows(client, table, missing);
      await this.catalog.noteWrite(client, model);
    });
    this.builder.afterWrite();
  }

  async search(query: VectorQuery): Promise<ScoredChunk[]> {
    if (matchesNothing(query)) return [];
    return this.connections.use(async (client) => {
      const table = await this.catalog.table(client, query.model);
      if (!table) return [];
      checkVector(query.model, table.dimension, query.vector);
      this.builder.afterSearch();
      return this.nearest.of(client, table, query);
    });
  }

  remove(sourceId: number, fileIds: readonly number[]): Promise<void> {
    return this.connections.use(async (client) => {
      for (const { name, exists } of await this.catalog.tables(client))
        if (exists)
          await client.query(`DELETE FROM ${name} WHERE source_id = $1 AND file_id = ANY($2::int8[])`, [
            sourceId,
            fileIds,
          ]);
    });
  }

  keepOnly(model: string): Promise<void> {
    return this.connections.use((client) => this.catalog.keepOnly(client, model));
  }

  epoch(): Promise<string> {
    return this.connections.use((client) => this.catalog.epoch(client));
  }

  clear(): Promise<void> {
    return this.connections.use((client) => this.catalog.clear(client));
  }

  async close(): Promise<void> {
    await this.builder.close();
    await this.connections.close();
  }
}

/** In the order of the key, so that two writers of the same files collide at once and cannot deadlock. */
async function missingFiles(
  client: Client,
  table: ModelTable,
  files: readonly VectorFile[],
): Promise<VectorFile[]> {
  const byKey = new Map(
    files.filter((file) => file.vectors.length > 0).map((file) => [`${file.sourceId}:${file.fileId}`, file]),
  );
  const { rows } = await client.query<{ key: string }>(
    `SELECT source_id || ':' || file_id AS key FROM unnest($1::int8[], $2::int8[]) AS wanted (source_id, file_id),
     LATERAL (SELECT FROM ${table.name} WHERE source_id = wanted.source_id AND file_id = wanted.file_id LIMIT 1) AS stored`,
    [files.map((file) => file.sourceId), files.map((file) => file.fileId)],
  );
  for (const { key } of rows) byKey.delete(key);
  return [...byKey.values()].sort((a, b) => a.sourceId - b.sourceId || a.fileId - b.fileId);
}
