import { expect, it } from '@jest/globals';
import * as fc from 'fast-check';
import { WordScanner } from './word-scanner.js';

it('finds the words that the pattern finds', async () => {
  const scanner = new WordScanner((word) => word);
  const unit = fc.constantFrom('a', 'b', 'Z', '_', '7', ' ', '.', '\n', '\0', '©', 'ª', 'é', '文', '😀');
  await fc.assert(
    fc.property(fc.string({ unit, maxLength: 60 }), (text) => {
      expect(scanner.scan(text)).toEqual(text.match(/[\w\u00aa-\uffff]+/g) ?? []);
    }),
    { seed: 1, numRuns: 500 },
  );
});

it('computes a word once, and stays right when it has had to forget', () => {
  const computed: string[] = [];
  const scanner = new WordScanner((word) => (computed.push(word), word.toUpperCase()));
  expect(scanner.scan('to be, or not to be')).toEqual(['TO', 'BE', 'OR', 'NOT', 'TO', 'BE']);
  expect(computed).toEqual(['to', 'be', 'or', 'not']);

  const many = Array.from({ length: 120_000 }, (_, index) => `w${index % 70_000}`).join(' ');
  expect(scanner.scan(many).join(' ')).toBe(many.toUpperCase());
});
