import type { CodeFile } from './project/code-file.js';
import type { Entity } from './project/entity.js';
import type { Project } from './project/project.js';

/** A module of another package, or a member of one. */
export interface ExternalName {
  ecosystem: string;
  module: string;
  member?: string;
  /** When several wildcard imports could supply a name: all that it may be, of which this is the first. */
  guesses?: readonly ExternalName[];
}

/** Where an import leads. `members` are then looked up in turn. */
export type ModuleTarget =
  /** A path without facts, such as a folder or a style sheet, is a module with no names of its own. */
  | { kind: 'file'; path: string; members?: readonly string[] }
  /** The root of the names that a unit's files share. */
  | { kind: 'shared'; unit: string; members?: readonly string[] }
  | ({ kind: 'external' } & ExternalName)
  /** The standard library. `name` is the module's or type's last name. */
  | { kind: 'standard'; name?: string };

/**
 * How one language ties files together. Its functions may learn about the project only through
 * `project`, which records what they read, so that a sync knows what to resolve again.
 */
export interface Semantics {
  /** Languages of one family see each other's shared names. */
  family: string;
  /** Matches the paths of its source files. */
  sourceFiles: RegExp;
  /** Matches the paths whose text `resolveModule` or `publishedAs` reads. */
  projectFiles?: RegExp;
  /** Cuts a project file's text down to what resolution reads, so that a version bump resolves nothing again. */
  essenceOf?(path: string, text: string): string;
  /** Candidates for an import, of which the first that exists is taken. */
  resolveModule(specifier: string, from: string, project: Project): ModuleTarget[];
  /** The path of a module that is a member of another by its place alone, as in a Python package. */
  submodule?(path: string, name: string, project: Project): string | undefined;
  /** The names under which other packages import this file. */
  publishedAs?(path: string, project: Project): ExternalName[];

  /** Only what is flagged as exported is visible from other modules. */
  explicitExports?: boolean;
  /** Whether a wildcard import leaves a name out, when the module lists no public names. */
  hiddenFromWildcard?(name: string): boolean;
  /** Top-level names and namespaces are shared by all files of a unit, with no import. */
  sharesNames?: boolean;
  /** Of a shared name's declarations, those that a file can mean. */
  visibleAmong?(entities: readonly Entity[], from: CodeFile): readonly Entity[];
  /** Whether a wildcard import in `user` takes the `FilePrivate` names of `owner` too. */
  seesPrivateNames?(user: string, owner: string, project: Project): boolean;
  /** Where all packages share one space of names, so that a name is its own key. */
  globalNames?: {
    ecosystem: string;
    /** Whether a name that neither the project nor the platform has is another package's. */
    isExternal(name: string): boolean;
    /** Such a name is a function, macro or variable, so nothing is known of its members. */
    areOpaque?: boolean;
    isPublished(path: string, project: Project): boolean | undefined;
    /** Whether a declaration of a published file is out of other packages' reach. */
    isKept?(entity: Entity): boolean;
  };
  /** Classes and instances have no methods in common, but a class gets those of its `@static` members. */
  separatesStatics?: boolean;
  /** Any file may add to a `Partial` type, at any depth, and a name means its main part. Needs `sharesNames` and one unit. */
  reopensTypes?: boolean;
  /** The unit of a file, from its path alone and alike in a family: a Go package's folder. By default the project is one unit. */
  unitOf?(path: string): string;
  /** Where the extensions of a type may stand. */
  extensions?: 'unit' | 'project';
  /** Methods of one name are told apart by their parameters, also across base types. */
  overloads?: boolean;
  /** Whether a file may use a member of an extension, where that takes an import. */
  seesExtension?(member: Entity, from: CodeFile): boolean;
  /** Extension members are imported by their own names, as in Kotlin. */
  importsExtensions?: boolean;
  /** Types, variables and methods of another shape do not hide each other: a look-up passes over them. */
  separateNames?: boolean;
  /** Annotations run nothing, so their sites give no call edges. */
  inertAnnotations?: boolean;
  /** Members come from the shallowest base that has them, as with Go's embedding. */
  nearestBaseFirst?: boolean;
  /** Of several results, the first is what a function makes. */
  leadsWithResult?: boolean;
  /** For a language whose files are compiled only under conditions, and so may declare one name each. */
  builds?: {
    choose(namesakes: readonly Entity[], from: CodeFile): readonly Entity[];
    /** Whether a file's functions may take the place of the chosen ones. */
    mayCombine?(file: CodeFile, from: CodeFile): boolean;
  };
  /** A parameter whose type is `['named', unknown, name]` holds what callers in its folder pass. */
  infersParameters?: boolean;
  /** A type implements every interface whose methods it has. */
  structuralInterfaces?: boolean;

  /** The generic types and functions of the standard library: see `parseLibrary`. */
  library?: string;
  /** The library types of list literals and of strings. */
  listType?: string;
  textType?: string;
  /** The library type whose members every value has. */
  rootType?: string;
  /** For a member such as `@element`, the methods to call in turn: `[['__iter__', '__next__']]`. Members that a value lacks are sought in its `@delegate`. */
  protocols?: Record<string, readonly (readonly string[])[]>;
  /** Whether a name that the project does not declare is the platform's. By default it is; else its calls are unresolved. */
  isGlobal?(name: string): boolean | undefined;
}
