import {
  FILE_SCOPE,
  required,
  symbolId,
  type CodeFacts,
  type Expression,
  type ExpressionId,
  type SymbolFact,
} from '@portolan/core';
import type { Value } from '../engine/values.js';
import { keys, type Detail, type Key } from '../incremental/keys.js';
import type { Semantics } from '../semantics.js';
import { callsByName } from './calls-by-name.js';
import { Entity } from './entity.js';
import { groupOf, membersByScope, type Group } from './layout.js';
import { Members } from './members.js';
import { Dependency, type Cell } from './memo.js';
import type { Project } from './project.js';

type SymbolHead = Pick<SymbolFact, 'qualifiedName' | 'nameLine' | 'visibility'>;

const NO_INDEXES: readonly number[] = [];

/** One file's facts, indexed as far as they are asked about, with the cells that remember what its expressions mean. */
export class CodeFile {
  readonly path: string;
  readonly isLibrary: boolean;
  readonly unit: string;
  /** The library has none, as it never changes. */
  readonly key: Key | undefined;
  readonly meanings: (Cell<readonly Value[]> | undefined)[];
  readonly values: (Cell<Value | undefined> | undefined)[];
  readonly types: (Cell<Value | undefined> | undefined)[];
  readonly exports = new Map<string, Cell<readonly Value[]>>();
  readonly globals = new Map<string, Cell<readonly Value[]>>();
  private readonly entities: (Entity | undefined)[];
  private readonly groups = new Map<Group, Entity[]>();
  private readonly details = new Map<Detail, Dependency>();
  private scopes?: Map<number, number[]>;
  private root?: Members;
  private publicNames?: ReadonlySet<string>;
  private calls?: Map<string, ExpressionId[]>;

  /** The standard library has no path. */
  constructor(
    readonly project: Project,
    path: string | undefined,
    readonly facts: CodeFacts,
    private symbolSource: readonly SymbolHead[] | (() => readonly SymbolHead[]),
    readonly semantics: Semantics,
  ) {
    this.path = path ?? '';
    this.isLibrary = path === undefined;
    this.unit = semantics.unitOf?.(this.path) ?? '';
    this.key = path === undefined ? undefined : keys.file(path);
    const { length } = facts.expressions;
    this.meanings = new Array<undefined>(length);
    this.values = new Array<undefined>(length);
    this.types = new Array<undefined>(length);
    this.entities = new Array<undefined>(facts.declarations.length);
  }

  /** Decoded on first use: a file that only passes values on never needs them. */
  get symbols(): readonly SymbolHead[] {
    if (typeof this.symbolSource === 'function') this.symbolSource = this.symbolSource();
    return this.symbolSource;
  }

  get topLevel(): Members {
    return (this.root ??= new Members(this, this.indexesIn(FILE_SCOPE), this.key));
  }

  expression(id: ExpressionId): Expression {
    return this.facts.expressions[id] ?? ['unknown'];
  }

  /** For an index that an expression or another declaration gave. */
  entity(index: number): Entity {
    return (this.entities[index] ??= new Entity(
      this,
      index,
      required(this.facts.declarations[index], 'a declaration'),
    ));
  }

  /** For the file that is being linked. Any other that asks is resolved again after every change to this one. */
  allEntities(): Entity[] {
    this.read('everything');
    return this.facts.declarations.map((_, index) => this.entity(index));
  }

  group(group: Group): readonly Entity[] {
    this.read(group);
    let entities = this.groups.get(group);
    if (!entities)
      this.groups.set(group, (entities = groupOf(this.facts, group).map((index) => this.entity(index))));
    return entities;
  }

  /** Whether the file's list of public names has this one, or nothing if it has no such list. */
  listsAsPublic(name: string): boolean | undefined {
    if (!this.facts.publicNames) return undefined;
    // The key of a top-level name covers this too.
    this.topLevel.get(name);
    return (this.publicNames ??= new Set(this.facts.publicNames)).has(name);
  }

  /** Its calls of a name that pass something. */
  callsOf(name: string): readonly ExpressionId[] {
    return (this.calls ??= callsByName(this.facts)).get(name) ?? [];
  }

  /** For a file that has been linked: others ask about few of its expressions, and those are computed again. */
  forgetExpressions(): void {
    for (const cells of [this.meanings, this.values, this.types]) cells.fill(undefined);
  }

  /** The id of a symbol, or for `FILE_SCOPE` the path. */
  idOf(symbol: number): string {
    return symbolId(this.path, symbol < 0 ? undefined : this.symbols[symbol]?.qualifiedName);
  }

  /** For `Members` and `Entity`, which record what is read. */
  indexesIn(scope: number): readonly number[] {
    return (this.scopes ??= membersByScope(this.facts)).get(scope) ?? NO_INDEXES;
  }

  dependency(key: Key): Dependency {
    return new Dependency(key, this.path);
  }

  private read(detail: Detail): void {
    if (this.key === undefined) return;
    let dependency = this.details.get(detail);
    if (!dependency) this.details.set(detail, (dependency = this.dependency(keys.detail(this.key, detail))));
    this.project.memo.read(dependency);
  }
}
