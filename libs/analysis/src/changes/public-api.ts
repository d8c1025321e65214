import { keyLabel, splitSymbolId, symbolId, type Outline, type SymbolFact } from '@portolan/core';
import { enclosing, familyOf, folderOf, isLocal } from '../source-file.js';
import { aliasMembers } from './alias-members.js';
import type { NamedTypes } from './named-types.js';
import type { TypeScope } from './type-fit.js';

/** One name under which other code may use a symbol. */
export interface ApiEntry {
  id: string;
  path: string;
  family: string;
  /** None for a name that is only computed when it is asked for. */
  overloads: SymbolFact[];
  owner: SymbolFact | undefined;
  aliases: TypeScope;
}

/** By public name, such as `npm:zod#object`. */
export type PublicApi = Map<string, ApiEntry>;

type Outlines = ReadonlyMap<string, Outline>;

/** In these, moving a symbol within its folder changes no import. */
const FOLDER_SCOPED = new Set(['go', 'java', 'kotlin', 'csharp', 'swift']);

/** What a package publishes, as far as it lies in the given files. */
export function publishedApi(
  published: readonly { key: string; id: string }[],
  outlines: Outlines,
  types: NamedTypes,
): PublicApi {
  const entries = new Map(
    [...outlines].flatMap(([path, outline]) =>
      entriesOf(path, outline, types).map((entry) => [entry.id, entry] as const),
    ),
  );
  const api: PublicApi = new Map();
  const served: PublicApi = new Map();
  for (const { key, id } of published) {
    const entry = entries.get(id);
    const outline = outlines.get(splitSymbolId(id, outlines)?.path ?? '');
    if (!entry || !outline || (entry.family === 'python' && /[:#.]_(?!_\w+__(?:\.|$))/.test(key))) continue;
    // A module's `__getattr__` is a hook of the runtime, and no name to import.
    if (entry.family === 'python' && !entry.owner && /[#.]__(?:getattr|dir|all)__$/.test(key)) {
      for (const name of servedNames(entry, types))
        served.set(keyLabel(key).replace(/\w+$/, name), {
          ...entry,
          id: symbolId(entry.path, name),
          overloads: [],
        });
      continue;
    }
    if (isHiddenByConvention(entry)) continue;
    // An export may stand for a symbol that is not marked as exported itself.
    if (
      entry.family === 'javascript'
        ? isVisible(entry.overloads[0]) || !entry.owner
        : isVisible(entry.overloads[0])
    )
      // A Rust field's key has a second dot, to tell it from a method.
      api.set(keyLabel(key).replace(/(?<=#.*)\.\./, '.'), entry);
  }
  // Constructors have no key of their own.
  const namesById = Map.groupBy(api.keys().toArray(), (name) => api.get(name)?.id);
  for (const entry of entries.values()) {
    const [symbol] = entry.overloads;
    if (symbol?.kind !== 'constructor' || !isVisible(symbol)) continue;
    for (const name of namesById.get(symbolId(entry.path, entry.owner?.qualifiedName)) ?? [])
      api.set(`${name}.${symbol.name}`, entry);
  }
  return withAliasMembers(new Map([...served, ...api]), types);
}

/** For code that no manifest publishes: whatever other files can see. */
export function visibleApi(outlines: Outlines, types: NamedTypes): PublicApi {
  const api: PublicApi = new Map();
  for (const [path, outline] of outlines)
    for (const entry of entriesOf(path, outline, types)) {
      const symbol = entry.overloads.find(isVisible);
      if (
        !symbol ||
        isHiddenByConvention(entry) ||
        isLocal(outline, symbol) ||
        !enclosing(outline, symbol).every(isVisible)
      )
        continue;
      api.set(
        // An Elixir module has one name, whichever file holds it.
        entry.family === 'elixir'
          ? `elixir#${symbol.qualifiedName}`
          : symbolId(FOLDER_SCOPED.has(entry.family) ? `${folderOf(path)}/` : path, symbol.qualifiedName),
        entry,
      );
    }
  return withAliasMembers(api, types);
}

/** `type A = B & { c: 1 }` offers what an interface with those members does. */
function withAliasMembers(api: PublicApi, types: NamedTypes): PublicApi {
  for (const [name, { family, path, overloads, owner }] of [...api]) {
    const [symbol] = overloads;
    const alias =
      family === 'javascript' && symbol?.kind === 'type' && !owner && types.find(symbol.name, path);
    for (const part of alias ? aliasMembers(alias, types) : [])
      for (const [member, all] of Map.groupBy(part.members.filter(isVisible), ({ name }) => name))
        if (!api.has(`${name}.${member}`))
          api.set(`${name}.${member}`, {
            id: symbolId(part.path, all[0]?.qualifiedName),
            path: part.path,
            family,
            overloads: all,
            owner: part.symbol,
            aliases: aliasesIn(part.path, types),
          });
  }
  return api;
}

/** The names that a module's `__getattr__` tests for, which is how Python packages keep deprecated ones. */
function servedNames({ path, overloads: [hook] }: ApiEntry, types: NamedTypes): string[] {
  if (hook?.name !== '__getattr__') return [];
  return [...types.textOf(path, hook).matchAll(/\bif \w+ (?:==|in) ([^:]*):/g)].flatMap(
    ([, names = '']) => names.match(/(?<=["'])\w+(?=["'])/g) ?? [],
  );
}

/** Members with an underscore in plain JavaScript, Python's type variables, and what Rust hides from its docs. */
function isHiddenByConvention({ path, owner, overloads: [symbol] }: ApiEntry): boolean {
  if (/\.[cm]?js$/.test(path)) return owner !== undefined && symbol?.name.startsWith('_') === true;
  return (
    /= ?(?:\w+\.)?(?:TypeVar|ParamSpec)\(/.test(symbol?.signature ?? '') ||
    [symbol, owner].some((item) => item?.decorators?.includes('#[doc(hidden)]'))
  );
}

function aliasesIn(path: string, types: NamedTypes): TypeScope {
  return (name) => {
    const type = types.find(name, path);
    // A subclass is itself and each of its bases.
    return type?.bases.length ? [name, ...type.bases].join(' & ') : type?.meaning;
  };
}

function isVisible(symbol: SymbolFact | undefined): boolean {
  return symbol?.visibility === 'public' || symbol?.visibility === 'protected';
}

function entriesOf(path: string, outline: Outline, types: NamedTypes): ApiEntry[] {
  return [...Map.groupBy(outline.symbols, ({ qualifiedName }) => qualifiedName)].map(([name, all]) => ({
    id: symbolId(path, name),
    path,
    family: familyOf(outline.language),
    overloads: all.some(isVisible) ? all.filter(isVisible) : all,
    owner: outline.symbols[all[0]?.parent ?? -1],
    aliases: aliasesIn(path, types),
  }));
}
