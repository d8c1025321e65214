import type { FileEntry, Outline, SymbolFact } from '@portolan/core';
import { sidelines } from '@portolan/ranking';
import type { ToolContext } from '../framework/context.js';
import { rolePath } from '../targets/file-roles.js';
import { matchesName } from './name-glob.js';
import { clip, hitId, type Found } from './hit.js';
import { compareFiles, locate, touchesListing, type Scope, type ScopedFile } from './scope.js';

const MAX_MATCHES = 5000;
const SEPARATOR = /\.|::|#|\\|->|\//;
const MINOR_KINDS = new Set(['variable', 'property', 'constructor', 'section']);

export interface FoundSymbol extends ScopedFile {
  outline: Outline;
  symbol: SymbolFact;
}

/** Symbols by name or glob. A plain name that nothing has is looked for inside longer names. */
export async function searchSymbols(
  context: ToolContext,
  scope: Scope,
  query: string,
  count: number,
): Promise<Found> {
  const pattern = query.trim().replace(/\(\)?$/, '');
  let { symbols, complete } = await symbolsMatching(context, scope, pattern);
  if (symbols.length === 0 && !/[*?]/.test(pattern)) {
    ({ symbols, complete } = await symbolsMatching(context, scope, `*${pattern}*`));
    if (symbols.length > 0) context.warn(`No symbol is named ${pattern}; these names contain it.`);
  }

  const sideline = sidelines();
  const written = pattern.split(SEPARATOR).at(-1);
  const distance = ({ snapshot, symbol, file }: FoundSymbol) =>
    (scope.dependencies.has(snapshot) ? 8 : 0) +
    4 * sideline(rolePath(snapshot, file.path)) +
    (symbol.name === written ? 0 : 2) +
    (isMinor(symbol) ? 1 : 0);
  const ordered = symbols
    .map((found) => ({ ...found, distance: distance(found) }))
    .sort((a, b) => a.distance - b.distance || compareFiles(a, b) || a.symbol.startLine - b.symbol.startLine);
  const hits = ordered.slice(0, count).map(({ snapshot, file, symbol }) => ({
    snapshot,
    file,
    symbol,
    id: hitId(file.path, symbol, symbol),
    startLine: symbol.startLine,
    endLine: symbol.endLine,
    preview: clip(symbol.signature || symbol.name),
  }));
  const stopped = `only the first ${MAX_MATCHES} symbols were considered; narrow the name or add a filter`;
  return { hits, more: ordered.length > count, ...(complete ? {} : { stopped }) };
}

/** A qualified pattern matches the end of a qualified name, whichever separators it is written with. */
export async function symbolsMatching(
  context: ToolContext,
  scope: Scope,
  pattern: string,
  limit = MAX_MATCHES,
): Promise<{ symbols: FoundSymbol[]; complete: boolean }> {
  const parts = pattern.split(SEPARATOR).filter(Boolean);
  const isGlob = /[*?]/.test(pattern);
  const fits = (path: string, symbol: SymbolFact): boolean => {
    if (scope.kind && symbol.kind !== scope.kind) return false;
    if (matchesName(pattern, symbol.name)) return true;
    if (parts.length < 2 || !matchesName(parts.at(-1) ?? '', symbol.name)) return false;
    if (!isGlob) return liesWithin(parts.slice(0, -1), path, symbol);
    const own = symbol.qualifiedName.split(SEPARATOR).slice(-parts.length);
    return own.length === parts.length && own.every((name, at) => matchesName(parts[at] ?? '', name));
  };

  const { files, complete } = await filesToCheck(context, scope, pattern, parts, limit);
  const outlines = await context.reader.outlines(files);
  const symbols = files.flatMap((file, at) => {
    const [scoped, outline] = [locate(scope, file), outlines[at]];
    return scoped && outline
      ? outline.symbols
          .filter((symbol) => fits(file.path, symbol) && touchesListing(scope, file, symbol))
          .map((symbol) => ({ ...scoped, outline, symbol }))
      : [];
  });
  return { symbols, complete };
}

/** A qualifier may be a class, a namespace, or a module that only the path shows. */
export function liesWithin(qualifiers: readonly string[], path: string, symbol: SymbolFact): boolean {
  const owners = symbol.qualifiedName.toLowerCase().split(SEPARATOR).slice(0, -1);
  const modules = path.toLowerCase().split(/[/.]/).slice(0, -1);
  return qualifiers.every((written, at) => {
    const qualifier = written.toLowerCase();
    // A member's nearest qualifier is its owner: `Mail.send` is not `Box.send` in mail.py.
    const isOwner =
      at === qualifiers.length - 1 && ['method', 'property'].includes(symbol.kind) && owners.length > 0;
    return owners.includes(qualifier) || (!isOwner && modules.includes(qualifier));
  });
}

/** Seldom what a bare name asks for. */
export function isMinor(symbol: SymbolFact): boolean {
  return MINOR_KINDS.has(symbol.kind);
}

async function filesToCheck(
  context: ToolContext,
  scope: Scope,
  pattern: string,
  parts: string[],
  limit: number,
): Promise<{ files: FileEntry[]; complete: boolean }> {
  if (scope.filtered) return { files: scope.filtered.map(({ file }) => file), complete: true };
  const narrowest = parts.findLast((part) => /[^*?]/.test(part)) ?? pattern;
  const lists = await Promise.all(
    [...new Set([pattern, narrowest])].map((name) =>
      context.reader.symbols(scope.snapshots, { name, glob: /[*?]/.test(name), limit }),
    ),
  );
  const files = new Map(lists.flat().map(({ file }) => [file.id, file]));
  return { files: [...files.values()], complete: lists.every((list) => list.length < limit) };
}
