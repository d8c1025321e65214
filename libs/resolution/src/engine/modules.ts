import { Flag } from '@portolan/core';
import type { CodeFile } from '../project/code-file.js';
import type { Entity } from '../project/entity.js';
import type { Members } from '../project/members.js';
import { cellIn } from '../project/memo.js';
import { nearestTo } from '../project/paths.js';
import { qualify, sharedKeys } from '../project/shared-keys.js';
import type { ModuleTarget } from '../semantics.js';
import { asValue } from './declarations.js';
import { valueOf } from './evaluate.js';
import { membersOf } from './members.js';
import { follow, isCertain, libraryMeaning } from './names.js';
import { reopenedMembers } from './reopened.js';
import { NOTHING, type Value } from './values.js';

export type Module = Extract<Value, { kind: 'module' }>;
export type Namespace = Extract<Value, { kind: 'namespace' }>;

export function importedBy(file: CodeFile, specifier: string): readonly Value[] {
  if (specifier === '') return [moduleAt(file.path, file)];
  for (const target of file.semantics.resolveModule(specifier, file.path, file.project)) {
    const found = meaningOfTarget(target, file);
    if (found.length) return found;
  }
  return NOTHING;
}

export function moduleMembers(module: Module, name: string, from: CodeFile): readonly Value[] {
  const { file } = module;
  const exported = file ? exportsOf(file, name) : NOTHING;
  if (exported.some((meaning) => meaning.kind !== 'external' || !meaning.isAssumed)) return exported;
  const submodule = submoduleOf(module, name, from);
  if (submodule) return [submodule];
  // A CommonJS module is its own default export.
  if (name !== 'default' || !file?.semantics.explicitExports) return exported;
  const whole = exportsOf(file, '=');
  return whole.length ? whole : [module];
}

export function submoduleOf({ path }: Module, name: string, from: CodeFile): Module | undefined {
  const found = from.semantics.submodule?.(path, name, from.project);
  return found === undefined ? undefined : moduleAt(found, from);
}

/** What other modules get under a name. */
export function exportsOf(file: CodeFile, name: string): readonly Value[] {
  const find = (): readonly Value[] => {
    const own = file.topLevel.get(name)?.filter(isExported);
    if (own?.length) return follow(own);
    if (name === '=') return NOTHING;
    const whole = file.topLevel.has('=') ? membersOf(asValue(exportsOf(file, '=')), name, file) : NOTHING;
    if (name === 'default') return whole.filter(({ kind }) => kind === 'declared');
    return whole.length ? whole : wildcardMembers(file, file.topLevel, name, 'outside');
  };
  return file.project.memo.get(cellIn(file.exports, name), find) ?? NOTHING;
}

export function isExported(entity: Entity): boolean {
  return !entity.file.semantics.explicitExports || entity.is(Flag.Exported | Flag.ExportOnly);
}

/** A name among what a scope's wildcard imports or re-exports bring in. */
export function wildcardMembers(
  file: CodeFile,
  scope: Members,
  name: string,
  seen: 'within' | 'outside',
): readonly Value[] {
  let assumed: readonly Value[] = NOTHING;
  for (const wildcard of scope.get('*')?.toReversed() ?? NOTHING) {
    if (
      wildcard.kind !== 'alias' ||
      (seen === 'within' ? wildcard.is(Flag.ExportOnly) : !isExported(wildcard))
    )
      continue;
    const value = valueOf(file, wildcard.values[0] ?? 0);
    for (const source of value?.kind === 'union' ? value.options : [value]) {
      if (
        source?.kind === 'module' &&
        source.file &&
        (isHiddenFromWildcard(source.file, name) || isKeptFrom(file, source.file, name))
      )
        continue;
      const found = membersOf(source, name, file);
      if (source?.kind !== 'external' && found.some(isCertain)) return found;
      if (!found.length) continue;
      const previous = file.semantics.sharesNames ? assumed : NOTHING;
      assumed = [
        ...found.map((meaning) => (meaning.kind === 'external' ? { ...meaning, isAssumed: true } : meaning)),
        ...previous,
      ];
    }
  }
  return file.semantics.sharesNames && assumed.length > 1 ? oneOf(assumed) : assumed;
}

