import { inRanges, subtractRanges, type IdRanges } from '@portolan/core';
import { LRUCache } from 'lru-cache';

/** Up to this many rows are read by their keys; for more, it is cheaper to read all of the source's. */
export const FEW_ROWS = 500;

interface Options<Row> {
  maxSize: number;
  sizeOf: (row: Row) => number;
  compare: (a: Row, b: Row) => number;
  load: (sourceId: number, ids: IdRanges) => Promise<Row[]>;
}

/** Rows that never change, by sets of ids. Each source's last answer is kept, so the next loads only what is new. */
export class PatchedRows<Row extends { id: number }> {
  private readonly last: LRUCache<number, { ids: IdRanges; rows: readonly Row[] }>;

  constructor(private readonly options: Options<Row>) {
    const { maxSize, sizeOf } = options;
    this.last = new LRUCache({
      maxSize,
      // A source that is too large pushes out all others, rather than be loaded whole for every change.
      sizeCalculation: ({ rows }) =>
        Math.min(
          maxSize,
          rows.reduce((size, row) => size + sizeOf(row), 1),
        ),
    });
  }

  async of(sourceId: number, ids: IdRanges): Promise<readonly Row[]> {
    const known = this.last.get(sourceId) ?? { ids: [], rows: [] };
    const [missing, gone] = [subtractRanges(ids, known.ids), subtractRanges(known.ids, ids)];
    if (missing.length + gone.length === 0) return known.rows;
    const added = missing.length === 0 ? [] : await this.options.load(sourceId, missing);
    const kept = known.rows.filter((row) => !inRanges(gone, row.id));
    const rows = kept.concat(added).sort(this.options.compare);
    this.last.set(sourceId, { ids, rows });
    return rows;
  }
}
