import { namespaceOf, sharedEntities } from '../engine/modules.js';
import { NOTHING } from '../engine/values.js';
import type { CodeFile } from '../project/code-file.js';
import type { Entity } from '../project/entity.js';
import { sharedKeys } from '../project/shared-keys.js';

/** The ids of the functions that take this one's place when a file is compiled under other conditions. */
export function inOtherBuilds(callee: Entity, from: CodeFile): string[] {
  const { builds, family } = from.semantics;
  const { file, parent, name } = callee;
  if (
    !builds?.mayCombine ||
    file === from ||
    callee.kind !== 'function' ||
    (parent && parent.kind !== 'extension')
  )
    return [];
  const namesakes = parent
    ? from.project
        .shared(sharedKeys.extension(family, file.unit, parent.name, name), family, file.unit)
        .flatMap(({ members }) => members.get(name) ?? NOTHING)
    : sharedEntities(namespaceOf(file, undefined), name, from);
  return namesakes.flatMap((other) =>
    other.file !== file && builds.mayCombine?.(other.file, from) ? (other.id ?? NOTHING) : NOTHING,
  );
}
