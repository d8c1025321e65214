/**
 * What resolution needs to know of one file of code, in terms that every language shares. Names of
 * locals are already bound, so the only scopes left are declarations that hold members.
 */
export interface CodeFacts {
  language: string;
  declarations: Declaration[];
  /** Each distinct expression once. Operands come earlier in the list, and the first is `unknown`. */
  expressions: Expression[];
  /** See `packSites`. */
  sites: number[];
  /** The names that a wildcard import takes, where the file lists them. */
  publicNames?: string[];
}

/** An index into `CodeFacts.expressions`. */
export type ExpressionId = number;

/** In place of the index of a declaration or symbol: the file itself. */
export const FILE_SCOPE = -1;

/** A value or a type, depending on where it stands. `E` refers to an expression, `D` to a declaration. */
export type Operation<E, D> =
  | readonly ['unknown']
  /** A parameter or local of which nothing is known. */
  | readonly ['local']
  | readonly ['declaration', D]
  /** A name of the language's standard library, whatever the file declares. */
  | readonly ['library', string]
  /** A module as the source spells it or, if empty, the file itself. */
  | readonly ['import', string]
  /** A short string such as a route, URL or hook name. `{}` stands for an interpolated part. */
  | readonly ['text', string]
  /** `@element`, `@index`, `@await` and other names with `@` stand for syntax; digits index a tuple. */
  | readonly ['member', E, string]
  | readonly ['call' | 'new', callee: E, ...arguments: E[]]
  /** A keyword argument. `@trailing` is a lambda after the brackets, and `_` is Swift's lack of a label. */
  | readonly ['named', E, string]
  | readonly ['apply', generic: E, ...typeArguments: E[]]
  /** `instance` is a value of a type, as from a cast; `typeof` is the type of a value. */
  | readonly ['instance' | 'typeof', E]
  /** The instance, or its base part, within this type or extension. */
  | readonly ['self' | 'super', D]
  /** `tuple` is also a list literal; `fallback` is the first operand of which anything is known. */
  | readonly ['union' | 'intersection' | 'tuple' | 'fallback', ...E[]]
  /** Names to try in turn, where a language has several places to look: the first that means anything. */
  | readonly ['first', ...E[]]
  /** A value that passed a type test, and a value of the tested type. */
  | readonly ['narrowed', value: E, tested: E]
  /** What a call expects as an argument, or a function as a parameter: these type callbacks. */
  | readonly ['argument' | 'parameter', E, position: number];

export type Expression =
  | Operation<ExpressionId, number>
  /** Looked up in this declaration's members, and then outwards. */
  | readonly ['name', string, scope: number];

/**
 * - `type`: a class, interface, struct, enum or trait.
 * - `object`: an object literal, or an anonymous class or type.
 * - `extension`: adds members and bases to its `type`, and has that type's simple name, or `*` for
 *   any type. Rust `impl`, Swift `extension`, and the receiver of a Go or extension method.
 * - `value`: a variable, field or getter.
 * - `alias`: an import or re-export of `values[0]`. One named `*` brings in all members of that; one
 *   named `=` is the module's own value.
 */
export type DeclarationKind =
  | 'namespace'
  | 'type'
  | 'object'
  | 'extension'
  | 'function'
  | 'value'
  | 'alias'
  | 'typeAlias'
  | 'typeParameter';

export const Flag = {
  /** Reached only through expressions, never by name. */
  Local: 1,
  /** Visible from outside its module, in languages where that must be said. */
  Exported: 2,
  /** Visible from outside only. */
  ExportOnly: 4,
  /** Of its type and not of an instance. Outside types: without linkage, so seen only by including its file. */
  Static: 8,
  Constructor: 16,
  /** The last parameter takes any number of arguments. */
  Variadic: 32,
  /** A type that is no value, and whose members others implement. */
  Interface: 64,
  /** Other files may declare more of this type. */
  Partial: 128,
  /** Kept from other files, in languages whose files share their names. */
  FilePrivate: 256,
  /** A member that exists only because a method assigns to it. A declared one, even inherited, comes first. */
  Assigned: 512,
  /** Only announces what is defined elsewhere, as in a C header. */
  Prototype: 1 << 16,
  /** A method without a body, which a lambda may stand for. */
  Abstract: 1 << 14,
  /** A generated method whose symbol is its field, so that calling it is a reference. */
  Accessor: 1 << 15,
} as const;

export interface DeclarationOf<E> {
  name: string;
  kind: DeclarationKind;
  flags?: number;
  /** Index into the outline's symbols. Only a declaration that has one can be the end of an edge. */
  symbol?: number;
  /** The declared type, a function's return type, or a type parameter's bound. */
  type?: E;
  /** What is assigned or returned, or a type parameter's default. */
  values?: E[];
  /** The types of a function's parameters, without its receiver; `named` where calls may pass them by name. */
  parameters?: E[];
  /** How many of the parameters may be left out. */
  optional?: number;
  typeParameters?: E[];
  bases?: E[];
}

export interface Declaration extends DeclarationOf<ExpressionId> {
  /** The declaration whose member it is or, for a local, in which its names are looked up. */
  parent?: number;
}

export const SiteKind = { Call: 0, Decorator: 1, Value: 2, Type: 3, Import: 4 } as const;
export type SiteKind = (typeof SiteKind)[keyof typeof SiteKind];

/** A use of something. A decorator's site belongs to the symbol that it decorates. */
export type Site = readonly [kind: SiteKind, expression: ExpressionId, line: number, symbol: number];

/** Four numbers a site. All but the kind are differences from the site before, which compress far better. */
export function packSites(sites: readonly Site[]): number[] {
  const packed: number[] = [];
  let previous: Site = [0, 0, 0, 0];
  for (const site of sites) {
    packed.push(site[0], site[1] - previous[1], site[2] - previous[2], site[3] - previous[3]);
    previous = site;
  }
  return packed;
}

export function sitesOf({ sites: packed }: { sites: ArrayLike<number> }): Site[] {
  const sites: Site[] = [];
  let [expression, line, symbol] = [0, 0, 0];
  for (let at = 0; at < packed.length; at += 4) {
    expression += packed[at + 1] ?? 0;
    line += packed[at + 2] ?? 0;
    symbol += packed[at + 3] ?? 0;
    sites.push([packed[at] as SiteKind, expression, line, symbol]);
  }
  return sites;
}

export function hasFlag(declaration: { flags?: number }, flag: number): boolean {
  return ((declaration.flags ?? 0) & flag) !== 0;
}
