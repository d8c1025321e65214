import {
  FILE_SCOPE,
  type CodeFacts,
  type Declaration,
  type DeclarationKind,
  type Expression,
  type ExpressionId,
  type SymbolFact,
  type Visibility,
} from '@portolan/core';
import { hashOf } from '../incremental/keys.js';
import { callsByName } from './calls-by-name.js';
import { GROUP_NAMES, groupOf, membersByScope, notesOf, type Group } from './layout.js';
import { integers, Rows, Texts, type Integers, type RowWriter } from './rows.js';

export type SymbolHead = Pick<SymbolFact, 'qualifiedName' | 'nameLine' | 'visibility'>;

const ABSENT = -1;
/** Operands from here down are texts; the one above is `FILE_SCOPE`. */
const FIRST_TEXT = -2;
/** Roughly what the objects around the arrays take. */
const OVERHEAD_BYTES = 3000;

/**
 * What resolution reads of one file version, in flat arrays from which single items are unpacked.
 * An importer needs few of a file's facts, and parsing all of them would be most of a small run.
 */
export class CompactCode {
  readonly language: string;
  readonly notes: readonly string[];
  readonly publicNames: readonly string[] | undefined;
  readonly sites: Integers;
  /** The hashes of the names that `callsOf` knows. */
  readonly calledNames: Int32Array;
  private readonly texts = new Texts();
  /** Operations, kinds and visibilities: few, and compared often, so they are not cut from `texts` each time. */
  private readonly words: string[] = [];
  private readonly expressions: Rows;
  private readonly declarations: Rows;
  private readonly symbols: Rows;
  private readonly scopes: Rows;
  private readonly groups: Rows;
  private readonly calls: Rows;

  constructor(code: CodeFacts, symbols: readonly SymbolHead[], { withCalls = false } = {}) {
    const { texts } = this;
    this.language = code.language;
    this.notes = notesOf(code);
    this.publicNames = code.publicNames;
    this.sites = integers(code.sites);
    this.expressions = Rows.of(code.expressions, (expression, row) => this.packExpression(expression, row));
    this.declarations = Rows.of(code.declarations, (declaration, row) =>
      this.packDeclaration(declaration, row),
    );
    this.symbols = Rows.of(symbols, ({ qualifiedName, nameLine, visibility }, row) =>
      row.pushAll([texts.add(qualifiedName), nameLine, this.word(visibility)]),
    );
    const members = membersByScope(code);
    this.scopes = Rows.of([FILE_SCOPE, ...code.declarations.keys()], (scope, row) =>
      row.pushAll(members.get(scope)),
    );
    this.groups = Rows.of(GROUP_NAMES, (group, row) => row.pushAll(groupOf(code, group)));
    const calls = withCalls ? [...callsByName(code)] : [];
    this.calledNames = new Int32Array(calls.map(([name]) => hashOf(name)));
    this.calls = Rows.of(calls, ([name, ids], row) => {
      row.push(texts.add(name));
      row.pushAll(ids);
    });
    texts.seal();
  }

  get expressionCount(): number {
    return this.expressions.length;
  }

  get declarationCount(): number {
    return this.declarations.length;
  }

  /** About how much memory it takes. */
  get bytes(): number {
    const { texts, expressions, declarations, symbols, scopes, groups, calls } = this;
    return [texts, expressions, declarations, symbols, scopes, groups, calls].reduce(
      (sum, { bytes }) => sum + bytes,
      OVERHEAD_BYTES + this.sites.byteLength + this.calledNames.byteLength,
    );
  }

  /** A `text` comes without its content, which never changes an edge. */
  expression(id: ExpressionId): Expression {
    const { expressions } = this;
    const start = expressions.start(id);
    const length = expressions.end(id) - start;
    if (length <= 0) return ['unknown'];
    const parts = new Array<string | number | undefined>(length);
    parts[0] = this.words[expressions.numbers[start] ?? 0];
    for (let at = 1; at < length; at++) {
      const operand = expressions.numbers[start + at] ?? 0;
      parts[at] = operand > FIRST_TEXT ? operand : this.texts.at(FIRST_TEXT - operand);
    }
    return parts as unknown as Expression;
  }

  declaration(index: number): Declaration {
    if (index < 0 || index >= this.declarationCount) throw new Error(`There is no declaration ${index}`);
    const { declarations } = this;
    let at = declarations.start(index);
    const next = (): number => declarations.numbers[at++] ?? 0;
    const optional = (): number | undefined => {
      const number = next();
      return number === ABSENT ? undefined : number;
    };
    const list = (): number[] | undefined => {
      const length = next();
      return length === ABSENT ? undefined : declarations.between(at, (at += length));
    };
    return {
      name: this.texts.at(next()),
      kind: this.words[next()] as DeclarationKind,
      flags: optional(),
      symbol: optional(),
      parent: optional(),
      type: optional(),
      optional: optional(),
      values: list(),
      parameters: list(),
      typeParameters: list(),
      bases: list(),
    };
  }

  allDeclarations(): Declaration[] {
    return Array.from({ length: this.declarationCount }, (_, index) => this.declaration(index));
  }

  symbol(index: number): SymbolHead | undefined {
    if (index < 0 || index >= this.symbols.length) return undefined;
    const [name = 0, nameLine = 0, visibility = 0] = this.symbols.row(index);
    return { qualifiedName: this.texts.at(name), nameLine, visibility: this.words[visibility] as Visibility };
  }

  /** The declarations of a scope that are no locals. */
  membersOf(scope: number): number[] {
    return this.scopes.row(scope - FILE_SCOPE);
  }

  hasMembers(scope: number): boolean {
    return this.scopes.end(scope - FILE_SCOPE) > this.scopes.start(scope - FILE_SCOPE);
  }

  group(group: Group): number[] {
    return this.groups.row(GROUP_NAMES.indexOf(group));
  }

  /** Its calls of a name that pass something. */
  callsOf(name: string): ExpressionId[] {
    const { calledNames, calls } = this;
    const hash = hashOf(name);
    for (let row = calledNames.indexOf(hash); row >= 0; row = calledNames.indexOf(hash, row + 1))
      if (this.texts.at(calls.numbers[calls.start(row)] ?? 0) === name)
        return calls.between(calls.start(row) + 1, calls.end(row));
    return [];
  }

  private packExpression(expression: Expression, row: RowWriter): void {
    const operation = expression[0];
    row.push(this.word(operation));
    for (let at = 1; at < expression.length; at++) {
      const operand = operation === 'text' ? '' : (expression[at] ?? 0);
      row.push(typeof operand === 'number' ? operand : FIRST_TEXT - this.texts.add(operand));
    }
  }

  private packDeclaration(declaration: Declaration, row: RowWriter): void {
    const { name, kind, flags, symbol, parent, type, optional, values, parameters, typeParameters, bases } =
      declaration;
    row.push(this.texts.add(name));
    row.push(this.word(kind));
    for (const number of [flags, symbol, parent, type, optional]) row.push(number ?? ABSENT);
    for (const list of [values, parameters, typeParameters, bases]) {
      row.push(list?.length ?? ABSENT);
      row.pushAll(list);
    }
  }

  private word(word: string): number {
    const known = this.words.indexOf(word);
    return known < 0 ? this.words.push(word) - 1 : known;
  }
}
