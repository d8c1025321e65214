import type { Outline, SymbolFact, SymbolKind, TextFile } from '@portolan/core';
import { saturation } from './bm25.js';
import { chunkParts, withoutExtension } from './chunk-parts.js';
import { definitionKey, keysIn, wordKeys } from './term-keys.js';
import { addPosting, countOf, Field, fieldsOf, MAX_IMPACT, packTerms } from './term-table.js';

/** Lengths are judged against a constant, so a file's impacts depend on nothing but the file. */
const TYPICAL_FILE_WORDS = 1000;
const TYPE_KINDS = new Set<SymbolKind>(['class', 'interface', 'struct', 'enum', 'trait', 'type']);

/** Tokenises one file for the text index. Raise `EXTRACTOR_VERSION` when the same file would give other terms. */
export function textChunks(path: string, text: string, outline: Outline): TextFile['chunks'] {
  const terms = new Map<number, number[]>();
  const postingsOf = (key: number): number[] => {
    let postings = terms.get(key);
    if (!postings) terms.set(key, (postings = []));
    return postings;
  };
  const add = (source: string, chunk: number, fields: number, count: 0 | 1 = 0): number => {
    const words = wordKeys.scan(source);
    for (const keys of words) for (const key of keys) addPosting(postingsOf(key), chunk, fields, count);
    return words.length;
  };

  const lengths = chunkParts(text, outline).map(({ body, defined, containers }, chunk) => {
    // Some languages keep tests in a module beside the code, where the path cannot show them.
    const test = [...containers, ...defined].some(isTestModule) ? Field.test : 0;
    for (const symbol of defined) {
      const fields = TYPE_KINDS.has(symbol.kind) ? Field.name | Field.typeName : Field.name;
      add(symbol.name, chunk, fields);
      addPosting(postingsOf(definitionKey(symbol.name)), chunk, fields | test, 1);
      if (symbol.doc) add(symbol.doc.slice(0, 300), chunk, Field.doc);
    }
    for (const symbol of containers) add(symbol.name, chunk, Field.container);
    if (chunk === 0 && outline.doc) add(outline.doc.slice(0, 300), chunk, Field.doc);
    return add(body, chunk, test, 1);
  });

  const pathKeys = new Set(keysIn(withoutExtension(path)));
  const nameKeys = new Set(keysIn(withoutExtension(path.slice(path.lastIndexOf('/') + 1))));
  for (const key of pathKeys) postingsOf(key);
  const relativeLength = lengths.reduce((sum, length) => sum + length, 0) / TYPICAL_FILE_WORDS;

  return packTerms(lengths, terms, (key, postings) => {
    let count = 0;
    let fields = 0;
    for (const posting of postings) {
      count += countOf(posting);
      fields |= fieldsOf(posting);
    }
    const inPath = nameKeys.has(key) ? 0.3 : pathKeys.has(key) ? 0.15 : 0;
    const share = 0.5 * saturation(count, relativeLength, 0.5) + (fields & Field.name ? 0.2 : 0) + inPath;
    return Math.max(1, Math.round(share * MAX_IMPACT));
  });
}

function isTestModule({ kind, name }: SymbolFact): boolean {
  return kind === 'module' && /^tests?$/i.test(name);
}
