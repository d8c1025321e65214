import { Flag } from '@portolan/core';
import type { CodeFile } from '../../project/code-file.js';
import type { Entity } from '../../project/entity.js';
import { allNearestTo, baseName, folderOf, joinPath } from '../../project/paths.js';
import type { Project } from '../../project/project.js';
import type { ModuleTarget } from '../../semantics.js';

const TRANSLATION_UNIT = /\.(c|cc|cpp|cxx|c\+\+)$/i;

/** A quoted header as it is written, `<header>`, or `::name` for a namespace that the project does not declare. */
export function resolveModule(specifier: string, from: string, project: Project): ModuleTarget[] {
  if (specifier.startsWith('::'))
    return [
      specifier === '::std'
        ? { kind: 'standard' }
        : { kind: 'external', ecosystem: 'c', module: specifier.slice(2) },
    ];
  const [path] = headersFor(specifier, from, project);
  return [path === undefined ? { kind: 'standard' } : { kind: 'file', path }];
}

/**
 * Of the declarations of one name, those that a file includes. Failing that, a header may rely on what
 * its users include, and a function may be called without a prototype.
 */
export function visibleAmong(entities: readonly Entity[], from: CodeFile): readonly Entity[] {
  const included = from.project.derived(includedBy, from.path);
  const visible = entities.filter(({ file }) => included?.has(file.path));
  if (visible.length) return visible;
  const isHeader = !TRANSLATION_UNIT.test(from.path);
  const reachable = entities.filter(
    (entity) =>
      (entity.kind === 'function' && !entity.is(Flag.Static)) ||
      (isHeader && !TRANSLATION_UNIT.test(entity.file.path)),
  );
  return allNearestTo(from.path, reachable, ({ file }) => file.path);
}

/** A macro, type or static name outside headers, with its members. */
export function isKeptToItsUnit(entity: Entity): boolean {
  const { parent } = entity;
  if (parent && parent.kind !== 'namespace') return isKeptToItsUnit(parent);
  return entity.is(Flag.Static) && TRANSLATION_UNIT.test(entity.file.path);
}

/** Include paths are set by the build, so a header is sought beside the file, and then by the end of its path. */
function headersFor(specifier: string, from: string, project: Project): string[] {
  const isQuoted = !specifier.startsWith('<');
  const written = (isQuoted ? specifier : specifier.slice(1, -1)).replaceAll('\\', '/');
  const beside = joinPath(folderOf(from), written);
  if (isQuoted && project.has(beside)) return [beside];
  const ending = `/${written.replace(/^(\.\.?\/)+/, '')}`;
  const candidates = project
    .named(baseName(written))
    .map(({ path }) => path)
    .filter((path) => path !== from && `/${path}`.endsWith(ending))
    // `<time.h>` is the system's, unless the project has one where an include path would end.
    .filter(
      (path) => isQuoted || written.includes('/') || /^$|(^|\/)(include|inc|src|lib)$/.test(folderOf(path)),
    );
  return allNearestTo(from, candidates, (path) => path);
}

function includedBy(path: string, project: Project): Set<string> {
  const included = new Set([path]);
  for (const next of included)
    for (const header of project.derived(directIncludes, next) ?? []) included.add(header);
  return included;
}

function directIncludes(path: string, project: Project): string[] {
  const file = project.file(path);
  return (file?.topLevel.get('@include') ?? []).flatMap(({ values }) => {
    const module = file?.expression(values[0] ?? 0);
    return module?.[0] === 'import' ? headersFor(module[1], path, project) : [];
  });
}
