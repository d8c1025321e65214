import { KEY_BITS, type Key } from './keys.js';

/** In ascending order, so that keys compare as their texts do. None needs escaping in JSON. */
const DIGITS = Buffer.from('-0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz');
const DIGIT_BITS = 6;
const WIDTH = KEY_BITS / DIGIT_BITS;

/** The stored form of `FileLinks.lookups`: one text of sorted keys of equal width, which is searched as it is. */
export function packLookups(found: Iterable<Key>): string[] {
  const packed = pack(found);
  return packed === '' ? [] : [packed];
}

/** Makes a test of whether stored look-ups include any of some keys. */
export function includesAnyOf(wanted: Iterable<Key>): (lookups: readonly string[]) => boolean {
  const own = pack(wanted);
  const overlaps = (other: string): boolean =>
    own.length <= other.length ? hasAny(other, own) : hasAny(own, other);
  return (lookups) => lookups.some(overlaps);
}

function pack(found: Iterable<Key>): string {
  const sorted = Int32Array.from(found).sort();
  const bytes = Buffer.allocUnsafe(sorted.length * WIDTH);
  let [end, previous] = [0, -1];
  for (const key of sorted) {
    if (key === previous) continue;
    previous = key;
    for (let shift = KEY_BITS - DIGIT_BITS; shift >= 0; shift -= DIGIT_BITS)
      bytes[end++] = DIGITS[(key >> shift) % DIGITS.length] ?? 0;
  }
  return bytes.toString('latin1', 0, end);
}

function hasAny(longer: string, shorter: string): boolean {
  let low = 0;
  for (let at = 0; at < shorter.length; at += WIDTH) {
    for (let high = longer.length / WIDTH; low < high;) {
      const middle = (low + high) >> 1;
      const order = compare(longer, middle * WIDTH, shorter, at);
      if (order === 0) return true;
      if (order < 0) low = middle + 1;
      else high = middle;
    }
  }
  return false;
}

function compare(one: string, oneAt: number, other: string, otherAt: number): number {
  for (let digit = 0; digit < WIDTH; digit++) {
    const order = one.charCodeAt(oneAt + digit) - other.charCodeAt(otherAt + digit);
    if (order !== 0) return order;
  }
  return 0;
}
