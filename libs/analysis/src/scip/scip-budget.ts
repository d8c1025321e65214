import { LARGER_HEAP, PortolanError, shareOfHeap } from '@portolan/core';

/** An upload is held together with the commit's earlier index, and the JSON of both. */
const SHARE_OF_HEAP = 1 / 3;
/** Keeps that JSON within the longest string. */
const MAX_BYTES = 2 ** 30;
const BYTES_PER_ITEM = 128;
const ITEMS_PER_DOCUMENT = 4;

interface Sized {
  path: string;
  symbols: readonly string[];
  occurrences: readonly unknown[];
  implementations: readonly unknown[];
}

/** Estimates the memory that an index takes, and refuses one that would exhaust the heap. */
export class ScipBudget {
  private readonly limit = Math.min(MAX_BYTES, shareOfHeap(SHARE_OF_HEAP));
  private spent = 0;

  /** For occurrences, relationships or symbols, and the characters of their text. */
  spend(items: number, chars = 0): void {
    this.spent += items * BYTES_PER_ITEM + 2 * chars;
    if (this.spent <= this.limit) return;
    const remedy = this.limit < MAX_BYTES ? LARGER_HEAP : 'Index fewer folders.';
    throw new PortolanError(
      'too_large',
      `The SCIP index of this commit would take over ${Math.floor(this.limit / 2 ** 20)} MiB of memory. ${remedy}`,
    );
  }

  spendOnPath(path: string): void {
    this.spend(ITEMS_PER_DOCUMENT, path.length);
  }

  spendOn({ path, symbols, occurrences, implementations }: Sized): void {
    this.spendOnPath(path);
    this.spend(occurrences.length + implementations.length);
    for (const symbol of symbols) this.spend(1, symbol.length);
  }
}
