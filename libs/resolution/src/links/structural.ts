import { Flag } from '@portolan/core';
import { typeOf } from '../engine/evaluate.js';
import { extensionsOf } from '../engine/extensions.js';
import { lineageOf } from '../engine/lineage.js';
import { instance, NOTHING, type Instance, type Value } from '../engine/values.js';
import type { Entity } from '../project/entity.js';
import { sharedKeys } from '../project/shared-keys.js';

/** The project's interfaces whose methods a type has, by name and signature. */
export function satisfiedInterfaces(type: Entity): Instance[] {
  if (type.is(Flag.Interface)) return [];
  const { project, semantics } = type.file;
  const methods = methodsOf(type);
  const paths = new Set(
    [...methods.keys()].flatMap((name) =>
      project.providers(sharedKeys.shape(semantics.family, name), semantics.family).map(({ path }) => path),
    ),
  );
  return [...paths]
    .flatMap((path) => project.file(path)?.group('interfaces') ?? NOTHING)
    .filter((candidate) => {
      if (candidate.qualifiedName === undefined) return false;
      const wanted = methodsOf(candidate);
      return (
        wanted.size > 0 && wanted.entries().every(([name, method]) => matches(methods.get(name), method))
      );
    })
    .map((candidate) => instance(candidate));
}

/** The nearest method of each name. */
function methodsOf(type: Entity): Map<string, Entity> {
  const methods = new Map<string, Entity>();
  for (const ancestor of lineageOf(type)) {
    if (ancestor.kind !== 'instance') continue;
    for (const owner of [ancestor.type, ...extensionsOf(ancestor.type.name, ancestor, type.file)])
      for (const [name, [first]] of owner.members.all())
        if (first?.kind === 'function' && !methods.has(name)) methods.set(name, first);
  }
  return methods;
}

function matches(method: Entity | undefined, wanted: Entity): boolean {
  if (!method) return false;
  const isHidden = wanted.symbol?.visibility === 'internal';
  if (isHidden && method.file.unit !== wanted.file.unit) return false;
  const typesOf = ({ file, type, signature }: Entity): (Value | undefined)[] =>
    [type, ...signature.parameters].map((id) => typeOf(file, id));
  return !method.type === !wanted.type && mayBeSame(typesOf(method), typesOf(wanted));
}

/** False only for types that are known to differ. */
function mayBeSame(first: readonly (Value | undefined)[], second: readonly (Value | undefined)[]): boolean {
  return (
    first.length === second.length &&
    first.every((one, at) => {
      const other = second[at];
      if (!one || !other || one.kind === 'parameter' || other.kind === 'parameter') return true;
      if (one.kind === 'tuple' && other.kind === 'tuple') return mayBeSame(one.items, other.items);
      // Nameless types are not compared: `any` is `interface{}`.
      if ([one, other].some((type) => type.kind === 'instance' && type.type.kind === 'object')) return true;
      if (one.kind === 'instance' && other.kind === 'instance') return one.type.name === other.type.name;
      if (one.kind === 'external' && other.kind === 'external')
        return canonical(one.name) === canonical(other.name);
      return one.kind === other.kind;
    })
  );
}

function canonical(name: string | undefined): string | undefined {
  return name === 'byte' ? 'uint8' : name === 'rune' ? 'int32' : name;
}
