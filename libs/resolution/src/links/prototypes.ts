import { Flag } from '@portolan/core';
import { selfOf } from '../engine/declarations.js';
import { valueOf } from '../engine/evaluate.js';
import { extensionsOf } from '../engine/extensions.js';
import { namespaceOf, sharedEntities } from '../engine/modules.js';
import { declared, instance, NOTHING, type Declared } from '../engine/values.js';
import type { CodeFile } from '../project/code-file.js';
import type { Entity } from '../project/entity.js';
import { allNearestTo } from '../project/paths.js';
import type { EdgeList } from './edge-list.js';

/** Replaces each prototype by its definitions nearest to a file, if the project has any. */
export function definitionsOf(meanings: readonly Declared[], from: CodeFile): readonly Declared[] {
  if (!meanings.some(({ entity }) => entity.is(Flag.Prototype))) return meanings;
  return meanings.flatMap((meaning) => {
    const { entity } = meaning;
    if (!entity.is(Flag.Prototype)) return meaning;
    const all = from.project.memo.attempt(() => counterparts(entity, from)) ?? NOTHING;
    const own = all.filter(({ file }) => file === from);
    const nearest = own.length ? own : allNearestTo(from.path, all, ({ file }) => file.path);
    return nearest.length ? nearest.map((definition) => declared(definition)) : meaning;
  });
}

/** Links each definition to the prototypes that its file sees, as a method is linked to the one it implements. */
export function linkPrototypes(file: CodeFile, list: EdgeList): void {
  if (!file.semantics.visibleAmong) return;
  for (const entity of file.allEntities()) {
    const { symbol } = entity;
    if (entity.kind !== 'function' || entity.is(Flag.Prototype | Flag.Static | Flag.Local) || !symbol)
      continue;
    const visible = file.project.memo.attempt(() =>
      file.semantics.visibleAmong?.(counterparts(entity, file), file),
    );
    for (const { id } of visible ?? NOTHING)
      if (id !== undefined && entity.id !== undefined)
        list.add('inherits', entity.id, id, symbol.nameLine, 'exact');
  }
}

/** The definitions of a prototype, or the prototypes of a definition. */
function counterparts(entity: Entity, from: CodeFile): Entity[] {
  const isMember = entity.parent !== undefined && entity.parent.kind !== 'namespace';
  const isOwnUnit = (other: Entity): boolean => other.file === entity.file || other.file === from;
  const namesakes = declarationsBeside(entity).filter(
    (other) =>
      other.kind === entity.kind &&
      other.is(Flag.Prototype) !== entity.is(Flag.Prototype) &&
      (isMember || isOwnUnit(other) || !(other.is(Flag.Static) || entity.is(Flag.Static))),
  );
  if (!entity.file.semantics.overloads) return namesakes;
  const fitting = namesakes.filter((other) => parametersOf(other).length === parametersOf(entity).length);
  const alike = fitting.filter((other) => parametersOf(other).join() === parametersOf(entity).join());
  return alike.length ? alike : fitting;
}

/** The declarations of one name in a class or namespace, with those that are added from outside it. */
export function declarationsBeside({ file, parent, name }: Entity): readonly Entity[] {
  const owner =
    parent?.kind === 'extension'
      ? (selfOf(parent) ?? valueOf(file, parent.type))
      : parent && parent.kind !== 'namespace'
        ? instance(parent)
        : namespaceOf(file, parent);
  if (owner?.kind !== 'instance' && owner?.kind !== 'namespace') return NOTHING;
  const within =
    owner.kind === 'instance' ? (owner.type.members.get(name) ?? NOTHING) : sharedEntities(owner, name, file);
  const outside = parent ? extensionsOf(parent.name, owner, file, name) : NOTHING;
  return [...within, ...outside.flatMap(({ members }) => members.get(name) ?? NOTHING)];
}

/** The last name of each parameter's type, which two files spell alike whatever they qualify it with. */
function parametersOf({ file, signature }: Entity): string[] {
  const nameOf = (id: number): string => {
    const type = file.expression(id);
    if (type[0] === 'apply') return nameOf(type[1]);
    return type[0] === 'member' ? type[2] : type[0] === 'name' || type[0] === 'library' ? type[1] : '';
  };
  return signature.parameters.map(nameOf);
}
