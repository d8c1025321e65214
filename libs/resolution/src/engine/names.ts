import { Flag, type ExpressionId } from '@portolan/core';
import type { CodeFile } from '../project/code-file.js';
import type { Entity } from '../project/entity.js';
import { Cell, cellIn } from '../project/memo.js';
import { globalKey, isShared, qualify } from '../project/shared-keys.js';
import { selfOf } from './declarations.js';
import { valueOf } from './evaluate.js';
import { importedExtensions } from './extensions.js';
import { withoutOtherParts } from './reopened.js';
import { membersOf } from './members.js';
import { importedBy, namespaceOf, sharedMembers, submoduleOf, wildcardMembers } from './modules.js';
import { keepWanted, meaningAsMethod, type Wanted } from './roles.js';
import { declared, FOREIGN, isDeclared, NO_BINDINGS, NOTHING, type Bindings, type Value } from './values.js';

/** What an expression names, with aliases followed: declarations, modules or external things. Else its value. */
export function meaningOf(file: CodeFile, id: ExpressionId): readonly Value[] {
  const cell = (file.meanings[id] ??= new Cell());
  return file.project.memo.getFor(cell, findMeaning, file, id) ?? NOTHING;
}

/** Entities as meanings, each alias replaced by what it stands for. */
export function follow(entities: readonly Entity[], bindings: Bindings = NO_BINDINGS): readonly Value[] {
  const meanings: Value[] = [];
  for (const entity of entities.length > 1 ? withoutOtherParts(entities) : entities) {
    if (entity.kind === 'alias') meanings.push(...meaningOf(entity.file, entity.values[0] ?? 0));
    else if (entity.kind !== 'extension') meanings.push(declared(entity, bindings));
  }
  return meanings;
}

export function libraryMeaning(file: CodeFile, name: string): readonly Value[] {
  return follow(file.project.library(file.semantics).topLevel.get(name) ?? NOTHING);
}

function findMeaning(file: CodeFile, id: ExpressionId): readonly Value[] {
  const expression = file.expression(id);
  switch (expression[0]) {
    case 'name':
      return lookUp(file, expression[1], expression[2]);
    case 'declaration':
      return follow([file.entity(expression[1])]);
    case 'import':
      return importedBy(file, expression[1]);
    case 'library': {
      const found = libraryMeaning(file, expression[1]);
      return found.length
        ? found
        : [expression[1] === '_' ? FOREIGN : { kind: 'external', name: expression[1] }];
    }
    case 'first': {
      const [, ...options] = expression;
      return firstMeaning(file, options);
    }
    case 'member': {
      if (expression[2] === '@method') return meaningAsMethod(file, expression[1]);
      const object = valueOf(file, expression[1]);
      // In `from . import x` within a package's own file, x cannot be the name that this declares.
      const own =
        object?.kind === 'module' && object.file === file
          ? submoduleOf(object, expression[2], file)
          : undefined;
      return own ? [own] : memberMeaning(object, expression[2], file);
    }
    default: {
      const value = valueOf(file, id);
      return value ? [value] : NOTHING;
    }
  }
}

function memberMeaning(object: Value | undefined, name: string, file: CodeFile): readonly Value[] {
  const found = membersOf(object, name, file);
  if (!file.semantics.separateNames || name.startsWith('@') || found.some(isDeclared)) return found;
  // Other packages may add to a namespace that the project has too.
  if (object?.kind === 'namespace')
    return found.length ? found : importedBy(file, qualify(object.name, name));
  const imported = file.semantics.importsExtensions ? importedExtensions(object, name, file) : NOTHING;
  return imported.length ? imported : found;
}

function firstMeaning(file: CodeFile, options: readonly ExpressionId[]): readonly Value[] {
  let assumed: readonly Value[] = NOTHING;
  for (const option of options) {
    const found = meaningOf(file, option);
    if (found.some(isCertain)) return found;
    if (!assumed.length) assumed = found;
  }
  return assumed;
}

export function lookUp(file: CodeFile, name: string, scope: number, wanted?: Wanted): readonly Value[] {
  let elsewhere: readonly Value[] = NOTHING;
  for (let owner = scope < 0 ? undefined : file.entity(scope); owner; owner = owner.parent) {
    const all = owner.kind === 'namespace' ? inNamespace(file, owner, name) : inType(owner, name, wanted);
    const found = keepWanted(all, wanted);
    if (found.some(isCertain)) return found;
    if (!elsewhere.length) elsewhere = found;
  }
  const global = file.project.memo.getFor(cellIn(file.globals, name), inFile, file, name) ?? NOTHING;
  const fitting = keepWanted(global, wanted);
  return fitting.length ? fitting : elsewhere;
}

/** An unknown base type or external wildcard may have any name, which must not hide one that is known. */
export function isCertain(meaning: Value): boolean {
  return meaning.kind !== 'external' || meaning.isAssumed !== true;
}

function inType(owner: Entity, name: string, wanted: Wanted | undefined): readonly Value[] {
  const own = owner.members.get(name);
  if (!wanted && own?.every(({ kind }) => kind === 'alias')) return follow(own);
  const inherited = membersOf(selfOf(owner), name, owner.file, wanted).filter(
    (meaning) => !isDeclared(meaning) || !meaning.entity.is(Flag.Constructor),
  );
  return inherited.some(isCertain)
    ? inherited
    : [...wildcardMembers(owner.file, owner.members, name, 'within'), ...inherited];
}

function inNamespace(file: CodeFile, owner: Entity | undefined, name: string): readonly Value[] {
  const scope = owner?.members ?? file.topLevel;
  const own = (scope.get(name) ?? NOTHING).filter((entity) => !entity.is(Flag.ExportOnly));
  const isPrivate = own.some(({ declaration, kind }) => kind !== 'namespace' && !isShared(declaration));
  const shared =
    file.semantics.sharesNames && !isPrivate && !file.isLibrary
      ? sharedMembers(namespaceOf(file, owner), name, file)
      : NOTHING;
  if (shared.length) return shared;
  return own.length ? follow(own) : wildcardMembers(file, scope, name, 'within');
}

function inFile(file: CodeFile, name: string): readonly Value[] {
  const found = inNamespace(file, undefined, name);
  if (
    found.some(isCertain) ||
    file.topLevel.get(name)?.some((entity) => entity.kind === 'alias' && !entity.is(Flag.ExportOnly))
  )
    return found;
  const standard = libraryMeaning(file, name);
  if (standard.length) return standard;
  const isGlobal = file.semantics.isGlobal?.(name);
  const { globalNames } = file.semantics;
  if (!isGlobal && globalNames?.isExternal(name))
    return [
      {
        kind: 'external',
        name,
        key: globalKey(globalNames.ecosystem, name),
        role: globalNames.areOpaque ? 'contents' : undefined,
      },
    ];
  return (isGlobal ?? !found.length) ? [{ kind: 'external', name }] : found;
}