/** What the standard library is known to have, or else a name that any of several packages may supply. */
function oneOf(candidates: readonly Value[]): readonly Value[] {
  const known = candidates.find(({ kind }) => kind !== 'external');
  const externals = candidates.filter((candidate) => candidate.kind === 'external');
  const guesses = externals.flatMap(({ key }) => key ?? NOTHING);
  if (known || !externals[0] || !guesses[0]) return [known ?? candidates[0] ?? NOTHING].flat();
  return [{ ...externals[0], key: { ...guesses[0], guesses } }];
}

function isKeptFrom(user: CodeFile, owner: CodeFile, name: string): boolean {
  return (
    owner.topLevel.get(name)?.every((entity) => entity.is(Flag.FilePrivate)) === true &&
    user.semantics.seesPrivateNames?.(user.path, owner.path, user.project) === false
  );
}

export function isHiddenFromWildcard(file: CodeFile, name: string): boolean {
  return !(file.listsAsPublic(name) ?? !file.semantics.hiddenFromWildcard?.(name));
}

/** The shared namespace that a declaration opens or, without one, the file's root. */
export function namespaceOf(file: CodeFile, declaration: Entity | undefined): Namespace {
  return {
    kind: 'namespace',
    family: file.semantics.family,
    unit: file.unit,
    name: declaration?.qualifiedName ?? '',
  };
}

/** A member of a namespace that is spread over files. */
export function sharedMembers(namespace: Namespace, name: string, from: CodeFile): readonly Value[] {
  const { family, unit } = namespace;
  const qualifiedName = qualify(namespace.name, name);
  const all = sharedEntities(namespace, name, from);
  const entities = (all.length > 0 && from.semantics.visibleAmong?.(all, from)) || all;
  if (entities.length)
    return follow(withoutCopies(from.semantics.builds?.choose(entities, from) ?? entities, from));
  const exists =
    from.project.providers(sharedKeys.namespace(family, unit, qualifiedName), family, unit).length > 0;
  return exists ? [{ ...namespace, name: qualifiedName }] : NOTHING;
}

export function sharedEntities(
  { family, unit, name: namespace }: Namespace,
  name: string,
  from: CodeFile,
): readonly Entity[] {
  return from.semantics.reopensTypes
    ? reopenedMembers(namespace, name, from)
    : from.project.shared(sharedKeys.name(family, unit, qualify(namespace, name)), family, unit);
}

/** Separate programs in one repository may declare the same type, and then the nearest is meant. */
function withoutCopies(entities: readonly Entity[], from: CodeFile): readonly Entity[] {
  const types = entities.filter((entity) => entity.kind === 'type' && !entity.is(Flag.Partial));
  if (types.length < 2) return entities;
  const byArity = Map.groupBy(types, ({ declaration }) => declaration.typeParameters?.length);
  const kept = [...byArity.values()].flatMap((copies) => {
    const nearest =
      copies.find(({ file }) => file === from) ?? nearestTo(from.path, copies, ({ file }) => file.path);
    return copies.filter(({ file }) => file === nearest?.file);
  });
  return entities.filter((entity) => !types.includes(entity) || kept.includes(entity));
}

function meaningOfTarget(target: ModuleTarget, from: CodeFile): readonly Value[] {
  if (target.kind === 'external') {
    const { kind, ...key } = target;
    return [{ kind, key, name: key.member?.split('.').at(-1), role: 'module' }];
  }
  if (target.kind === 'standard') {
    const known = target.name === undefined ? NOTHING : libraryMeaning(from, target.name);
    return known.length ? known : [{ kind: 'external', name: target.name, role: 'module' }];
  }
  const root: Value =
    target.kind === 'file'
      ? moduleAt(target.path, from)
      : { kind: 'namespace', family: from.semantics.family, unit: target.unit, name: '' };
  return (target.members ?? NOTHING).reduce<readonly Value[]>(
    (owner, name) => membersOf(asValue(owner), name, from),
    [root],
  );
}

function moduleAt(path: string, from: CodeFile): Module {
  return { kind: 'module', path, file: from.project.file(path) };
}
