import {
  required,
  symbolId,
  type IndexReader,
  type Outline,
  type Snapshot,
  type SymbolFact,
} from '@portolan/core';
import { counterpartOf } from '../read/declarations.js';
import { ownersOf } from '../read/symbol-lines.js';
import { moduleOf } from '../targets/builds.js';
import type { FolderTarget, ResolvedTarget } from '../targets/index.js';
import type { Node } from './relation.js';

/** A target as the graph sees it. */
export interface Subject {
  snapshot: Snapshot;
  id: string;
  path: string;
  /** Absent for a whole file. */
  symbol: SymbolFact | undefined;
  /** What a call to it may point at: a class stands for its constructors too, and they for it. */
  called: Node[];
  /** It and everything defined within it. */
  inside: Node[];
  /** The names that an unresolved call to it would have. */
  names: string[];
}

type CodeTarget = Exclude<ResolvedTarget, FolderTarget>;

/** In a package, other sources call a symbol's declaration and its own code calls the implementation. */
export async function subjectOf(reader: IndexReader, target: CodeTarget): Promise<Subject> {
  const own = subjectInFile(target);
  if (target.kind !== 'symbol' || moduleOf(target.snapshot, target.file.path) === undefined) return own;
  const file = await counterpartOf(target, reader);
  if (!file) return own;
  const outline = required((await reader.outlines([file]))[0], 'outline');
  const overloads = outline.symbols.filter(
    ({ qualifiedName }) => qualifiedName === target.symbol.qualifiedName,
  );
  const twin = subjectInFile({
    ...target,
    file,
    outline,
    overloads,
    symbol: required(overloads[0], 'symbol'),
  });
  return { ...own, called: [...own.called, ...twin.called], inside: [...own.inside, ...twin.inside] };
}

function subjectInFile(resolved: CodeTarget): Subject {
  const target = resolved.kind === 'lines' ? (resolved.enclosing ?? resolved) : resolved;
  const { snapshot, file, outline } = target;
  const nodes = (symbols: readonly SymbolFact[]): Node[] =>
    [...new Set(symbols.map(({ qualifiedName }) => symbolId(file.path, qualifiedName)))].map((id) => ({
      snapshot,
      id,
    }));
  const place = { snapshot, id: target.id, path: file.path };

  if (target.kind !== 'symbol') {
    const symbols = outline.symbols.filter(
      ({ nameLine }) => nameLine >= target.startLine && nameLine <= target.endLine,
    );
    const all = [...(target.kind === 'file' ? [{ snapshot, id: file.path }] : []), ...nodes(symbols)];
    return { ...place, symbol: undefined, called: all, inside: all, names: [] };
  }
  const { symbol, overloads } = target;
  const members = outline.symbols.filter((other) =>
    ownersOf(outline, other).some((owner) => overloads.includes(owner)),
  );
  const called = [symbol, ...constructionOf(outline, symbol)];
  return {
    ...place,
    symbol,
    called: nodes(called),
    inside: nodes([symbol, ...members]),
    names: [...new Set(called.filter(({ kind }) => kind !== 'constructor').map(({ name }) => name))],
  };
}

function constructionOf({ symbols }: Outline, symbol: SymbolFact): SymbolFact[] {
  const owner = symbols[symbol.parent ?? -1];
  if (symbol.kind === 'constructor') return owner ? [owner] : [];
  return symbols.filter((member) => member.kind === 'constructor' && symbols[member.parent ?? -1] === symbol);
}
