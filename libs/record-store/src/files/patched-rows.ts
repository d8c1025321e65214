import { firstNotBefore, inRanges, subtractRanges, type IdRanges } from '@portolan/core';
import { LRUCache } from 'lru-cache';

/** Up to this many rows are read by their keys; for more, it is cheaper to read all of the source's. */
export const FEW_ROWS = 500;

interface Options<Row> {
  maxSize: number;
  sizeOf: (row: Row) => number;
  compare: (a: Row, b: Row) => number;
  load: (sourceId: number, ids: IdRanges) => Promise<Row[]>;
}

interface Answer<Row> {
  ids: IdRanges;
  rows: readonly Row[];
  size: number;
}

/** Rows that never change, by sets of ids. Each source's last answer is kept, so the next loads only what is new. */
export class PatchedRows<Row extends { id: number }> {
  private readonly last: LRUCache<number, Answer<Row>>;

  constructor(private readonly options: Options<Row>) {
    const { maxSize } = options;
    // A source that is too large pushes out all others, rather than be loaded whole for every change.
    this.last = new LRUCache({ maxSize, sizeCalculation: ({ size }) => Math.min(maxSize, size + 1) });
  }

  async of(sourceId: number, ids: IdRanges): Promise<readonly Row[]> {
    const { load, sizeOf, compare } = this.options;
    const known = this.last.get(sourceId) ?? { ids: [], rows: [], size: 0 };
    const [missing, gone] = [subtractRanges(ids, known.ids), subtractRanges(known.ids, ids)];
    if (missing.length + gone.length === 0) return known.rows;
    const added = missing.length === 0 ? [] : (await load(sourceId, missing)).sort(compare);

    let size = added.reduce((sum, row) => sum + sizeOf(row), known.size);
    const kept: Row[] = [];
    for (const row of known.rows)
      if (inRanges(gone, row.id)) size -= sizeOf(row);
      else kept.push(row);
    const rows = merged(kept, added, compare);
    this.last.set(sourceId, { ids, rows, size });
    return rows;
  }
}

/** Compares little when `few` is short. */
function merged<Row>(many: Row[], few: Row[], compare: (a: Row, b: Row) => number): Row[] {
  const rows: Row[] = [];
  let next = 0;
  for (const row of few) {
    const place = firstNotBefore(many, (other) => compare(other, row) <= 0);
    while (next < place) rows.push(many[next++] as Row);
    rows.push(row);
  }
  return rows.concat(many.slice(next));
}
