import { externalKey, Flag, type FileLinks } from '@portolan/core';
import { asType, asValue, contentOf } from '../engine/declarations.js';
import { valueOf } from '../engine/evaluate.js';
import { extensionsOf } from '../engine/extensions.js';
import { lineageOf, partsOf } from '../engine/lineage.js';
import { membersOf } from '../engine/members.js';
import { exportsOf, isExported, isHiddenFromWildcard, moduleMembers } from '../engine/modules.js';
import { isDeclared, NOTHING, type Value } from '../engine/values.js';
import type { CodeFile } from '../project/code-file.js';
import type { Entity } from '../project/entity.js';
import { isShared, qualify } from '../project/shared-keys.js';
import { publishedGlobals } from './published-globals.js';

/** An export, its members and theirs: `z.string`, or `Client.Options.timeout`. */
const MAX_LEVELS = 3;

/** The keys under which other packages reach this file and what it exports. */
export function publishedBy(file: CodeFile): NonNullable<FileLinks['published']> {
  if (file.semantics.globalNames) return publishedGlobals(file);
  const { memo } = file.project;
  const names = memo.attempt(() => file.semantics.publishedAs?.(file.path, file.project)) ?? NOTHING;
  if (!names.length) return [];
  const ids = new Map<string, string>();
  for (const [name, find] of exportedNames(file)) memo.attempt(() => collect(name, find(), file, ids, 1));
  return names.flatMap(({ ecosystem, module, member }) => [
    { key: externalKey(ecosystem, module, member), id: file.path },
    ...ids
      .entries()
      .map(([name, id]) => ({ key: externalKey(ecosystem, module, qualify(member ?? '', name)), id })),
  ]);
}

function exportedNames(file: CodeFile): [string, () => readonly Value[]][] {
  if (file.semantics.sharesNames)
    return file
      .allEntities()
      .filter(
        ({ parent, declaration, qualifiedName }) =>
          (parent?.kind ?? 'namespace') === 'namespace' &&
          isShared(declaration) &&
          qualifiedName !== undefined,
      )
      .map((entity) => [entity.name, () => [{ kind: 'declared', entity, bindings: new Map() }]]);
  const module = { kind: 'module', path: file.path, file } as const;
  const names = file.project.memo.attempt(() => namesIn(module, new Set())) ?? NOTHING;
  return [...new Set(names)].map((name) => [name, () => moduleMembers(module, name, file)]);
}

function collect(
  name: string,
  meanings: readonly Value[],
  from: CodeFile,
  ids: Map<string, string>,
  level: number,
): void {
  const own = meanings.filter(isDeclared).find(({ entity }) => entity.id !== undefined);
  const visibility = own?.entity.symbol?.visibility;
  if (visibility === 'private' && level > 1) return;
  if (from.semantics.sharesNames && (visibility === 'private' || visibility === 'internal')) return;
  if (own?.entity.id !== undefined) ids.set(name, own.entity.id);
  if (level >= MAX_LEVELS || (level > 1 && own?.entity.kind !== 'type' && own?.entity.kind !== 'namespace'))
    return;
  // Other packages know what a function made only by that function's name: `gin#Default.GET`.
  const result =
    own?.entity.kind === 'function' && from.semantics.leadsWithResult ? contentOf(own.entity) : undefined;
  const made = result?.kind === 'tuple' ? result.items[0] : result;
  const owner = made ?? (own?.entity.kind === 'type' ? asType([own], NOTHING) : asValue(meanings));
  // A module that is published under its own name need not be listed again within each importer.
  if (owner?.kind === 'module' && owner.file?.semantics.submodule) return;
  for (const member of new Set(namesIn(owner, new Set())))
    collect(qualify(name, member), membersOf(owner, member, from), from, ids, level + 1);
}

function namesIn(owner: Value | undefined, seen: Set<CodeFile>): string[] {
  const isName = (name: string): boolean => !/^[@*=#]/.test(name);
  if (owner?.kind === 'instance')
    return lineageOf(owner.type)
      .flatMap((ancestor) =>
        ancestor.kind === 'instance' && !ancestor.type.file.isLibrary
          ? [...partsOf(ancestor.type), ...extensionsOf(ancestor.type.name, ancestor, ancestor.type.file)]
          : NOTHING,
      )
      .flatMap((part) => [...part.members.all().keys()].filter(isName));
  if (owner?.kind === 'class') return namesIn(owner.instance, seen);
  const file = owner?.kind === 'module' ? owner.file : undefined;
  if (!file || seen.has(file)) return [];
  seen.add(file);
  return [...file.topLevel.all()].flatMap(([name, entities]) => {
    const exported = entities.filter((entity) => isExported(entity) && !entity.is(Flag.FilePrivate));
    if (name === '*') return exported.flatMap((wildcard) => wildcardNames(wildcard, seen));
    if (name === '=') return ['default', ...namesIn(asValue(exportsOf(file, name)), seen)];
    return exported.some((entity) => entity.kind !== 'alias' || isReexport(entity)) ? [name] : NOTHING;
  });
}

function wildcardNames({ file, values }: Entity, seen: Set<CodeFile>): string[] {
  const source = valueOf(file, values[0] ?? 0);
  const origin = source?.kind === 'module' ? source.file : undefined;
  return origin
    ? namesIn(source, seen).filter((name) => name !== 'default' && !isHiddenFromWildcard(origin, name))
    : [];
}

/** Where every import is visible from outside, only a package's own file or a list of names offers them. */
function isReexport(alias: Entity): boolean {
  const { file, name } = alias;
  return (
    alias.is(Flag.Exported | Flag.ExportOnly) ||
    (file.listsAsPublic(name) ?? /__init__\.\w+$/.test(file.path))
  );
}
