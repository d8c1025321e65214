import { FILE_SCOPE } from '@portolan/core';
import type { CodeFile } from '../project/code-file.js';
import type { Entity } from '../project/entity.js';
import { sharedKeys } from '../project/shared-keys.js';
import { boundOf } from './declarations.js';
import { typeOf } from './evaluate.js';
import { substitute, unify, type OpenBindings } from './generics.js';
import { descendsFrom, lineageOf, partsOf } from './lineage.js';
import { follow, lookUp } from './names.js';
import { declared, NOTHING, SELF, type Bindings, type Value } from './values.js';

/** The extensions, under a type's simple name or `*`, that apply to a value: all, or those with a member. */
export function extensionsOf(typeName: string, target: Value, from: CodeFile, member?: string): Entity[] {
  const { family, extensions } = from.semantics;
  if (!extensions) return [];
  const home = target.kind === 'instance' && !target.type.file.isLibrary ? target.type.file : from;
  const unit = extensions === 'unit' ? home.unit : undefined;
  return from.project
    .shared(sharedKeys.extension(family, unit ?? '', typeName, member), family, unit)
    .filter((extension) => appliesTo(extension, target));
}

/** `receiver` is the whole value, of which `target` may be a base part. */
export function extensionMembers(
  typeName: string,
  target: Value,
  name: string,
  from: CodeFile,
  receiver = target,
): readonly Value[] {
  const { builds } = from.semantics;
  const all = extensionsOf(typeName, target, from, name);
  return (builds ? builds.choose(all, from) : all).flatMap((extension) => {
    const members = (extension.members.get(name) ?? NOTHING).filter(
      (member) => from.semantics.seesExtension?.(member, from) ?? true,
    );
    return follow(members, bindingsFor(extension, target, receiver, from));
  });
}

/** The extensions that a file sees under a name: renamed ones, those of a type alias, and those of other packages. */
export function importedExtensions(
  receiver: Value | undefined,
  name: string,
  from: CodeFile,
): readonly Value[] {
  const [namespace] = from.group('namespaces');
  const targets =
    receiver?.kind === 'instance'
      ? [
          receiver,
          ...lineageOf(receiver.type)
            .slice(1)
            .flatMap((base) => substitute(base, receiver.bindings) ?? NOTHING),
        ]
      : NOTHING;
  const isImported = (namespace?.members ?? from.topLevel).has(name);
  return lookUp(from, name, namespace?.index ?? FILE_SCOPE).flatMap((meaning): Value[] => {
    if (meaning.kind === 'external')
      return isImported && meaning.key && /^\p{Ll}/u.test(name) ? [meaning] : NOTHING;
    const extension = meaning.kind === 'declared' ? meaning.entity.parent : undefined;
    if (meaning.kind !== 'declared' || extension?.kind !== 'extension' || !receiver) return NOTHING;
    const target = targets.find((other) => other.kind === 'instance' && appliesTo(extension, other));
    return target ? [declared(meaning.entity, bindingsFor(extension, target, receiver, from))] : NOTHING;
  });
}

function bindingsFor(extension: Entity, target: Value, receiver: Value, from: CodeFile): Bindings {
  const bindings: OpenBindings = new Map([[SELF, receiver]]);
  unify(typeOf(extension.file, extension.type), target, bindings, from);
  return bindings;
}

function appliesTo(extension: Entity, target: Value): boolean {
  const extended = typeOf(extension.file, extension.type);
  if (extended?.kind === 'parameter') {
    const bound = boundOf(extended.entity);
    if (bound?.kind !== 'instance') return true;
    return target.kind === 'instance' && descendsFrom(target.type, bound.type);
  }
  if (target.kind !== 'instance') return extended?.kind !== 'instance';
  return extended?.kind === 'instance' && partsOf(target.type).includes(extended.type);
}
