import { compareText } from '@portolan/core';
import { incompatibility, mustBeImplemented } from './compatibility.js';
import type { ApiEntry, PublicApi } from './public-api.js';
import { implementsTrait, isSupplied, rustRequirement } from './rust-api.js';
import type { SymbolChange } from './symbol-changes.js';

export interface BreakingChange {
  change: 'removed' | 'hidden' | 'moved' | 'signature' | 'requirement' | 'route';
  /** The symbol's id before the change; a new requirement has only its new one. */
  id: string;
  /** The public name or route that no longer works as it did. */
  name: string;
  reason: string;
  path: string;
  line: number;
  before?: string;
  after?: string;
}

export interface ApiComparison {
  before: PublicApi;
  after: PublicApi;
  changes: readonly SymbolChange[];
  /** Whether a symbol that moved can still be imported from where it was. */
  isForwarded: (move: SymbolChange, name: string) => boolean;
  /** Names that other packages are known to use, so that no other way to the symbol makes up for their loss. */
  inUse?: ReadonlySet<string>;
}

/** Each symbol once, under its shortest name. What is lost along with its type is not listed apart. */
export function breakingChanges({
  before,
  after,
  changes,
  isForwarded,
  inUse,
}: ApiComparison): BreakingChange[] {
  const fates = new Map(changes.map((change) => [(change.before ?? change.definition).id, change]));
  const entriesNow = new Map([...after.values()].map((entry) => [entry.id, entry]));
  const found = new Map<string, BreakingChange>();
  const lost = new Set<string>();
  const kept = new Set<string>();
  const compared = new Set<string>();

  const named = new Set(
    [...before].filter(([name]) => !isThroughValue(name, before)).map(([, { id }]) => id),
  );
  const byLength = [...before].sort(([a], [b]) => a.length - b.length || compareText(a, b));
  // `module.exports = new App()` offers each member of the default export under its own name too.
  const isLostWithDefault = (name: string, { id }: ApiEntry) => {
    const owner = name.replace(/#.*/, '#default');
    return (
      before.get(name.replace('#', '#default.'))?.id === id &&
      before.has(owner) &&
      !after.has(owner) &&
      before.get(name)?.owner !== undefined
    );
  };

  for (const [name, old] of byLength) {
    const fate = fates.get(old.id);
    // Python makes every module importable, but a name that the package offers itself is the public one.
    const isOffered =
      fate?.change === 'moved' &&
      ((old.family === 'python' && kept.has(old.id) && !inUse?.has(name)) || isForwarded(fate, name));
    const now = after.get(name) ?? (isOffered ? entriesNow.get(fate.definition.id) : undefined);
    if (now) kept.add(old.id);
    else lost.add(name);
    if (found.has(old.id) || lost.has(ownerName(name)) || isLostWithDefault(name, old)) continue;
    // The type is a better name for a member than a value of that type is.
    if (isThroughValue(name, before) && named.has(old.id)) continue;
    if (now ? implementsTrait(old) : isSupplied(old, after.get(ownerName(name))?.overloads[0])) continue;
    // A package may offer one symbol under hundreds of names.
    const pair = `${old.id}\n${now?.id ?? ''}`;
    if (now && compared.has(pair)) continue;
    compared.add(pair);
    const reason = now && incompatibility(old, now);
    const entry = { id: old.id, name, ...placeOf(now ?? old), before: old.overloads[0]?.signature };
    if (!now) found.set(old.id, { ...entry, ...lossOf(fate) });
    else if (reason !== undefined)
      found.set(old.id, { ...entry, change: 'signature', reason, after: now.overloads[0]?.signature });
  }

  for (const [name, now] of after) {
    const [symbol] = now.overloads;
    if (!symbol || before.has(name) || !before.has(ownerName(name)) || found.has(now.id)) continue;
    const fate = fates.get(now.id);
    const reason = fate?.change === 'added' ? requirementOf(now, fate.definition.body) : undefined;
    if (reason !== undefined)
      found.set(now.id, {
        change: 'requirement',
        id: now.id,
        name,
        reason,
        ...placeOf(now),
        after: symbol.signature,
      });
  }
  return [...found.values()].sort((a, b) => compareText(a.path, b.path) || a.line - b.line);
}

function requirementOf(entry: ApiEntry, body: readonly string[]): string | undefined {
  const { overloads, owner, family } = entry;
  if (family === 'rust') return rustRequirement(entry, body);
  const [symbol] = overloads;
  if (!symbol) return undefined;
  if (owner?.kind === 'interface' && mustBeImplemented(symbol, family))
    return 'implementations must add this method';
  // A class that inherits nothing had a constructor without parameters.
  if (symbol.kind !== 'constructor' || /\bextends\b|[(:]/.test(owner?.signature ?? '')) return undefined;
  return incompatibility({ ...entry, overloads: [{ ...symbol, signature: `${symbol.name}()` }] }, entry);
}

function lossOf(fate: SymbolChange | undefined): Pick<BreakingChange, 'change' | 'reason'> {
  if (fate?.change === 'removed') return { change: 'removed', reason: 'it was removed' };
  if (fate?.change === 'moved')
    return { change: 'moved', reason: `it moved to ${fate.definition.id}, and its old name is gone` };
  return { change: 'hidden', reason: 'it is no longer exported under this name' };
}

const isThroughValue = (name: string, api: PublicApi): boolean =>
  ['constant', 'variable', 'function'].includes(api.get(ownerName(name))?.overloads[0]?.kind ?? '');

const ownerName = (name: string): string => (/#.*\./.test(name) ? name.slice(0, name.lastIndexOf('.')) : '');

const placeOf = ({ path, overloads }: ApiEntry) => ({ path, line: overloads[0]?.nameLine ?? 1 });
