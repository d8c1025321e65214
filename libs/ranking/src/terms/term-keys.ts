import { WordScanner } from '@portolan/core';
import { stem } from 'porter2';
import { partsIn, splitWord } from './words.js';

/** Terms are stored as 32-bit hashes (FNV-1a): a query word meets a stranger once in some 40,000 tries. */
export function keyOf(term: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = 0; at < term.length; at++) hash = Math.imul(hash ^ term.charCodeAt(at), 0x01000193);
  return hash;
}

export function stemOf(part: string): string {
  if (part.length <= 3) return part;
  // Code names the doer where a question names the deed, as with `Scanner` and "scanning".
  const asDeed = (word: string) => word.replace(/(?<=\w{4})[eo]rs?$/, 'ing');
  const root = stem(asDeed(part));
  return asDeed(root) === root ? root : stem(asDeed(root));
}

/** The terms of one word: its stemmed parts and the whole, or the characters and pairs of an unspaced run. */
export function termsOfWord(word: string): string[] {
  return splitWord(word).flatMap(({ parts, run }) => {
    if (!parts) return [...Array.from(run), ...pairsOf(run)];
    return parts.length > 1 ? [...parts, parts.join('')].map(stemOf) : parts.map(stemOf);
  });
}

export function pairsOf(run: string): string[] {
  const characters = Array.from(run);
  return characters.slice(1).map((character, at) => `${characters[at] ?? ''}${character}`);
}

export const wordKeys = new WordScanner((word) => termsOfWord(word).map(keyOf));

export function keysIn(text: string): number[] {
  return wordKeys.scan(text).flat();
}

/** The term that only a definition of this name holds, whatever its case and separators. */
export function definitionKey(name: string): number {
  return keyOf(`=${partsIn(name).join('')}`);
}
