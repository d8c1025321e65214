import { required } from '@portolan/core';
import { LRUCache } from 'lru-cache';

/** A size-bounded cache of immutable values that loads all its misses in one call. */
export class ReadThrough<Item, Value extends object | string> {
  private readonly cache: LRUCache<string | number, Value>;

  constructor(
    private readonly options: {
      maxSize: number;
      keyOf: (item: Item) => string | number;
      sizeOf: (value: Value) => number;
      /** Answers in the order of the items. */
      load: (items: Item[]) => Promise<Value[]>;
    },
  ) {
    this.cache = new LRUCache({
      maxSize: options.maxSize,
      sizeCalculation: (value) => Math.max(1, options.sizeOf(value)),
    });
  }

  async getAll(items: readonly Item[]): Promise<Value[]> {
    const { keyOf, load } = this.options;
    const cached = items.map((item) => this.cache.get(keyOf(item)));
    // Several hits in one file ask for it several times.
    const missing = new Map(
      items.filter((_, at) => cached[at] === undefined).map((item) => [keyOf(item), item]),
    );
    if (missing.size === 0) return cached as Value[];
    const values = await load([...missing.values()]);
    const loaded = new Map([...missing.keys()].map((key, at) => [key, required(values[at], 'loaded value')]));
    for (const [key, value] of loaded) this.cache.set(key, value);
    return items.map((item, at) => cached[at] ?? required(loaded.get(keyOf(item)), 'loaded value'));
  }

  async get(item: Item): Promise<Value> {
    return required((await this.getAll([item]))[0], 'loaded value');
  }
}
