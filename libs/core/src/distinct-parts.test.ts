import { expect, it } from '@jest/globals';
import { DistinctParts } from './distinct-parts.js';

it('gives each part once in each call, also after it has had to forget', () => {
  const parts = new DistinctParts((word) => word.split('_'));
  expect(parts.of('open_file, close_file; open')).toEqual(['open', 'file', 'close']);
  expect(parts.of('file_name open_file more', 3)).toEqual(['file', 'name', 'open']);

  const many = Array.from({ length: 60_000 }, (_, index) => `w${index}`);
  expect(parts.of(`${many.join(' ')} w1_w2`)).toEqual(many);
  expect(parts.of('w59999 w59999_open open')).toEqual(['w59999', 'open']);
});
