import type { Chunk, Outline, SymbolFact, SymbolKind } from '@portolan/core';
import { definitionKey } from '@portolan/ranking';
import type { Query, WeightedTerm } from '@portolan/ranking';
import { clip, symbolAt } from '../hit.js';

export interface Sought {
  query: Query;
  terms: readonly WeightedTerm[];
  kind: SymbolKind | undefined;
}

interface Line {
  text: string;
  number: number;
  fit: number;
}

/**
 * Small symbols share a chunk, so this picks the one that was sought. The preview is its signature,
 * then the line that matches best if that shows more of the query.
 */
export function focusOn(
  chunk: Chunk,
  text: string,
  outline: Outline,
  sought: Sought,
): { symbol: SymbolFact | undefined; preview: string } {
  const exact = sought.query.literal ?? sought.query.text;
  const lower = text.toLowerCase();
  const present = sought.terms.filter((term) => term.role !== 'definition' && lower.includes(term.root));
  const fitOf = (line: string) => shareIn(line, present) + (line.includes(exact) ? 2 : 0);
  const lines = text.split('\n').flatMap((line, at) => {
    // Readable text that stands in for the lines has no line numbers of its own.
    const number = chunk.startLine + (chunk.text === undefined ? at : 0);
    return line.trim() === '' ? [] : { text: line, number, fit: fitOf(line) };
  });
  const symbol = symbolFor(chunk, outline, bestOf(lines), sought);
  const signature = symbol && isNamedIn(chunk, symbol) ? symbol.signature.replace(/ \{#[^}]*\}$/, '') : '';
  const line =
    bestOf(
      symbol ? lines.filter(({ number }) => symbol.startLine <= number && number <= symbol.endLine) : lines,
    ) ?? lines[0];
  const shown = line && (signature === '' || line.fit > fitOf(signature) + 0.1) ? line.text : '';
  return { symbol, preview: [clip(signature), clip(shown, shown.indexOf(exact))].filter(Boolean).join('\n') };
}

export function isNamedIn(chunk: Chunk, symbol: SymbolFact): boolean {
  return chunk.startLine <= symbol.nameLine && symbol.nameLine <= chunk.endLine;
}

function symbolFor(
  chunk: Chunk,
  outline: Outline,
  line: Line | undefined,
  { terms, kind, query }: Sought,
): SymbolFact | undefined {
  const allowed = (symbol: SymbolFact) => !kind || symbol.kind === kind;
  const defined = outline.symbols.filter((symbol) => isNamedIn(chunk, symbol) && allowed(symbol));
  const words = terms.filter((term) => term.role !== 'definition');
  const named = bestOf(
    defined.map((symbol) => {
      const share = shareIn(symbol.name, words);
      const key = share > 0 ? definitionKey(symbol.name) : undefined;
      const asked = terms.find((term) => term.key === key)?.weight ?? 0;
      return {
        symbol,
        fit: share + asked + (symbol.name === query.name?.at(-1) ? 2 : 0),
      };
    }),
  );
  if (named && named.fit > 0.6 * (line?.fit ?? 0)) return named.symbol;
  const own = outline.symbols[chunk.symbol ?? -1];
  const holder =
    line && line.fit > 0 && chunk.text === undefined ? symbolAt(outline, line.number, kind) : own;
  if (!kind) return holder;
  return [holder, own, ...defined].find((symbol) => symbol && allowed(symbol));
}

function bestOf<T extends { fit: number }>(items: readonly T[]): T | undefined {
  return items.reduce<T | undefined>((best, item) => (best && best.fit >= item.fit ? best : item), undefined);
}

// Looking for roots costs far less than tokenising, and is exact enough to choose a line.
function shareIn(text: string, terms: readonly WeightedTerm[]): number {
  const lower = text.toLowerCase();
  let share = 0;
  for (const term of terms) if (lower.includes(term.root)) share += term.share;
  return share;
}
