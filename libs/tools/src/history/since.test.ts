import { expect, it } from '@jest/globals';
import { parseSince } from './since.js';

const NOW = Date.parse('2025-03-10T12:00:00Z');

it.each([
  ['2024', '2024-01-01T00:00:00Z'],
  ['2024-02-29', '2024-02-29T00:00:00Z'],
  ['2024-05-06 07:08', '2024-05-06T07:08:00Z'],
  ['2024-05-06T07:08:09+02:00', '2024-05-06T05:08:09Z'],
  ['3D', '2025-03-07T12:00:00Z'],
  ['1 week ago', '2025-03-03T12:00:00Z'],
  ['yesterday', '2025-03-09T00:00:00Z'],
])('reads %s as %s', (typed, time) => {
  expect(parseSince(typed, NOW)).toBe(Date.parse(time));
});

it.each(['v1.2', '1.2.3', 'Release/2'])('takes %s for a ref', (ref) => {
  expect(parseSince(ref, NOW)).toEqual({ ref });
});

it.each(['2023-02-29', '2024-13-01', '2024-01-01T25:00', 'very soon', '-3d'])('refuses %s', (typed) => {
  expect(() => parseSince(typed, NOW)).toThrow('since must be a date');
});
