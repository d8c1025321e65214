import type { PackedTerms, TextMatches } from '@portolan/core';
import type { Query, QueryTerm } from '../query.js';
import { rarity, saturation } from '../terms/bm25.js';
import {
  chunkCount,
  chunkLength,
  chunkOf,
  countOf,
  Field,
  fieldsOf,
  postingsIn,
  wordCount,
} from '../terms/term-table.js';

const TYPICAL_CHUNK_WORDS = 80;
const IN_TESTS = 0.5;
/** In code the rarest word of a question is often only its phrasing, so rarity counts for less than in prose. */
const RARITY_POWER = 0.6;
const SLAB_VALUES = 16_384;

let slab = new Float32Array(0);
let slabUsed = 0;

/** Each is a share of what a perfect match would score. */
export interface TextSignals {
  /** BM25 of the file as one document. */
  file: number;
  /** BM25 of its best chunk. */
  chunk: number;
  /** The most of the query's words that one chunk holds. */
  coverage: number;
  /** The query's words in the names that the file defines. */
  names: number;
  /** The file defines a symbol that the query names. */
  definition: number;
  chunkScores: Float32Array;
}

export interface WeightedTerm extends QueryTerm {
  /** Weight times rarity, as a share of all the query's words. */
  share: number;
  frequency: number;
  /** Rarity as a share of the highest possible. */
  rareness: number;
}

export function weighTerms(query: Query, matches: Omit<TextMatches, 'files'>): WeightedTerm[] {
  const { fileCount, frequencies } = matches;
  const terms = query.terms.map((term, at) => {
    const frequency = frequencies[at] ?? 0;
    // A word in every file of a small source still tells its chunks apart.
    const rare = rarity(Math.max(1, frequency), fileCount + 4);
    return {
      ...term,
      frequency,
      share: term.weight * rare ** RARITY_POWER,
      rareness: rare / rarity(1, fileCount + 4),
    };
  });
  const total = terms.reduce((sum, term) => sum + (term.role === 'word' ? term.share : 0), 0) || 1;
  return terms.map((term) => ({ ...term, share: term.share / total }));
}

export function textSignals(
  table: PackedTerms,
  terms: readonly WeightedTerm[],
  typicalWords: number,
  onlyChunks?: ReadonlySet<number>,
): TextSignals {
  const chunks = chunkCount(table);
  const chunkScores = zeros(chunks);
  const covered = zeros(chunks);
  const defined = zeros(chunks);
  let file = 0;
  let names = 0;

  for (const { key, role, share, weight, rareness, frequency } of terms) {
    const postings = frequency > 0 ? postingsIn(table, key) : undefined;
    if (!postings) continue;
    let count = 0;
    let named = 0;
    for (const posting of postings) {
      const chunk = chunkOf(posting);
      if (onlyChunks && !onlyChunks.has(chunk)) continue;
      const fields = fieldsOf(posting);
      const worth = fields & Field.test ? IN_TESTS : 1;
      if (role === 'definition') {
        defined[chunk] =
          (defined[chunk] ?? 0) + worth * weight * rareness * (fields & Field.typeName ? 1 : 0.6);
        continue;
      }
      count += worth * countOf(posting);
      if (fields & Field.name) named += worth * (fields & Field.typeName ? 2 : 1);
      const boosted =
        countOf(posting) +
        (fields & Field.name ? 3 : 0) +
        (fields & Field.container ? 1 : 0) +
        (fields & Field.doc ? 1 : 0);
      const relativeLength = chunkLength(table, chunk) / TYPICAL_CHUNK_WORDS;
      chunkScores[chunk] =
        (chunkScores[chunk] ?? 0) + worth * share * saturation(boosted, relativeLength, 0.5);
      if (role === 'word') covered[chunk] = (covered[chunk] ?? 0) + worth * share;
    }
    file += share * saturation(count / 2, wordCount(table) / typicalWords);
    names += share * saturation(named, 1);
  }

  const signals = {
    file,
    chunk: highest(chunkScores),
    coverage: highest(covered),
    names,
    definition: highest(defined),
    chunkScores,
  };
  // Within the file, the definition comes before its uses.
  for (let chunk = 0; chunk < chunks; chunk++)
    chunkScores[chunk] = (chunkScores[chunk] ?? 0) + (defined[chunk] ?? 0);
  return signals;
}

/** A piece of a shared buffer: allocating one for each candidate file would cost more than scoring it. */
function zeros(length: number): Float32Array {
  if (slabUsed + length > slab.length)
    [slab, slabUsed] = [new Float32Array(Math.max(SLAB_VALUES, length)), 0];
  return slab.subarray(slabUsed, (slabUsed += length));
}

function highest(values: Float32Array): number {
  let best = 0;
  for (const value of values) if (value > best) best = value;
  return best;
}
