import { symbolId } from '@portolan/core';
import type { LineRange, Outline, SymbolFact, SymbolKind } from '@portolan/core';
import type { Signals } from '@portolan/ranking';
import type { ScopedFile } from './scope.js';

const PREVIEW_CHARACTERS = 140;

export interface Hit extends ScopedFile, LineRange {
  /** A target for `read`. */
  id: string;
  symbol: SymbolFact | undefined;
  /** One line or two. */
  preview: string;
  /** Set for a page of a site. */
  url?: string | undefined;
  score?: number;
  signals?: Signals;
}

export interface Found {
  hits: Hit[];
  /** Whether hits follow these. */
  more: boolean;
  /** Why the search ended before it had looked everywhere. */
  stopped?: string;
}

export function hitId(path: string, symbol: SymbolFact | undefined, lines: LineRange): string {
  return symbol ? symbolId(path, symbol.qualifiedName) : `${path}:${lines.startLine}-${lines.endLine}`;
}

/** The innermost symbol that holds the line. */
export function symbolAt(outline: Outline, line: number, kind?: SymbolKind): SymbolFact | undefined {
  return outline.symbols.findLast(
    (symbol) => symbol.startLine <= line && line <= symbol.endLine && (!kind || symbol.kind === kind),
  );
}

/** The index of the chunk that holds the line, or of the last one before it. */
export function chunkAt(outline: Outline, line: number): number {
  let [low, high] = [0, outline.chunks.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((outline.chunks[middle]?.startLine ?? 0) <= line) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Shortens one line, keeping the part around `column`. */
export function clip(line: string, column = 0): string {
  const indent = line.length - line.trimStart().length;
  const text = line.trim();
  if (text.length <= PREVIEW_CHARACTERS) return text;
  const start = column - indent > PREVIEW_CHARACTERS / 2 ? column - indent - 30 : 0;
  const end = start + PREVIEW_CHARACTERS;
  return `${start > 0 ? '…' : ''}${text.slice(start, end).toWellFormed()}${end < text.length ? '…' : ''}`;
}
