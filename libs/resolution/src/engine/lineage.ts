import { Flag } from '@portolan/core';
import type { Entity } from '../project/entity.js';
import { Cell } from '../project/memo.js';
import { BASES, sharedKeys } from '../project/shared-keys.js';
import { typeOf } from './evaluate.js';
import { extensionsOf } from './extensions.js';
import { ownInstance, substitute, unify, type OpenBindings } from './generics.js';
import { namespaceOf, sharedEntities } from './modules.js';
import { reopenedMembers, reopenedName } from './reopened.js';
import { instance, NOTHING, type Value } from './values.js';

const MAX_ANCESTORS = 64;

/** A type and then its ancestors, in the order in which members are looked up, in terms of its own type parameters. */
export function lineageOf(type: Entity): readonly Value[] {
  const linearise = (): readonly Value[] => {
    if (type.file.semantics.nearestBaseFirst) return shallowestFirst(type);
    const all = basesOf(type).flatMap((base) =>
      base.kind === 'instance'
        ? [
            base,
            ...lineageOf(base.type)
              .slice(1)
              .flatMap((ancestor) => substitute(ancestor, base.bindings) ?? NOTHING),
          ]
        : [base],
    );
    // An ancestor that several bases share comes after all of them.
    const ancestors = all.filter(
      (ancestor, at) =>
        ancestor.kind !== 'instance' ||
        (ancestor.type !== type &&
          all.findLastIndex((other) => other.kind === 'instance' && other.type === ancestor.type) === at),
    );
    return [instance(type), ...ancestors.slice(0, MAX_ANCESTORS)];
  };
  return type.file.project.memo.get((type.lineage ??= new Cell()), linearise) ?? [instance(type)];
}

export function descendsFrom(type: Entity, ancestor: Entity): boolean {
  return lineageOf(type).some((other) => other.kind === 'instance' && other.type === ancestor);
}

/** The direct bases of a type, with those that its other parts and its extensions add. */
export function basesOf(type: Entity): Value[] {
  const declaredBy = ({ file, declaration }: Entity): Value[] =>
    (declaration.bases ?? NOTHING).flatMap((id) => flattened(typeOf(file, id)));
  const bases = partsWithBases(type).flatMap(declaredBy);
  if (type.kind !== 'type' || !type.file.semantics.extensions) return bases;
  for (const extension of extensionsOf(type.name, instance(type), type.file, BASES)) {
    const bindings: OpenBindings = new Map();
    unify(typeOf(extension.file, extension.type), ownInstance(type), bindings, type.file);
    bases.push(...declaredBy(extension).flatMap((base) => substitute(base, bindings) ?? NOTHING));
  }
  return bases;
}

/** The declarations that together make up one type, as partial classes and merged interfaces do. */
export function partsOf(type: Entity): readonly Entity[] {
  const { file, parent, name } = type;
  const find = (): readonly Entity[] => {
    if (type.kind !== 'type' || type.is(Flag.Local)) return [type];
    const [typeName, { family }] = [reopenedName(type), file.semantics];
    if (typeName !== undefined)
      return ownFirst(
        file.project.shared(sharedKeys.parts(family, typeName), family, ''),
        (part) => part === type,
      );
    const namesakes = !type.is(Flag.Partial)
      ? ((parent?.members ?? file.topLevel).get(name) ?? NOTHING).filter(
          (other) => type.is(Flag.Interface) || other.is(Flag.Interface),
        )
      : parent && parent.kind !== 'namespace'
        ? partsOf(parent).flatMap((outer) => outer.members.get(name) ?? NOTHING)
        : sharedEntities(namespaceOf(file, parent), name, file);
    const arity = (entity: Entity): number => entity.declaration.typeParameters?.length ?? 0;
    return [
      type,
      ...namesakes.filter((other) => other !== type && other.kind === 'type' && arity(other) === arity(type)),
    ];
  };
  return file.project.memo.get((type.parts ??= new Cell()), find) ?? [type];
}

/** The declarations of a name in all of a type's parts, its own first. */
export function membersOfParts(type: Entity, name: string): readonly Entity[] {
  const typeName = reopenedName(type);
  if (typeName !== undefined)
    return ownFirst(reopenedMembers(typeName, name, type.file), ({ parent }) => parent === type);
  const parts = partsOf(type);
  return parts.length === 1
    ? (type.members.get(name) ?? NOTHING)
    : parts.flatMap(({ members }) => members.get(name) ?? NOTHING);
}

function partsWithBases(type: Entity): readonly Entity[] {
  const typeName = reopenedName(type);
  if (typeName === undefined) return partsOf(type);
  return ownFirst(reopenedMembers(typeName, BASES, type.file), (part) => part === type);
}

function ownFirst(entities: readonly Entity[], isOwn: (entity: Entity) => boolean): readonly Entity[] {
  return entities.length < 2
    ? entities
    : [...entities.filter(isOwn), ...entities.filter((entity) => !isOwn(entity))];
}

function shallowestFirst(type: Entity): Value[] {
  const lineage: Value[] = [instance(type)];
  const seen = new Set([type]);
  for (const ancestor of lineage) {
    if (ancestor.kind !== 'instance' || lineage.length > MAX_ANCESTORS) continue;
    for (const base of basesOf(ancestor.type))
      if (base.kind !== 'instance' || seen.size < seen.add(base.type).size)
        lineage.push(substitute(base, ancestor.bindings) ?? base);
  }
  return lineage;
}

function flattened(base: Value | undefined): readonly Value[] {
  if (base?.kind === 'union' || base?.kind === 'intersection') return base.options.flatMap(flattened);
  return base ? [base] : NOTHING;
}
