import {
  inRanges,
  required,
  type ScoredChunk,
  type VectorFile,
  type VectorIndex,
  type VectorQuery,
} from '@portolan/core';
import type { Database } from 'better-sqlite3';
import { LRUCache } from 'lru-cache';
import { join } from 'node:path';
import { checkDimension, checkVector, dimensionOf } from '../dimensions.js';
import { matchesNothing, Nearest } from '../nearest.js';
import { BlockScanner, toBlock } from './blocks.js';
import { ProjectionFile } from './projection-file.js';

/** About a million chunks of 256 dimensions. Blocks beyond it are read from the file on each search. */
const CACHE_BYTES = 256 * 2 ** 20;
const BLOCK_OVERHEAD_BYTES = 200;
/** Other blocks are copied in this much at a time, which stays in the processor's cache until it is scored. */
const PASSING_BYTES = 2 ** 17;
const LISTED_BLOCKS = 500_000;
/** Large shelves that are searched again and again stay in a kernel's memory, which spares copying them each time. */
const RESIDENT = { shelves: 4, minBlocks: 300, maxBytes: 64 * 2 ** 20, afterSearches: 3 };

// A shelf holds one source's blocks for one model. Ids are never reused, so a cached block is never stale.
const FORMAT = {
  version: 1,
  schema: `
    CREATE TABLE shelves (
      id INTEGER PRIMARY KEY AUTOINCREMENT,
      model TEXT NOT NULL,
      source_id INTEGER NOT NULL,
      dimension INTEGER NOT NULL,
      revision INTEGER NOT NULL,
      UNIQUE (model, source_id)
    );
    CREATE TABLE blocks (
      id INTEGER PRIMARY KEY AUTOINCREMENT,
      shelf_id INTEGER NOT NULL,
      file_id INTEGER NOT NULL,
      block BLOB NOT NULL,
      UNIQUE (shelf_id, file_id)
    )`,
};

interface Shelf {
  id: number;
  revision: number;
}

interface Listing {
  revision: number;
  /** Oldest first. */
  blocks: { id: number; fileId: number }[];
  /** Since it was listed, or last made resident. */
  searches: number;
}

interface Resident {
  listing: Listing;
  /** Holds the first of the listing's blocks, as many as fit. */
  scanner: BlockScanner;
}

export class SqliteVectorIndex implements VectorIndex {
  private readonly sql: ReturnType<typeof statements>;
  private scanner: BlockScanner | undefined;
  private readonly residents = new LRUCache<number, Resident>({ max: RESIDENT.shelves });
  private readonly blocks: LRUCache<number, Buffer>;
  private readonly listings = new LRUCache<number, Listing>({
    maxSize: LISTED_BLOCKS,
    sizeCalculation: (listing) => listing.blocks.length + 1,
  });

  private constructor(
    private readonly file: ProjectionFile,
    cacheBytes: number,
  ) {
    this.sql = statements(file.db);
    this.blocks = new LRUCache({
      maxSize: cacheBytes,
      sizeCalculation: (block) => block.length + BLOCK_OVERHEAD_BYTES,
    });
  }

  static async open(dataDir: string, cacheBytes = CACHE_BYTES): Promise<SqliteVectorIndex> {
    const file = await ProjectionFile.open(join(dataDir, 'vectors.sqlite'), FORMAT);
    // Blocks are cached above SQLite, so its own cache would only hold them twice.
    file.db.pragma('cache_size = -2000');
    return new SqliteVectorIndex(file, cacheBytes);
  }

  async write(model: string, files: readonly VectorFile[]): Promise<void> {
    const dimension = dimensionOf(model, files);
    if (dimension === undefined) return;
    await this.file.write(() => {
      checkDimension(model, this.sql.dimension.get(model) ?? dimension, dimension);
      for (const [sourceId, ofSource] of Map.groupBy(files, (file) => file.sourceId)) {
        const shelfId = required(this.sql.reviseShelf.get(model, sourceId, dimension), 'shelf');
        for (const { fileId, vectors } of ofSource)
          if (vectors.length > 0) this.sql.addBlock.run(shelfId, fileId, toBlock(vectors, dimension));
      }
    });
  }

  search(query: VectorQuery): Promise<ScoredChunk[]> {
    return this.file.read(() => {
      const dimension = this.sql.dimension.get(query.model);
      if (dimension === undefined || matchesNothing(query)) return [];
      checkVector(query.model, dimension, query.vector);
      const nearest = new Nearest(query.limit);
      if (this.scanner?.dimension !== dimension) this.scanner = new BlockScanner(dimension);
      const { scanner } = this;
      scanner.clear();
      scanner.setQuery(query.vector);
      for (const sourceId of new Set(query.sourceIds)) {
        const shelf = this.sql.shelf.get(query.model, sourceId);
        if (!shelf) continue;
        const listing = this.listing(shelf);
        // More sources than that would only push each other out.
        const resident =
          query.sourceIds.length <= RESIDENT.shelves ? this.resident(shelf, listing, dimension) : undefined;
        resident?.setQuery(query.vector);
        resident?.scan(query.fileIds, nearest);
        for (const { id, fileId } of listing.blocks.slice(resident?.blockCount)) {
          if (inRanges(query.fileIds, fileId)) scanner.add(fileId, this.block(id));
          if (scanner.bytes < PASSING_BYTES) continue;
          scanner.scan(query.fileIds, nearest);
          scanner.clear();
        }
      }
      scanner.scan(query.fileIds, nearest);
      return nearest.best();
    });
  }

