import { compareText, Flag } from '@portolan/core';
import type { CodeFile } from '../project/code-file.js';
import type { Entity } from '../project/entity.js';
import type { Project } from '../project/project.js';
import { qualify, rankOf, sharedKeys, TOP_RANK } from '../project/shared-keys.js';
import { NOTHING } from './values.js';

/** The full name of a type to which any file may add. Its parts may be thousands, so they are searched through the catalog. */
export function reopenedName(type: Entity): string | undefined {
  if (!type.file.semantics.reopensTypes) return undefined;
  for (let scope: Entity | undefined = type; scope; scope = scope.parent)
    if (!scope.is(Flag.Partial)) return undefined;
  return type.qualifiedName;
}

/** The declarations of a name in a reopened type or, for an empty `typeName`, at the top. Of an inner type, its main part. */
export function reopenedMembers(typeName: string, name: string, from: CodeFile): readonly Entity[] {
  const question = `${from.semantics.family}:${qualify(typeName, name)}`;
  return from.project.derived(declarationsOf, question) ?? NOTHING;
}

/** Of the parts of a type that one list holds, keeps the main one. */
export function withoutOtherParts(entities: readonly Entity[]): readonly Entity[] {
  const parts = entities.filter((entity) => entity.is(Flag.Partial) && entity.file.semantics.reopensTypes);
  if (parts.length < 2) return entities;
  const rank = ({ file, declaration }: Entity): number => rankOf(file.path, declaration);
  const [main] = parts.sort((a, b) => rank(b) - rank(a) || byShortestPath(a.file, b.file));
  return entities.filter((entity) => entity === main || !entity.is(Flag.Partial));
}

function declarationsOf(question: string, project: Project): readonly Entity[] {
  const divide = question.indexOf(':');
  const [family, name] = [question.slice(0, divide), question.slice(divide + 1)];
  const others = project.shared(sharedKeys.name(family, '', name), family, '');
  if (!project.providers(sharedKeys.namespace(family, '', name), family, '').length) return others;
  // From the best rank down, so that a lesser part is neither decoded nor depended on.
  for (let rank = TOP_RANK; rank >= 0; rank--) {
    const [main] = project
      .providers(sharedKeys.parts(family, name, rank), family, '')
      .toSorted(byShortestPath);
    if (main) return [...project.entitiesAt([main]), ...others];
  }
  return others;
}

function byShortestPath(a: { path: string }, b: { path: string }): number {
  return a.path.length - b.path.length || compareText(a.path, b.path);
}
