import { Flag } from '@portolan/core';
import { selfOf } from '../engine/declarations.js';
import { typeOf } from '../engine/evaluate.js';
import { basesOf } from '../engine/lineage.js';
import { membersOf } from '../engine/members.js';
import { isDeclared, NOTHING, type Declared, type Value } from '../engine/values.js';
import type { CodeFile } from '../project/code-file.js';
import type { Entity } from '../project/entity.js';
import { edgeEnd, guessedEnds, type EdgeList } from './edge-list.js';
import { definitionsOf } from './prototypes.js';
import { satisfiedInterfaces } from './structural.js';

/** Links each type to its bases, and each method to those that it overrides or implements. */
export function linkInheritance(file: CodeFile, list: EdgeList): void {
  const link = (from: Entity, to: Value, isStructural: boolean): void => {
    const [end, symbol] = [edgeEnd(to), from.symbol];
    if (from.id === undefined || !symbol) return;
    if (end !== undefined)
      list.add('inherits', from.id, end, symbol.nameLine, isStructural ? 'inferred' : 'exact');
    for (const guess of guessedEnds(to)) list.add('inherits', from.id, guess, symbol.nameLine, 'guess');
  };
  for (const owner of file.allEntities()) {
    if (owner.kind !== 'type' && owner.kind !== 'extension' && !owner.declaration.bases) continue;
    file.project.memo.attempt(() => {
      const self = selfOf(owner);
      const isOwn = owner.kind !== 'extension';
      const stated = isOwn ? basesOf(owner) : extensionBases(owner, self);
      const structural =
        file.semantics.structuralInterfaces && self?.kind === 'instance'
          ? satisfiedInterfaces(self.type)
          : NOTHING;
      for (const base of [...stated, ...structural]) {
        const isStructural = !stated.includes(base);
        if (isOwn) link(owner, base, isStructural);
        for (const method of [...owner.members.all().values()].flat())
          for (const original of definitionsOf(overridden(method, base), file))
            link(method, original, isStructural);
      }
    });
  }
}

/** An extension that names no interface may still hold the methods of those that its type names. */
function extensionBases({ file, declaration }: Entity, self: Value | undefined): Value[] {
  if (declaration.bases) return declaration.bases.flatMap((id) => typeOf(file, id) ?? NOTHING);
  return self?.kind === 'instance' ? basesOf(self.type) : [];
}

function overridden(method: Entity, base: Value): readonly Declared[] {
  if (method.id === undefined || method.is(Flag.Constructor | Flag.Static) || base.kind !== 'instance')
    return NOTHING;
  if (method.kind !== 'function' && method.kind !== 'value') return NOTHING;
  const arity = (entity: Entity): number => entity.signature.parameters.length;
  return membersOf(base, method.name, method.file)
    .filter(isDeclared)
    .filter(
      ({ entity }) =>
        !method.file.semantics.overloads || (entity.kind === method.kind && arity(entity) === arity(method)),
    )
    .slice(0, 1);
}
