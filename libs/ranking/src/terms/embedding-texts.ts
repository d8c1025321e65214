import { DistinctParts, type Outline } from '@portolan/core';
import { chunkParts, withoutExtension } from './chunk-parts.js';
import { isStopWord } from './stop-words.js';
import { partsIn } from './words.js';

const MAX_WORDS = 160;

const plainWords = new DistinctParts((word) =>
  partsIn(word).filter((part) => !/^(\w|\d+)$/.test(part) && !isStopWord(part)),
);

/**
 * One text for each chunk: its file's name, the names and doc comments around it, then each of its words
 * once. A static model averages words, so repeats and punctuation would only drown the telling ones.
 */
export function embeddingTexts(path: string, text: string, outline: Outline): string[] {
  const fileName = withoutExtension(path.slice(path.lastIndexOf('/') + 1));
  return chunkParts(text, outline).map(({ body, defined, containers }) => {
    const names = [fileName, ...[...containers, ...defined].map((symbol) => symbol.name)].join(' ');
    const docs = [...defined, ...containers].map((symbol) => symbol.doc?.slice(0, 200) ?? '').join(' ');
    const around = [names, docs].map((part) => distinctWords(part, MAX_WORDS / 4));
    return [...around, distinctWords(body, MAX_WORDS)].filter(Boolean).join(' ') || path;
  });
}

/** A query in the form that chunks are embedded in. */
export function embeddingQuery(query: string): string {
  return distinctWords(query, MAX_WORDS) || query;
}

function distinctWords(text: string, limit: number): string {
  return plainWords.of(text, limit).join(' ');
}
