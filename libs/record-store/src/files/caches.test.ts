import { expect, it } from '@jest/globals';
import { idsIn, toRanges } from '@portolan/core';
import * as fc from 'fast-check';
import { PatchedRows } from './patched-rows.js';
import { ReadThrough } from './read-through.js';

it('gives any set of rows in order, loading only those that the last set lacked', async () => {
  const compare = (a: { id: number }, b: { id: number }) => ((a.id * 7) % 41) - ((b.id * 7) % 41);
  const rowsOf = (ids: number[]) => ids.map((id) => ({ id }));
  const sets = fc.array(fc.uniqueArray(fc.integer({ min: 1, max: 40 })), { minLength: 2 });
  const property = fc.property(sets, async (series) => {
    const loaded: number[] = [];
    const rows = new PatchedRows({
      maxSize: 5,
      sizeOf: () => 1,
      compare,
      load: (_, ids) => {
        loaded.push(...idsIn(ids));
        return Promise.resolve(rowsOf(idsIn(ids)));
      },
    });
    for (const [at, ids] of series.entries()) {
      expect(await rows.of(1, toRanges(ids))).toEqual(rowsOf(ids).sort(compare));
      expect(new Set(loaded.splice(0))).toEqual(new Set(ids).difference(new Set(series[at - 1])));
    }
  });
  await fc.assert(property, { seed: 1 });
});

it('loads an item once, however often one call names it', async () => {
  const loads: string[][] = [];
  const cache = new ReadThrough<string, string>({
    maxSize: 100,
    keyOf: (name) => name,
    sizeOf: () => 1,
    load: (names) => {
      loads.push(names);
      return Promise.resolve(names.map((name) => name.toUpperCase()));
    },
  });
  expect(await cache.getAll(['a', 'b', 'a'])).toEqual(['A', 'B', 'A']);
  expect(await cache.getAll(['c', 'b', 'c'])).toEqual(['C', 'B', 'C']);
  expect(loads).toEqual([['a', 'b'], ['c']]);
});
