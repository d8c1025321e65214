import { compareText } from '@portolan/core';
import type { EncodingGuess } from './guess-encoding.js';

const OPENING = 'The encoding is a guess for ';
const LISTED = 5;

/** One warning for the files, by path, whose code page is in doubt. None if there are none. */
export function encodingWarnings(guesses: ReadonlyMap<string, Required<EncodingGuess>>): string[] {
  const named = [...guesses]
    .sort(([a], [b]) => compareText(a, b))
    .slice(0, LISTED)
    .map(([path, { encoding, rival }]) => `${path} (read as ${encoding}, may be ${rival})`);
  const more = guesses.size > LISTED ? ` and ${guesses.size - LISTED} more` : '';
  return named.length === 0
    ? []
    : [`${OPENING}${named.join(', ')}${more}. Save as UTF-8, or declare the encoding.`];
}

export const isEncodingWarning = (warning: string): boolean => warning.startsWith(OPENING);
