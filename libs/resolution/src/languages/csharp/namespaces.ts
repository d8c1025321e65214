import { valueOf } from '../../engine/evaluate.js';
import type { CodeFile } from '../../project/code-file.js';
import type { Entity } from '../../project/entity.js';
import type { Project } from '../../project/project.js';
import type { ExternalName, ModuleTarget } from '../../semantics.js';

/** A specifier is a namespace, `namespace#Type`, or `@using` for all global using directives. */
export function resolveModule(specifier: string): ModuleTarget[] {
  const [module = '', member] = specifier.split('#');
  const own: ModuleTarget = { kind: 'shared', unit: '', members: specifier.split(/[.#]/) };
  if (specifier.startsWith('@')) return [own];
  if (/^System(\.|$)/.test(module)) return [own, { kind: 'standard', name: member }];
  return [own, { kind: 'external', ecosystem: 'nuget', module, member }];
}

export function publishedAs(path: string, project: Project): ExternalName[] {
  const types = project
    .file(path)
    ?.allEntities()
    .filter(({ kind, parent }) => kind === 'type' && parent?.kind === 'namespace');
  const namespaces = new Set(types?.flatMap(({ parent }) => parent?.qualifiedName ?? []));
  return [...namespaces].map((module) => ({ ecosystem: 'nuget', module }));
}

/** An extension method is visible within its class's namespace, and where that or the class is imported. */
export function seesExtension(member: Entity, from: CodeFile): boolean {
  const owner = member.parent?.parent;
  const namespace = owner?.parent?.qualifiedName;
  if (member.file === from || namespace === undefined) return true;
  if (from.group('namespaces').some(({ qualifiedName }) => qualifiedName === namespace)) return true;
  return from.group('wildcards').some(({ values }) => {
    const imported = valueOf(from, values[0] ?? 0);
    return (imported?.kind === 'union' ? imported.options : [imported]).some((option) =>
      option?.kind === 'class'
        ? option.instance.kind === 'instance' && option.instance.type.qualifiedName === owner?.qualifiedName
        : option?.kind === 'namespace' && option.name === namespace,
    );
  });
}
