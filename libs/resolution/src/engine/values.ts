import type { CodeFile } from '../project/code-file.js';
import type { Entity } from '../project/entity.js';
import type { ExternalName } from '../semantics.js';

/** The receiver's own type, as a key of `Bindings`. */
export const SELF = 'self';

/** What type parameters stand for. */
export type Bindings = ReadonlyMap<Entity | typeof SELF, Value>;
export const NO_BINDINGS: Bindings = new Map();

/** A declaration that a name or member means, as seen through its receiver. */
export interface Declared {
  kind: 'declared';
  entity: Entity;
  bindings: Bindings;
}

export interface Instance {
  kind: 'instance';
  type: Entity;
  bindings: Bindings;
  /** `self` may be any subtype, and becomes the receiver's type; `super` has inherited members only. */
  role?: 'self' | 'super';
}

/** Something outside the project. Only that of another package has a `key`. */
export interface External {
  kind: 'external';
  key?: ExternalName;
  /** Its simple name, by which extensions are found. */
  name?: string;
  /** A `container` was given values of the project, so what its members, the `contents`, hold is unknown. */
  role?: 'module' | 'container' | 'contents';
  /** Nothing says that it exists: an external base type or wildcard merely might have it. */
  isAssumed?: boolean;
}

/** What an expression is known to be. A type is represented by a value of it, and the unknown by `undefined`. */
export type Value =
  | Declared
  | Instance
  | External
  | { kind: 'module'; path: string; file: CodeFile | undefined }
  | { kind: 'namespace'; family: string; unit: string; name: string }
  /** A type used as a value: its static side. */
  | { kind: 'class'; instance: Value }
  | { kind: 'function'; overloads: readonly Declared[] }
  /** A type parameter or, with `path`, a member of whatever it comes to stand for. */
  | { kind: 'parameter'; entity: Entity; path?: { names: readonly string[]; from: CodeFile } }
  | { kind: 'tuple'; items: readonly (Value | undefined)[] }
  | { kind: 'union' | 'intersection'; options: readonly Value[] };

export const FOREIGN: External = { kind: 'external' };
export const NOTHING: never[] = [];

const MAX_OPTIONS = 16;

export function declared(entity: Entity, bindings = NO_BINDINGS): Declared {
  return { kind: 'declared', entity, bindings };
}

export function instance(type: Entity, bindings = NO_BINDINGS): Instance {
  return { kind: 'instance', type, bindings };
}

export function combine(
  kind: 'union' | 'intersection',
  values: readonly (Value | undefined)[],
): Value | undefined {
  if (values.length === 1) return values[0];
  const options: Value[] = [];
  for (const value of values)
    for (const option of value?.kind === kind ? value.options : value ? [value] : NOTHING)
      if (options.length < MAX_OPTIONS && !options.some((other) => isSame(option, other)))
        options.push(option);
  return options.length > 1 ? { kind, options } : options[0];
}

export function isDeclared(value: Value): value is Declared {
  return value.kind === 'declared';
}

/** Whether a value is, or holds, something that the project declares. */
export function isOfProject(value: Value | undefined, depth = 0): boolean {
  if (!value || depth > 3) return false;
  const within = (inner: Value | undefined): boolean => isOfProject(inner, depth + 1);
  switch (value.kind) {
    case 'external':
      return value.role === 'container';
    case 'instance':
      return !value.type.file.isLibrary || value.bindings.values().some(within);
    case 'class':
      return within(value.instance);
    case 'tuple':
      return value.items.some(within);
    case 'union':
    case 'intersection':
      return value.options.some(within);
    default:
      return true;
  }
}

// Compares by content, never by identity, which would depend on what happens to be remembered.
function isSame(a: Value, b: Value): boolean {
  if (a.kind === 'external' && b.kind === 'external')
    return (
      a.name === b.name &&
      a.role === b.role &&
      a.key?.module === b.key?.module &&
      a.key?.member === b.key?.member
    );
  if (a.kind === 'parameter' && b.kind === 'parameter') return a.entity === b.entity && !a.path && !b.path;
  if (a.kind !== 'instance' || b.kind !== 'instance') return false;
  return a.type === b.type && a.role === b.role && a.bindings.size === 0 && b.bindings.size === 0;
}
