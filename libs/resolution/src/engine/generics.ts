import { Flag } from '@portolan/core';
import type { CodeFile } from '../project/code-file.js';
import type { Entity } from '../project/entity.js';
import { asFunction } from './calls.js';
import { asValue, contentOf } from './declarations.js';
import { typeOf } from './evaluate.js';
import { lineageOf } from './lineage.js';
import { membersOf } from './members.js';
import {
  combine,
  instance,
  NO_BINDINGS,
  NOTHING,
  SELF,
  type Bindings,
  type Instance,
  type Value,
} from './values.js';

/** Types nested deeper than this are not followed. */
const MAX_NESTING = 5;

export type OpenBindings = Map<Entity | typeof SELF, Value>;

export function typeParametersOf({ file, declaration }: Entity): readonly Entity[] {
  if (!declaration.typeParameters) return NOTHING;
  const parameters = declaration.typeParameters.map((id) => typeOf(file, id));
  return [
    ...new Set(
      parameters.flatMap((parameter) => (parameter?.kind === 'parameter' ? [parameter.entity] : NOTHING)),
    ),
  ];
}

/** A type as it sees itself, with each type parameter standing for itself. */
export function ownInstance(type: Entity): Instance {
  const parameters = typeParametersOf(type);
  return instance(
    type,
    parameters.length
      ? new Map(parameters.map((entity) => [entity, { kind: 'parameter', entity }]))
      : NO_BINDINGS,
  );
}

export function bindTypeArguments(generic: Entity, typeArguments: readonly (Value | undefined)[]): Bindings {
  if (!generic.declaration.typeParameters) return NO_BINDINGS;
  const bindings: OpenBindings = new Map();
  typeParametersOf(generic).forEach((parameter, at) => {
    const fallback = at < typeArguments.length ? undefined : parameter.values[0];
    const argument =
      fallback === undefined ? typeArguments[at] : substitute(typeOf(parameter.file, fallback), bindings);
    if (argument) bindings.set(parameter, argument);
  });
  return bindings;
}

export function substitute(value: Value | undefined, bindings: Bindings, depth = 0): Value | undefined {
  if (!value || bindings.size === 0 || depth > MAX_NESTING) return value;
  switch (value.kind) {
    case 'parameter':
      return bindings.has(value.entity) ? along(bindings.get(value.entity), value.path) : value;
    case 'instance': {
      const receiver = value.role === 'self' ? bindings.get(SELF) : undefined;
      if (receiver) return receiver;
      const captures = value.type.is(Flag.Local);
      return captures || value.bindings.size
        ? { ...value, bindings: compose(value.bindings, bindings, captures, depth) }
        : value;
    }
    case 'function':
      return {
        kind: 'function',
        overloads: value.overloads.map((overload) => ({
          ...overload,
          bindings: compose(overload.bindings, bindings, true, depth),
        })),
      };
    case 'class': {
      const inner = substitute(value.instance, bindings, depth + 1);
      return inner && { kind: 'class', instance: inner };
    }
    case 'tuple':
      return { kind: 'tuple', items: value.items.map((item) => substitute(item, bindings, depth + 1)) };
    case 'union':
    case 'intersection':
      return combine(
        value.kind,
        value.options.map((option) => substitute(option, bindings, depth + 1)),
      );
    default:
      return value;
  }
}

/** The member of a value that a type parameter's path leads to. */
export function along(
  value: Value | undefined,
  path: { names: readonly string[]; from: CodeFile } | undefined,
): Value | undefined {
  return path ? path.names.reduce((owner, name) => asValue(membersOf(owner, name, path.from)), value) : value;
}

