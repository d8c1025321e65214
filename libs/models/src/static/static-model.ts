import { DistinctParts, type EmbeddingModel } from '@portolan/core';
import { createHash } from 'node:crypto';
import { toUnitLength } from '../unit-vector.js';
import type { TokenTable } from './token-table.js';
import { WORDS_VERSION, wordsOf } from './words.js';

/** Each of the cache's two generations holds this many floats: 8 MB. */
const GENERATION_VALUES = 2 ** 21;

export interface StaticModelParts {
  name: string;
  /** The hashes of the weights and of the tokenizer. */
  hashes: string[];
  table: TokenTable;
  tokenize: (word: string) => number[];
}

/** A text's vector is the sum of the tokens of its distinct words, so a repeated name does not drown the rest. */
export function staticModel({ name, hashes, table, tokenize }: StaticModelParts): EmbeddingModel {
  const vectorOf = remember((word) => table.sum(tokenize(word)), GENERATION_VALUES / table.dimension);
  const lowerWords = new DistinctParts((run) => wordsOf(run).map((word) => word.toLowerCase()));
  const embedText = (text: string) => toUnitLength(sumOf(lowerWords.of(text).map(vectorOf), table.dimension));
  const digest = createHash('sha256')
    .update([WORDS_VERSION, ...hashes].join())
    .digest('hex');
  return {
    id: `static-${digest.slice(0, 16)}`,
    name,
    embed: (texts) => Promise.resolve(texts.map(embedText)),
    embedQuery: (text) => Promise.resolve(embedText(text)),
  };
}

/** Two generations bound the cache, and a hit costs one look-up with no bookkeeping. */
function remember(compute: (word: string) => Float32Array, size: number): (word: string) => Float32Array {
  let recent = new Map<string, Float32Array>();
  let older = new Map<string, Float32Array>();
  return (word) => {
    let vector = recent.get(word);
    if (vector) return vector;
    vector = older.get(word) ?? compute(word);
    if (recent.size >= size) [older, recent] = [recent, new Map<string, Float32Array>()];
    recent.set(word, vector);
    return vector;
  };
}

/** Adds four vectors in each pass, which saves most of the loads and stores of the sum. */
function sumOf(vectors: readonly Float32Array[], dimension: number): Float32Array {
  const sum = new Float32Array(dimension);
  let next = 0;
  for (;;) {
    const [a, b, c, d] = [vectors[next], vectors[next + 1], vectors[next + 2], vectors[next + 3]];
    if (!a || !b || !c || !d) break;
    for (let at = 0; at < dimension; at++)
      sum[at] = (sum[at] ?? 0) + (a[at] ?? 0) + (b[at] ?? 0) + (c[at] ?? 0) + (d[at] ?? 0);
    next += 4;
  }
  for (const rest of vectors.slice(next))
    for (let at = 0; at < dimension; at++) sum[at] = (sum[at] ?? 0) + (rest[at] ?? 0);
  return sum;
}
