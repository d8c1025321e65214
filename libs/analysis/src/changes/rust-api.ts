import type { SymbolFact } from '@portolan/core';
import type { ApiEntry } from './public-api.js';

/** The traits that `#[derive]` implements, by method. */
const DERIVED: Partial<Record<string, string>> = {
  eq: 'PartialEq',
  partial_cmp: 'PartialOrd',
  cmp: 'Ord',
  hash: 'Hash',
  clone: 'Clone',
  default: 'Default',
  serialize: 'Serialize',
  deserialize: 'Deserialize',
};
/** Methods for which the standard traits have a body of their own. */
const PROVIDED = /^(?:description|cause|source|ne|lt|le|gt|ge|clone_from|size_hint|nth|last|count|fold)$/;

/**
 * Leaves out the keys that lead through a `mod` without `pub`, which other crates cannot write.
 * @param textOf The text of a file that is published as a module.
 */
export function withoutPrivateModules<Entry extends { key: string; id: string }>(
  published: readonly Entry[],
  textOf: (path: string) => string | undefined,
): Entry[] {
  const modules = published.filter(({ id }) => id.endsWith('.rs'));
  const paths = new Map(modules.map(({ key, id }) => [key, id]));
  const isPrivate = (key: string): boolean => {
    const [, parent = '', name] = /^(.*)[#.](\w+)$/.exec(key) ?? [];
    const text = name === undefined ? undefined : textOf(paths.get(parent) ?? '');
    if (text === undefined) return false;
    const [, attributes = '', visibility] =
      new RegExp(`^((?:\\s*#\\[.*\\])*)\\s*(pub(?:\\(.*\\))? )?mod ${name};`, 'm').exec(text) ?? [];
    // A module that is declared in another way, as by a macro, may well be public.
    const isDeclared = new RegExp(`\\bmod ${name};`).test(text);
    return isDeclared && (visibility !== 'pub ' || /doc\(hidden\)|cfg\(test\)/.test(attributes));
  };
  const hidden = new Set(modules.map(({ key }) => key).filter(isPrivate));
  const isBelowHidden = (key: string) =>
    [...key.matchAll(/\./g)].some(({ index }) => hidden.has(key.slice(0, index)));
  return published.filter(({ key, id }) => !isBelowHidden(key) && !(hidden.has(key) && id.endsWith('.rs')));
}

/** The trait decides the signature of such a method, however the implementation spells it. */
export function implementsTrait({ family, overloads: [symbol], owner }: ApiEntry): boolean {
  return (
    family === 'rust' &&
    symbol?.kind === 'method' &&
    owner?.kind !== 'trait' &&
    !/^pub\b/.test(symbol.signature)
  );
}

/** Whether a type still has a trait's method that is no longer written out. */
export function isSupplied(method: ApiEntry, type: SymbolFact | undefined): boolean {
  const name = method.overloads[0]?.name ?? '';
  const derived = type?.decorators
    ?.filter((text) => text.includes('derive('))
    .flatMap((text) => text.split(/\W+/));
  return implementsTrait(method) && (PROVIDED.test(name) || (derived ?? []).includes(DERIVED[name] ?? ' '));
}

/** What a new member asks of other crates. `body` is its lines. */
export function rustRequirement(
  { overloads: [symbol], owner }: ApiEntry,
  body: readonly string[],
): string | undefined {
  if (owner?.kind === 'trait')
    return symbol?.kind === 'method' && body.at(-1)?.endsWith(';')
      ? 'implementations must add this method'
      : undefined;
  const isExhaustive =
    owner?.kind === 'enum' && !owner.decorators?.some((text) => text.includes('non_exhaustive'));
  const isVariant = symbol !== undefined && /^[A-Z]/.test(symbol.signature);
  return isExhaustive && isVariant ? 'matches must cover this variant' : undefined;
}
