/** Raise this when the same facts would give other edges or look-ups: the next sync of each source then resolves again. */
export const RESOLVER_VERSION = 3;

/** `exact` follows declarations, `inferred` follows values, `guess` only matches a name. */
export type Confidence = 'exact' | 'inferred' | 'guess';

/**
 * - `call`: also constructors, JSX elements and decorators.
 * - `reference`: any other use of a symbol, as a type or a value.
 * - `import`: from a file to a file.
 * - `inherits`: a type to one that it extends or implements, and a method to the one that it overrides.
 * - `unresolved`: a call whose target is unknown; `to` is `unresolvedKey(name)`.
 */
export type EdgeKind = 'call' | 'reference' | 'import' | 'inherits' | 'unresolved';

/** An edge belongs to the file of `from`. Its ends are symbol ids, paths, or the keys made below. */
export interface Edge {
  kind: EdgeKind;
  from: string;
  to: string;
  line: number;
  confidence: Confidence;
}

// A path never starts with a slash, so these keys cannot be mistaken for ids.
const UNRESOLVED = '/unresolved/';
const EXTERNAL = '/external/';

export function unresolvedKey(name: string): string {
  return UNRESOLVED + name;
}

/** Names a module of another package, or a member of it: `npm`, `zod/mini`, `ZodType.parse`. */
export function externalKey(ecosystem: string, module: string, member?: string): string {
  return `${EXTERNAL}${ecosystem}:${module}${member === undefined ? '' : `#${member}`}`;
}

export function isExternalKey(key: string): boolean {
  return key.startsWith(EXTERNAL);
}

/** The key as people read it, such as `npm:zod#object`. */
export function keyLabel(key: string): string {
  return key.startsWith('/') ? key.slice(key.indexOf('/', 1) + 1) : key;
}

export interface CallCounts {
  /** To a symbol of this source. */
  resolved: number;
  /** Known to go elsewhere: a dependency, the standard library, a local value. */
  external: number;
  unresolved: number;
}

/** What resolution found for one file in one snapshot. */
export interface FileLinks {
  edges: Edge[];
  calls: CallCounts;
  /** The external keys under which other packages reach symbols through this file. */
  published?: { key: string; id: string }[];
  /** What was consulted, hits and misses alike, packed by the resolver. While none of it changes, neither do the edges. */
  lookups: string[];
}
