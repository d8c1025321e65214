import { required, symbolId, type FileEntry, type IndexReader, type SymbolFact } from '@portolan/core';
import { bestBuild, isDeclarationFile, moduleOf } from '../targets/builds.js';
import type { TextTarget } from './full-text.js';
import { docSummary } from './symbol-lines.js';

const MAX_NAMESAKES = 200;

export interface Merged {
  target: TextTarget;
  /** For a symbol: what its own lines lack. Empty when they lack nothing. */
  supplement: string;
}

/** Joins a package's declarations with their implementation: types from the one, doc comments from either. */
export async function mergedWithDeclarations(target: TextTarget, reader: IndexReader): Promise<Merged> {
  const { snapshot, file, outline } = target;
  const module = moduleOf(snapshot, file.path);
  // TypeScript source has both already.
  if (module === undefined || (/\.[cm]?tsx?$/.test(file.path) && !isDeclarationFile(file.path)))
    return { target, supplement: '' };
  const isDeclaration = isDeclarationFile(file.path);
  const counterpart = await counterpartOf(target, reader);
  if (!counterpart) return { target, supplement: '' };

  const other = required((await reader.outlines([counterpart]))[0], 'outline');
  const twins = Map.groupBy(other.symbols, (symbol) => symbol.qualifiedName);
  const merged = new Map(
    outline.symbols.map((symbol): [SymbolFact, SymbolFact] => {
      const same = twins.get(symbol.qualifiedName) ?? [];
      // A comment of nothing but tags explains nothing.
      const doc = [symbol, ...same].find((it) => docSummary(it.doc))?.doc ?? symbol.doc;
      const deprecated = symbol.deprecated ?? same.find((twin) => twin.deprecated !== undefined)?.deprecated;
      const signature = (!isDeclaration && same.length === 1 && same[0]?.signature) || symbol.signature;
      return [symbol, { ...symbol, doc, deprecated, signature }];
    }),
  );
  const mergedOutline = { ...outline, doc: outline.doc ?? other.doc, symbols: [...merged.values()] };
  if (target.kind !== 'symbol') return { target: { ...target, outline: mergedOutline }, supplement: '' };

  const mergedOf = (symbol: SymbolFact) => merged.get(symbol) ?? symbol;
  const symbol = mergedOf(target.symbol);
  const same = twins.get(symbol.qualifiedName) ?? [];
  const lines = [
    `${isDeclaration ? 'implemented' : 'declared'} in ${symbolId(counterpart.path, symbol.qualifiedName)}`,
    ...(isDeclaration ? [] : same.map((twin) => twin.signature)),
    ...(symbol.doc && symbol.doc !== target.symbol.doc ? [symbol.doc] : []),
  ];
  return {
    target: { ...target, outline: mergedOutline, symbol, overloads: target.overloads.map(mergedOf) },
    supplement: same.length === 0 ? '' : lines.join('\n'),
  };
}

/** The implementation of a package's declaration file, or the reverse. */
export async function counterpartOf(target: TextTarget, reader: IndexReader): Promise<FileEntry | undefined> {
  const { snapshot, file } = target;
  const moduleAt = ({ path }: FileEntry) => moduleOf(snapshot, path);
  const isOtherKind = (other: FileEntry) =>
    moduleAt(other) !== undefined && isDeclarationFile(other.path) !== isDeclarationFile(file.path);
  const files =
    target.kind === 'symbol'
      ? (await reader.symbols([snapshot], { name: target.symbol.name, limit: MAX_NAMESAKES }))
          .filter(({ symbol }) => symbol.qualifiedName === target.symbol.qualifiedName)
          .map((match) => match.file)
      : [...(await reader.manifest(snapshot)).files.values()];
  const [others, own] = [
    files.filter(isOtherKind),
    files.filter((other) => !isOtherKind(other) && moduleAt(other)),
  ];
  // One file may declare a whole package. A name then pairs off only if each side has it once.
  const isOnlyPair =
    target.kind === 'symbol' && [others, own].every((side) => new Set(side.map(moduleAt)).size === 1);
  return bestBuild(
    others.filter((other) => isOnlyPair || moduleAt(other) === moduleAt(file)),
    ({ path }) => path,
  )[0];
}
