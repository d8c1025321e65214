import { expect, it } from '@jest/globals';
import * as fc from 'fast-check';
import { countIn, idsIn, inRanges, mergeRanges, subtractRanges, toRanges } from './id-ranges.js';

it('joins neighbours into one range', () => {
  expect(toRanges([7, 1, 3, 2, 3, 9])).toEqual([
    [1, 3],
    [7, 7],
    [9, 9],
  ]);
});

it('behaves as the set of its ids', async () => {
  const ids = fc.array(fc.integer({ min: 1, max: 60 }));
  await fc.assert(
    fc.property(ids, ids, (left, right) => {
      const ranges = mergeRanges([toRanges(left), toRanges(right)]);
      const expected = new Set([...left, ...right]);
      expect(new Set(idsIn(ranges))).toEqual(expected);
      expect(countIn(ranges)).toBe(expected.size);
      expect(subtractRanges(toRanges(left), toRanges(right))).toEqual(
        toRanges(new Set(left).difference(new Set(right))),
      );
      for (let id = 0; id <= 61; id++) expect(inRanges(ranges, id)).toBe(expected.has(id));
    }),
    { seed: 1 },
  );
});
