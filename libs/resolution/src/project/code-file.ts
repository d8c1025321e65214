import { FILE_SCOPE, symbolId, type Expression, type ExpressionId } from '@portolan/core';
import type { Value } from '../engine/values.js';
import { keys, type Detail, type Key } from '../incremental/keys.js';
import type { Semantics } from '../semantics.js';
import type { CompactCode } from './compact-code.js';
import { Entity } from './entity.js';
import type { Group } from './layout.js';
import { Members } from './members.js';
import { Dependency, type Cell } from './memo.js';
import type { Project } from './project.js';

/** One file's facts, unpacked as far as they are asked about, with the cells that remember what its expressions mean. */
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
  private readonly expressions: (Expression | undefined)[];
  private readonly entities: (Entity | undefined)[];
  private readonly groups = new Map<Group, Entity[]>();
  private readonly details = new Map<Detail, Dependency>();
  private root?: Members;
  private publicNames?: ReadonlySet<string>;

  /** The standard library has no path. */
  constructor(
    readonly project: Project,
    path: string | undefined,
    readonly code: CompactCode,
    readonly semantics: Semantics,
  ) {
    this.path = path ?? '';
    this.isLibrary = path === undefined;
    this.unit = semantics.unitOf?.(this.path) ?? '';
    this.key = path === undefined ? undefined : keys.file(path);
    const length = code.expressionCount;
    this.expressions = new Array<undefined>(length);
    this.meanings = new Array<undefined>(length);
    this.values = new Array<undefined>(length);
    this.types = new Array<undefined>(length);
    this.entities = new Array<undefined>(code.declarationCount);
  }

  get topLevel(): Members {
    return (this.root ??= new Members(this, FILE_SCOPE, this.key));
  }

  expression(id: ExpressionId): Expression {
    return (this.expressions[id] ??= this.code.expression(id));
  }

  /** For an index that an expression or another declaration gave. */
  entity(index: number): Entity {
    return (this.entities[index] ??= new Entity(this, index, this.code.declaration(index)));
  }

  /** For the file that is being linked. Any other that asks is resolved again after every change to this one. */
  allEntities(): Entity[] {
    this.read('everything');
    return Array.from(this.entities, (_, index) => this.entity(index));
  }

  group(group: Group): readonly Entity[] {
    this.read(group);
    let entities = this.groups.get(group);
    if (!entities)
      this.groups.set(group, (entities = this.code.group(group).map((index) => this.entity(index))));
    return entities;
  }

  /** Whether the file's list of public names has this one, or nothing if it has no such list. */
  listsAsPublic(name: string): boolean | undefined {
    if (!this.code.publicNames) return undefined;
    // The key of a top-level name covers this too.
    this.topLevel.get(name);
    return (this.publicNames ??= new Set(this.code.publicNames)).has(name);
  }

  /** For a file that has been linked: others ask about few of its expressions, and those are computed again. */
  forgetExpressions(): void {
    for (const cells of [this.expressions, this.meanings, this.values, this.types]) cells.fill(undefined);
  }

  /** The id of a symbol, or for `FILE_SCOPE` the path. */
  idOf(symbol: number): string {
    return symbolId(this.path, this.code.symbol(symbol)?.qualifiedName);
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