/** Whether a type may mention a type parameter. */
export function isOpen(value: Value | undefined, depth = 0): boolean {
  if (!value || depth > MAX_NESTING) return false;
  const within = (inner: Value | undefined): boolean => isOpen(inner, depth + 1);
  switch (value.kind) {
    case 'parameter':
    case 'function':
      return true;
    case 'instance':
      return value.type.is(Flag.Local) || value.bindings.values().some(within);
    case 'class':
      return within(value.instance);
    case 'tuple':
      return value.items.some(within);
    case 'union':
    case 'intersection':
      return value.options.some(within);
    default:
      return false;
  }
}

/** Binds the type parameters in `pattern` that are still free to the matching parts of `actual`. */
export function unify(
  pattern: Value | undefined,
  actual: Value | undefined,
  bindings: OpenBindings,
  from: CodeFile,
  depth = 0,
): void {
  if (!pattern || !actual || depth > MAX_NESTING) return;
  const match = (part: Value | undefined, other: Value | undefined): void =>
    unify(part, other, bindings, from, depth + 1);
  if (pattern.kind === 'parameter') {
    if (!pattern.path && !bindings.has(pattern.entity)) bindings.set(pattern.entity, actual);
  } else if (pattern.kind === 'union' || pattern.kind === 'intersection') {
    // In `T | Promise<T>`, the option with more structure says more.
    for (const option of pattern.options) if (option.kind !== 'parameter') match(option, actual);
    for (const option of pattern.options) if (option.kind === 'parameter') match(option, actual);
  } else if (actual.kind === 'union' || actual.kind === 'intersection')
    for (const option of actual.options) match(pattern, option);
  else if (pattern.kind === 'class' && actual.kind === 'class') match(pattern.instance, actual.instance);
  else if (pattern.kind === 'tuple' && actual.kind === 'tuple')
    pattern.items.forEach((item, at) => match(item, actual.items[at]));
  else if (pattern.kind === 'function') {
    const result = resultOf(pattern);
    if (isOpen(result)) match(result, actual.kind === 'class' ? actual.instance : resultOf(actual));
  } else if (pattern.kind === 'instance' && actual.kind === 'function' && from.semantics.overloads)
    match(asFunction(pattern, from), actual);
  else if (pattern.kind === 'instance') unifyInstance(pattern, actual, from, match);
}

function unifyInstance(
  pattern: Instance,
  actual: Value,
  from: CodeFile,
  match: (part?: Value, other?: Value) => void,
): void {
  const { type, bindings } = pattern;
  const ancestor =
    actual.kind === 'instance'
      ? lineageOf(actual.type).find((other) => other.kind === 'instance' && other.type === type)
      : undefined;
  const seen =
    actual.kind === 'instance' && actual.type !== type ? substitute(ancestor, actual.bindings) : actual;
  if (seen?.kind === 'instance') {
    for (const [parameter, part] of bindings) match(part, seen.bindings.get(parameter));
    return;
  }
  // Other types fit by their shape: an object type by its members, a collection by its elements.
  const names =
    type.kind === 'object' || type.is(Flag.Interface)
      ? [...type.members.all().keys()].slice(0, 12)
      : type.file.isLibrary
        ? ['@element']
        : NOTHING;
  if (!isOpen(pattern)) return;
  for (const name of names) {
    const part = asValue(membersOf(pattern, name, from));
    if (isOpen(part))
      match(
        part,
        name === '@new' && actual.kind === 'class' ? actual : asValue(membersOf(actual, name, from)),
      );
  }
}

function resultOf(value: Value): Value | undefined {
  const signature = value.kind === 'function' ? value.overloads[0] : undefined;
  return signature && substitute(contentOf(signature.entity), signature.bindings);
}

/** With `captures`, the outer bindings are kept too, as a closure or nameless type may mention them. */
function compose(own: Bindings, outer: Bindings, captures: boolean, depth: number): Bindings {
  if (captures && own.size === 0) return outer;
  const composed: OpenBindings = new Map(captures ? outer : NOTHING);
  for (const [parameter, value] of own) composed.set(parameter, substitute(value, outer, depth + 2) ?? value);
  return composed;
}
