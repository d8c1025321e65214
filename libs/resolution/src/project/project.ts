import { parseLibrary } from '../engine/library.js';
import { hashOf, keys, type Key } from '../incremental/keys.js';
import type { Semantics } from '../semantics.js';
import { Catalog, type ProjectFiles, type Provider } from './catalog.js';
import { CodeFile } from './code-file.js';
import { CompactCode } from './compact-code.js';
import type { Entity } from './entity.js';
import { cellIn, Memo, type Cell } from './memo.js';
import { folderOf } from './paths.js';

/** How many expressions and declarations are worth keeping decoded: a few hundred megabytes. */
export const WORKING_SET = 1_200_000;

const LIBRARY_CODE = new WeakMap<Semantics, CompactCode>();

/** Computes a fact about a project: see `Project.derived`. */
export type Derivation<T> = (key: string, project: Project) => T;

/** A snapshot's files, with a record of everything that is asked about them. */
export class Project {
  readonly memo = new Memo();
  /** The `sizeOf` all the files that are loaded. */
  size = 0;
  private readonly codeFiles = new Map<string, CodeFile | undefined>();
  private unasked: CodeFile | undefined;
  private readonly libraries = new Map<Semantics, CodeFile>();
  private readonly derivations = new Map<Derivation<unknown>, Map<string, Cell<unknown>>>();

  constructor(
    files: ProjectFiles,
    private readonly languages: Readonly<Record<string, Semantics>>,
    private readonly catalog = new Catalog(files, languages),
  ) {}

  has(path: string): boolean {
    this.read(keys.exists(path));
    return this.catalog.paths.has(path);
  }

  text(path: string): string | undefined {
    this.read(keys.text(path));
    return this.catalog.text(path);
  }

  /** The paths directly in a folder, in order. */
  pathsIn(folder: string): readonly string[] {
    this.read(keys.listing(folder));
    return this.catalog.paths.inFolder(folder);
  }

  /** Whether a file with an ending such as `.py` lies anywhere below a folder. */
  holds(folder: string, extension: string): boolean {
    this.read(keys.holds(folder, extension));
    return this.catalog.paths.holds(folder, extension);
  }

  /** Every file of a name such as `go.mod`, in order, with its text if it is a project file. */
  named(name: string, { withText = false } = {}): { path: string; text?: string }[] {
    this.read(keys.named(name));
    return this.catalog.paths
      .named(name)
      .map((path) => ({ path, text: withText ? this.catalog.text(path) : undefined }));
  }

  /** Computes something from the project once per key, such as a parsed manifest. `derive` must be a top-level function. */
  derived<T>(derive: Derivation<T>, key = ''): T | undefined {
    let cells = this.derivations.get(derive);
    if (!cells) this.derivations.set(derive, (cells = new Map<string, Cell<unknown>>()));
    return this.memo.get(cellIn(cells, key), () => derive(key, this)) as T | undefined;
  }

  file(path: string): CodeFile | undefined {
    this.read(keys.file(path));
    return this.load(path);
  }

  library(semantics: Semantics): CodeFile {
    let library = this.libraries.get(semantics);
    if (!library) {
      const code = LIBRARY_CODE.get(semantics) ?? new CompactCode(parseLibrary(semantics.library ?? ''), []);
      LIBRARY_CODE.set(semantics, code);
      library = new CodeFile(this, undefined, code, semantics);
      this.libraries.set(semantics, library);
    }
    return library;
  }

  /** Where one of `sharedKeys` leads, among a unit's files or, without one, the whole family's. */
  providers(key: string, family: string, unit?: string): Provider[] {
    this.read(hashOf(key));
    return this.catalog.providers(key, family, unit);
  }

  /** The declarations that one of `sharedKeys` leads to. */
  shared(key: string, family: string, unit?: string): Entity[] {
    return this.entitiesAt(this.providers(key, family, unit));
  }

  /** The key that gave the providers covers their heads and their files, so nothing more is recorded. */
  entitiesAt(providers: readonly Provider[]): Entity[] {
    const entities: Entity[] = [];
    for (const { path, declaration } of providers) {
      const entity = declaration === undefined ? undefined : this.load(path)?.entity(declaration);
      // An extension is listed for each of its overloads.
      if (entity && entity !== entities.at(-1)) entities.push(entity);
    }
    return entities;
  }

  /** The files in `first`'s folder that call a name and pass something, each loaded when reached, `first` ahead of the rest. */
  *callers(name: string, first: CodeFile): Generator<CodeFile, void> {
    const folder = folderOf(first.path);
    this.read(keys.calls(folder, name));
    const paths = this.catalog.callers(folder, name, first.semantics);
    if (paths.includes(first.path)) yield first;
    for (const path of paths) {
      const file = path === first.path ? undefined : this.load(path);
      if (file) yield file;
    }
  }

  /**
   * Lends a file to be linked. If nothing else has asked for it by the end, no remembered result can
   * hold its declarations, so it is dropped while that is cheap for the collector.
   */
  visit<T>(path: string, work: (file: CodeFile) => T): T | undefined {
    const wasLoaded = this.codeFiles.has(path);
    const file = this.load(path);
    if (!file) return undefined;
    this.unasked = wasLoaded ? undefined : file;
    const result = work(file);
    if (this.unasked) {
      this.codeFiles.delete(path);
      this.size -= sizeOf(file.code);
    } else file.forgetExpressions();
    return result;
  }

  private load(path: string): CodeFile | undefined {
    const known = this.codeFiles.get(path);
    if (known && known === this.unasked) this.unasked = undefined;
    if (known || this.codeFiles.has(path)) return known;
    const code = this.catalog.code(path);
    const semantics = code && this.languages[code.language];
    const file = code && semantics && new CodeFile(this, path, code, semantics);
    this.codeFiles.set(path, file);
    if (file) this.size += sizeOf(file.code);
    return file;
  }

  private read(key: Key): void {
    this.memo.read(this.memo.dependency(key));
  }
}

export function sizeOf({ expressionCount, declarationCount }: CompactCode): number {
  return expressionCount + declarationCount;
}
