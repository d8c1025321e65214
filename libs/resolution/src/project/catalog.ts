import type { FileFacts } from '@portolan/core';
import { hashOf } from '../incremental/keys.js';
import type { Semantics } from '../semantics.js';
import { CompactCode } from './compact-code.js';
import { HashIndex } from './hash-index.js';
import { PathList } from './path-list.js';
import { makesOffers, offersOf } from './shared-keys.js';

/** The files of one snapshot. Facts are decoded on demand; text is there for what `isProjectFile` accepts. */
export interface ProjectFiles {
  paths: readonly string[];
  facts(path: string): FileFacts | undefined;
  text(path: string): string | undefined;
  /** Remembers a file version's entry between snapshots, so that a small sync decodes few files. */
  entry?(path: string, compute: () => CatalogEntry): CatalogEntry;
  /** Remembers a file version's code likewise. It is larger, and needed only of the files that a run reads. */
  compact?(path: string, compute: () => CompactCode | undefined): CompactCode | undefined;
}

/** What a file is found by, short of its path. */
export interface CatalogEntry {
  sharedKeys: readonly string[];
  /** For each of `sharedKeys`, its hash and the declaration that it leads to. */
  sharedHashes: Int32Array;
  sharedDeclarations: readonly (number | undefined)[];
  /** Their hashes. */
  calledNames: Int32Array;
}

/** Where a shared key leads. */
export interface Provider {
  path: string;
  declaration: number | undefined;
}

interface Index {
  paths: readonly string[];
  entries: readonly CatalogEntry[];
  hashes: HashIndex;
}

interface Sources {
  all: string[];
  unitOf: (path: string) => string;
  byUnit?: Map<string, string[]>;
}

const NO_HASHES = new Int32Array();

/** Finds a snapshot's files by what they declare or call. It holds no facts, so it can last for a whole run. */
export class Catalog {
  readonly paths: PathList;
  private readonly providerIndexes = new Map<string, Index>();
  private readonly callerIndexes = new Map<string, Index>();
  private readonly sources = new Map<string, Sources>();

  constructor(
    private readonly files: ProjectFiles,
    private readonly languages: Readonly<Record<string, Semantics>>,
  ) {
    this.paths = new PathList(files.paths);
  }

  code(path: string): CompactCode | undefined {
    if (!this.paths.has(path)) return undefined;
    const compute = (): CompactCode | undefined => {
      const facts = this.files.facts(path);
      if (!facts?.code) return undefined;
      const withCalls = this.languages[facts.code.language]?.infersParameters;
      return new CompactCode(facts.code, facts.outline.symbols, { withCalls });
    };
    return this.files.compact ? this.files.compact(path, compute) : compute();
  }

  /** Of a project file, what its language reads. */
  text(path: string): string | undefined {
    const text = this.paths.has(path) ? this.files.text(path) : undefined;
    if (text === undefined) return undefined;
    const reader = Object.values(this.languages).find(({ projectFiles }) => projectFiles?.test(path));
    return reader?.essenceOf?.(path, text) ?? text;
  }

  /** In order of path and place, among a unit's files or, without one, the whole family's. */
  providers(key: string, family: string, unit: string | undefined): Provider[] {
    const scope = unit === undefined ? family : `${family}:${unit}`;
    let index = this.providerIndexes.get(scope);
    if (!index)
      this.providerIndexes.set(scope, (index = this.index(this.sourcesIn(family, unit), 'sharedHashes')));
    const providers: Provider[] = [];
    for (const { list, at } of index.hashes.find(hashOf(key))) {
      const [path = '', entry] = [index.paths[list], index.entries[list]];
      if (entry?.sharedKeys[at] === key) providers.push({ path, declaration: entry.sharedDeclarations[at] });
    }
    return providers;
  }

  /** In order. Rarely, one of them calls another name of the same hash instead. */
  callers(folder: string, name: string, semantics: Semantics): readonly string[] {
    const scope = `${semantics.family}:${folder}`;
    let index = this.callerIndexes.get(scope);
    if (!index) {
      const paths = this.paths.inFolder(folder).filter((path) => semantics.sourceFiles.test(path));
      this.callerIndexes.set(scope, (index = this.index(paths, 'calledNames')));
    }
    const { paths, hashes } = index;
    const lists = hashes.find(hashOf(name)).map(({ list }) => list);
    return lists.filter((list, at) => list !== lists[at - 1]).map((list) => paths[list] ?? '');
  }

  private index(paths: readonly string[], field: 'sharedHashes' | 'calledNames'): Index {
    const entries = paths.map((path) => {
      const compute = (): CatalogEntry => this.entryOf(path, this.code(path));
      return this.files.entry?.(path, compute) ?? compute();
    });
    return { paths, entries, hashes: new HashIndex(entries.map((entry) => entry[field])) };
  }

  private entryOf(path: string, code: CompactCode | undefined): CatalogEntry {
    const semantics = code && this.languages[code.language];
    const offers =
      code && semantics && makesOffers(semantics) ? offersOf(path, code.allDeclarations(), semantics) : [];
    return {
      sharedKeys: offers.map(({ key }) => key),
      sharedHashes: offers.length ? new Int32Array(offers.map(({ key }) => hashOf(key))) : NO_HASHES,
      sharedDeclarations: offers.map(({ declaration }) => declaration),
      calledNames: code?.calledNames.length ? code.calledNames : NO_HASHES,
    };
  }

  // Grouped once, as a large Go project has thousands of units.
  private sourcesIn(family: string, unit: string | undefined): readonly string[] {
    let sources = this.sources.get(family);
    if (!sources) {
      const members = Object.values(this.languages).filter((semantics) => semantics.family === family);
      const patterns = [...new Set(members.map(({ sourceFiles }) => sourceFiles))];
      sources = {
        all: this.paths.all.filter((path) => patterns.some((pattern) => pattern.test(path))),
        unitOf: (path) => members[0]?.unitOf?.(path) ?? '',
      };
      this.sources.set(family, sources);
    }
    if (unit === undefined) return sources.all;
    return (sources.byUnit ??= Map.groupBy(sources.all, sources.unitOf)).get(unit) ?? [];
  }
}
