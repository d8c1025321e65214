/** A set of row ids as sorted, disjoint ranges that include both ends. */
export type IdRanges = readonly (readonly [first: number, last: number])[];

export function toRanges(ids: Iterable<number>): IdRanges {
  const ranges: [number, number][] = [];
  for (const id of Float64Array.from(ids).sort()) {
    const previous = ranges.at(-1);
    if (previous && id <= previous[1] + 1) previous[1] = id;
    else ranges.push([id, id]);
  }
  return ranges;
}

export function mergeRanges(sets: readonly IdRanges[]): IdRanges {
  const merged: [number, number][] = [];
  for (const [first, last] of sets.flat().sort((a, b) => a[0] - b[0])) {
    const previous = merged.at(-1);
    if (previous && first <= previous[1] + 1) previous[1] = Math.max(previous[1], last);
    else merged.push([first, last]);
  }
  return merged;
}

/** The ids of the first set that the second lacks. */
export function subtractRanges(ranges: IdRanges, taken: IdRanges): IdRanges {
  const rest: [number, number][] = [];
  let at = 0;
  for (const [first, last] of ranges) {
    let next = first;
    for (let gap = taken[at]; gap && gap[0] <= last; gap = taken[++at]) {
      if (gap[0] > next) rest.push([next, gap[0] - 1]);
      next = Math.max(next, gap[1] + 1);
      // It may reach into the following range too.
      if (gap[1] > last) break;
    }
    if (next <= last) rest.push([next, last]);
  }
  return rest;
}

export function inRanges(ranges: IdRanges, id: number): boolean {
  let low = 0;
  let high = ranges.length - 1;
  while (low <= high) {
    const middle = (low + high) >> 1;
    const range = ranges[middle];
    if (!range || id < range[0]) high = middle - 1;
    else if (id > range[1]) low = middle + 1;
    else return true;
  }
  return false;
}

export function idsIn(ranges: IdRanges): number[] {
  const ids: number[] = [];
  for (const [first, last] of ranges) for (let id = first; id <= last; id++) ids.push(id);
  return ids;
}

export function countIn(ranges: IdRanges): number {
  return ranges.reduce((total, [first, last]) => total + last - first + 1, 0);
}
