import { withoutExtension } from '../terms/chunk-parts.js';
import { stemOf } from '../terms/term-keys.js';
import { partsIn } from '../terms/words.js';
import { perPath } from './per-path.js';
import type { WeightedTerm } from './text-signals.js';

/** These stand for their folder. */
const FOLDER_FILES = /^(index|mod|__init__|init)$/i;

export interface PathSignals {
  /** How much of the query the file's name holds. */
  fileName: number;
  /** How much of the file's name the query holds. */
  fileNameFit: number;
  folder: number;
}

interface PathWord {
  text: string;
  stem: string;
}

const pathWords = perPath((path) => {
  const folders = withoutExtension(path).split('/');
  let name = folders.pop() ?? '';
  if (FOLDER_FILES.test(name)) name = folders.pop() ?? name;
  const words = (text: string) => partsIn(text).map((part) => ({ text: part, stem: stemOf(part) }));
  const nameWords = words(name);
  const whole = nameWords.map((word) => word.text).join('');
  return { name: nameWords, whole: stemOf(whole), folders: words(folders.slice(-2).join(' ')) };
});

export function pathScorer(terms: readonly WeightedTerm[]): (path: string) => PathSignals {
  const asked = terms
    .filter((term) => term.role !== 'definition')
    .map((term) => ({ ...term, stem: stemOf(term.text) }));
  const words = asked.filter((term) => term.role === 'word');
  const known = new Map<string, number[]>();
  const likenesses = (word: PathWord): number[] => {
    let row = known.get(word.text);
    if (!row) known.set(word.text, (row = words.map((term) => likeness(word, term))));
    return row;
  };
  const shareIn = (rows: number[][]) =>
    words.reduce(
      (sum, term, at) => sum + term.share * rows.reduce((best, row) => Math.max(best, row[at] ?? 0), 0),
      0,
    );

  return (path) => {
    const { name, whole, folders } = pathWords(path);
    const rows = name.map(likenesses);
    const fit = rows.reduce((sum, row) => sum + Math.max(0, ...row), 0) / Math.max(1, rows.length);
    return {
      fileName: shareIn(rows),
      fileNameFit: asked.some((term) => term.stem === whole) ? 1 : fit ** 2,
      folder: shareIn(folders.map(likenesses)),
    };
  };
}

/** Names shorten words and run them together, so more than equality counts. */
function likeness(a: PathWord, b: PathWord): number {
  if (a.stem === b.stem) return 1;
  const [short, long] = a.stem.length <= b.stem.length ? [a, b] : [b, a];
  if (short.stem.length < 3) return 0;
  if (long.text.startsWith(short.stem)) return 0.7;
  if (short.stem.length > 3 && long.text.includes(short.stem)) return 0.6;
  return isContraction(short.text, long.text) ? 0.6 : 0;
}

/** A word with its vowels, and perhaps more, left out. */
function isContraction(short: string, long: string): boolean {
  if (short[0] !== long[0] || /[aeiou]/.test(short.slice(1))) return false;
  let at = 0;
  for (const letter of long) if (letter === short[at]) at++;
  return at === short.length;
}
