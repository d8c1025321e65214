import { Flag, hasFlag, type Declaration, type ExpressionId } from '@portolan/core';
import type { Value } from '../engine/values.js';
import { keys, type Key } from '../incremental/keys.js';
import type { CodeFile } from './code-file.js';
import type { SymbolHead } from './compact-code.js';
import { hasDetails, type DeclarationDetail } from './layout.js';
import { Members } from './members.js';
import type { Cell, Dependency } from './memo.js';
import { qualify } from './shared-keys.js';

/** What every holder of a declaration may read: the look-up that found it covers this, and its parents' too. */
type Head = Omit<Declaration, 'type' | 'values' | 'parameters' | 'optional'>;

export interface Signature {
  parameters: readonly ExpressionId[];
  /** How many of the parameters may be left out. */
  optional: number;
  isVariadic: boolean;
}

const NONE: readonly never[] = [];

/** A declaration in its file. Reading more than its head is recorded. */
export class Entity {
  result?: Cell<Value | undefined>;
  lineage?: Cell<readonly Value[]>;
  parts?: Cell<readonly Entity[]>;
  private cachedId?: string;
  private cachedMembers?: Members;
  private details?: Map<DeclarationDetail | number, Dependency>;

  constructor(
    readonly file: CodeFile,
    readonly index: number,
    private readonly facts: Declaration,
  ) {}

  get declaration(): Head {
    return this.facts;
  }

  get name(): string {
    return this.facts.name;
  }

  get kind(): Declaration['kind'] {
    return this.facts.kind;
  }

  get parent(): Entity | undefined {
    const { parent } = this.facts;
    return parent === undefined ? undefined : this.file.entity(parent);
  }

  get members(): Members {
    return (this.cachedMembers ??= new Members(this.file, this.index, this.scopeKey()));
  }

  get hasMembers(): boolean {
    return this.file.code.hasMembers(this.index);
  }

  get symbol(): SymbolHead | undefined {
    return this.file.code.symbol(this.facts.symbol ?? -1);
  }

  /** Its symbol's id, if it has a symbol. */
  get id(): string | undefined {
    const { symbol } = this.facts;
    return symbol === undefined ? undefined : (this.cachedId ??= this.file.idOf(symbol));
  }

  /** Its name within those of its parents, or nothing if it or one of them is a local. */
  get qualifiedName(): string | undefined {
    if (this.is(Flag.Local)) return undefined;
    const { parent } = this;
    const outer = parent ? parent.qualifiedName : '';
    return outer === undefined ? undefined : qualify(outer, this.name);
  }

  /** Its declared type, return type or bound: 0 if it has none. */
  get type(): ExpressionId {
    this.read('type');
    return this.facts.type ?? 0;
  }

  /** What it is assigned or returns. */
  get values(): readonly ExpressionId[] {
    this.read('values');
    return this.facts.values ?? NONE;
  }

  get signature(): Signature {
    this.read('signature');
    const { parameters = NONE, optional = 0 } = this.facts;
    return { parameters, optional, isVariadic: hasFlag(this.facts, Flag.Variadic) };
  }

  /** The parameter at a position, if there are so many. */
  parameter(position: number): ExpressionId | undefined {
    this.read(position);
    return this.facts.parameters?.[position];
  }

  /** `Flag.Variadic` is no part of the head: see `signature`. */
  is(flag: number): boolean {
    return hasFlag(this.facts, flag & ~Flag.Variadic);
  }

  private key(): Key | undefined {
    if (this.is(Flag.Local)) return undefined;
    const { parent } = this;
    const scope = parent ? parent.scopeKey() : this.file.key;
    return scope === undefined ? undefined : keys.member(scope, this.name);
  }

  private scopeKey(): Key | undefined {
    const key = this.key();
    return key !== undefined && this.is(Flag.Partial) ? keys.partial(this.name) : key;
  }

  private read(detail: DeclarationDetail | number): void {
    if (!hasDetails(this.facts)) return;
    let dependency = this.details?.get(detail);
    if (!dependency) {
      const key = this.key();
      if (key === undefined) return;
      dependency = this.file.dependency(
        typeof detail === 'number' ? keys.parameter(key, detail) : keys.detail(key, detail),
      );
      (this.details ??= new Map()).set(detail, dependency);
    }
    this.file.project.memo.read(dependency);
  }
}
