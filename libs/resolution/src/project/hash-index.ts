import type { Key } from '../incremental/keys.js';

/** Finds where a hash stands in many lists. Each run builds its own, so it is made of flat arrays and touches no text. */
export class HashIndex {
  /** For each bucket, and for each item, one more than the number of the bucket's next item. */
  private readonly firsts: Int32Array;
  private readonly nexts: Int32Array;
  private readonly owners: Int32Array;
  private readonly starts: Int32Array;

  constructor(private readonly lists: readonly Int32Array[]) {
    let item = lists.reduce((sum, list) => sum + list.length, 0);
    const firsts = (this.firsts = new Int32Array(2 ** Math.ceil(Math.log2(item / 4 + 1))));
    const nexts = (this.nexts = new Int32Array(item));
    this.owners = new Int32Array(item);
    this.starts = new Int32Array(lists.length);
    // Backwards, so that each bucket ends up in order.
    for (let owner = lists.length - 1; owner >= 0; owner--) {
      const list = lists[owner] ?? nexts;
      this.owners.fill(owner, item - list.length, item);
      for (let at = list.length - 1; at >= 0; at--) {
        const bucket = (list[at] ?? 0) & (firsts.length - 1);
        nexts[item - 1] = firsts[bucket] ?? 0;
        firsts[bucket] = item--;
      }
      this.starts[owner] = item;
    }
  }

  /** In the order of the lists. */
  find(hash: Key): { list: number; at: number }[] {
    const found = [];
    for (let next = this.firsts[hash & (this.firsts.length - 1)]; next; next = this.nexts[next - 1]) {
      const list = this.owners[next - 1] ?? 0;
      const at = next - 1 - (this.starts[list] ?? 0);
      if (this.lists[list]?.[at] === hash) found.push({ list, at });
    }
    return found;
  }
}