  remove(sourceId: number, fileIds: readonly number[]): Promise<void> {
    return this.file.write(() => {
      for (const shelfId of this.sql.reviseSource.all(sourceId)) {
        for (const fileId of fileIds) this.sql.removeBlock.run(shelfId, fileId);
        this.sql.removeEmptyShelf.run({ shelfId });
      }
    });
  }

  keepOnly(model: string): Promise<void> {
    return this.file.write(() => {
      for (const shelfId of this.sql.removeOtherShelves.all(model)) this.sql.removeBlocks.run(shelfId);
    });
  }

  epoch(): Promise<string> {
    return this.file.epoch();
  }

  clear(): Promise<void> {
    return this.file.clear(['blocks', 'shelves']);
  }

  close(): Promise<void> {
    this.blocks.clear();
    return this.file.close();
  }

  /** A removal from the shelf, by any thread, costs a new list of ids; only the new blocks are ever read. */
  private listing({ id, revision }: Shelf): Listing {
    const known = this.listings.get(id);
    if (known?.revision === revision) return known;
    const added = this.sql.blocksAfter.all(id, known?.blocks.at(-1)?.id ?? 0);
    if (known && known.blocks.length + added.length === this.sql.countBlocks.get(id)) {
      for (const block of added) known.blocks.push(block);
      known.revision = revision;
      return known;
    }
    const listing = { revision, blocks: known ? this.sql.blocksAfter.all(id, 0) : added, searches: 0 };
    const kept = new Set(listing.blocks.map((block) => block.id));
    for (const block of known?.blocks ?? []) if (!kept.has(block.id)) this.blocks.delete(block.id);
    this.listings.set(id, listing);
    return listing;
  }

  private resident(shelf: Shelf, listing: Listing, dimension: number): BlockScanner | undefined {
    let resident = this.residents.get(shelf.id);
    if (resident?.listing !== listing) {
      if (listing.blocks.length < RESIDENT.minBlocks || ++listing.searches < RESIDENT.afterSearches)
        return undefined;
      listing.searches = 0;
      resident = { listing, scanner: new BlockScanner(dimension) };
      this.residents.set(shelf.id, resident);
    }
    const { scanner } = resident;
    for (let next; (next = listing.blocks[scanner.blockCount]) && scanner.bytes <= RESIDENT.maxBytes;)
      scanner.add(next.fileId, this.block(next.id));
    return scanner;
  }

  private block(id: number): Buffer {
    let block = this.blocks.get(id);
    if (!block) this.blocks.set(id, (block = required(this.sql.block.get(id), 'block')));
    return block;
  }
}

function statements(db: Database) {
  return {
    dimension: db.prepare<[string], number>('SELECT dimension FROM shelves WHERE model = ? LIMIT 1').pluck(),
    shelf: db.prepare<[string, number], Shelf>(
      'SELECT id, revision FROM shelves WHERE model = ? AND source_id = ?',
    ),
    reviseShelf: db
      .prepare<[string, number, number], number>(
        `INSERT INTO shelves (model, source_id, dimension, revision) VALUES (?, ?, ?, 1)
         ON CONFLICT DO UPDATE SET revision = revision + 1 RETURNING id`,
      )
      .pluck(),
    reviseSource: db
      .prepare<[number], number>(
        'UPDATE shelves SET revision = revision + 1 WHERE source_id = ? RETURNING id',
      )
      .pluck(),
    removeEmptyShelf: db.prepare(
      'DELETE FROM shelves WHERE id = :shelfId AND NOT EXISTS (SELECT 1 FROM blocks WHERE shelf_id = :shelfId)',
    ),
    removeOtherShelves: db
      .prepare<[string], number>('DELETE FROM shelves WHERE model <> ? RETURNING id')
      .pluck(),
    // The pluses keep SQLite on the shelf's index, and off the table with its large rows.
    blocksAfter: db.prepare<[number, number], Listing['blocks'][number]>(
      'SELECT id, file_id AS fileId FROM blocks WHERE shelf_id = ? AND +id > ? ORDER BY +id',
    ),
    countBlocks: db.prepare<[number], number>('SELECT count(*) FROM blocks WHERE shelf_id = ?').pluck(),
    block: db.prepare<[number], Buffer>('SELECT block FROM blocks WHERE id = ?').pluck(),
    addBlock: db.prepare(
      'INSERT INTO blocks (shelf_id, file_id, block) VALUES (?, ?, ?) ON CONFLICT DO NOTHING',
    ),
    removeBlock: db.prepare('DELETE FROM blocks WHERE shelf_id = ? AND file_id = ?'),
    removeBlocks: db.prepare('DELETE FROM blocks WHERE shelf_id = ?'),
  };
}
