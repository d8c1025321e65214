import { externalKey, Flag, type FileLinks } from '@portolan/core';
import { lineageOf, partsOf } from '../engine/lineage.js';
import { NOTHING } from '../engine/values.js';
import type { CodeFile } from '../project/code-file.js';
import type { Entity } from '../project/entity.js';
import { globalKey, qualify } from '../project/shared-keys.js';
import { declarationsBeside } from './prototypes.js';

/** Where packages share one space of names, a file publishes what it defines under the full names. */
export function publishedGlobals(file: CodeFile): NonNullable<FileLinks['published']> {
  const { globalNames } = file.semantics;
  const { memo } = file.project;
  if (!globalNames || !memo.attempt(() => globalNames.isPublished(file.path, file.project))) return [];
  const ids = new Map<string, string>();
  const publish = (name: string | undefined, { id, symbol }: Entity): void => {
    const isPrivate = symbol?.visibility === 'private';
    if (name !== undefined && id !== undefined && !isPrivate && !ids.has(name)) ids.set(name, id);
  };
  const own = file
    .allEntities()
    .filter(
      (entity) => entity.id !== undefined && !entity.is(Flag.Prototype) && !globalNames.isKept?.(entity),
    );
  for (const entity of own)
    publish(
      memo.attempt(() => fullName(entity)),
      entity,
    );
  for (const type of own) {
    const name = type.qualifiedName;
    if (name === undefined || !type.declaration.bases) continue;
    for (const method of memo.attempt(() => inheritedMethods(type)) ?? NOTHING)
      publish(qualify(name, method.name), method);
  }
  return [...ids].map(([name, id]) => {
    const { ecosystem, module, member } = globalKey(globalNames.ecosystem, name);
    return { key: externalKey(ecosystem, module, member), id };
  });
}

/** A definition outside its class goes by the name of its prototype. */
function fullName(entity: Entity): string | undefined {
  if (entity.parent?.kind !== 'extension') return entity.qualifiedName;
  const prototype = declarationsBeside(entity).find((other) => other.is(Flag.Prototype));
  const isPrivate = prototype?.symbol?.visibility === 'private';
  return isPrivate ? undefined : prototype?.qualifiedName;
}

function inheritedMethods(type: Entity): Entity[] {
  return lineageOf(type)
    .slice(1)
    .flatMap((ancestor) => (ancestor.kind === 'instance' ? partsOf(ancestor.type) : NOTHING))
    .flatMap(({ members }) => [...members.all().values()].flat())
    .filter(({ kind }) => kind === 'function');
}
