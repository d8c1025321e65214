import { required } from '@portolan/core';
import { withoutOtherBuilds } from './builds.js';
import { isDocument, isSidelined } from './file-roles.js';
import { closest, fitAnywhere, possibleOwnNames } from './names.js';
import type { TargetScope } from './scope.js';
import { symbolTarget, type SymbolTarget } from './target.js';

const MAX_NAMESAKES = 5000;

/** Every id that a name without a path fits best: definitions in code first, then tests, examples and locals. */
export async function findSymbols(scope: TargetScope, typed: string): Promise<SymbolTarget[]> {
  const snapshots = scope.sources.map(({ snapshot }) => snapshot);
  const lookups = possibleOwnNames(typed).map((name) =>
    scope.reader.symbols(snapshots, { name, limit: MAX_NAMESAKES }),
  );
  const matches = (await Promise.all(lookups)).flat().map((match) => {
    const { path, id } = match.file;
    const holder = scope.sources.find(({ manifest }) => manifest.files.get(path)?.id === id);
    return { ...match, snapshot: required(holder, `snapshot of ${path}`).snapshot };
  });
  const best = closest(matches, ({ symbol, file, snapshot }) =>
    fitAnywhere(symbol, typed, {
      location: `${snapshot.source.name}/${file.path}`,
      isDocument: isDocument(file),
    }),
  );
  const byId = new Map(best.map((match) => [`${match.file.id}#${match.symbol.qualifiedName}`, match]));
  const targets = [...byId.values()]
    .filter(({ file, outline, symbol }) => {
      // A constructor is reached through the class whose name it shares.
      const owner = outline.symbols[symbol.parent ?? -1];
      return !(symbol.kind === 'constructor' && owner && byId.has(`${file.id}#${owner.qualifiedName}`));
    })
    .map((match) => symbolTarget(match, match.symbol.qualifiedName));
  return withoutOtherBuilds(targets).sort((a, b) => remoteness(a) - remoteness(b));
}

/** How unlikely a bare name is to mean this definition. */
export function remoteness({ snapshot, file, outline, symbol }: SymbolTarget): number {
  if (isDocument(file)) return symbol.kind === 'property' ? 3 : 2;
  const owner = outline.symbols[symbol.parent ?? -1]?.kind;
  return isSidelined(snapshot, file.path) || owner === 'function' || owner === 'method' ? 1 : 0;
}
