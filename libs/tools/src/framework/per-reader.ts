import type { IndexReader } from '@portolan/core';

/** One value for each reader, such as a cache by id: ids mean something only within one record store. */
export function perReader<Value extends object>(create: () => Value): (reader: IndexReader) => Value {
  const values = new WeakMap<IndexReader, Value>();
  return (reader) => {
    const value = values.get(reader) ?? create();
    values.set(reader, value);
    return value;
  };
}
