import {
  FILE_SCOPE,
  Flag,
  type CodeFacts,
  type Declaration,
  type ExpressionId,
  type SymbolFact,
} from '@portolan/core';
import { DETAILS, hasDetails, membersByScope, type DeclarationDetail } from '../project/layout.js';

export class IndexedFacts {
  readonly members: ReadonlyMap<number, readonly number[]>;
  /** For each declaration that can be reached by name, a text that is its alone and that edits elsewhere keep. */
  readonly labels = new Map<number, string>([[FILE_SCOPE, '']]);

  constructor(
    readonly code: CodeFacts,
    readonly symbols: readonly SymbolFact[],
  ) {
    this.members = membersByScope(code);
    for (const [scope, outer] of this.labels) {
      const counts = new Map<string, number>();
      for (const index of this.members.get(scope) ?? []) {
        const name = this.nameOf(index);
        const count = (counts.get(name) ?? 0) + 1;
        counts.set(name, count);
        this.labels.set(index, `${outer}\n${name} ${count}`);
      }
    }
  }

  // Some languages give each extension method an extension of its own, so counting those would shift with every new one.
  private nameOf(index: number): string {
    const { name = '', kind } = this.code.declarations[index] ?? {};
    if (kind !== 'extension') return name;
    const [first = FILE_SCOPE, second] = this.members.get(index) ?? [];
    return `${name}+${second === undefined ? (this.code.declarations[first]?.name ?? '') : ''}`;
  }
}

/**
 * Prints what can be reached from a declaration or an expression without a look-up, numbered in order
 * of first use: the heads of named declarations and of their parents, and all of a local.
 */
export class Printer {
  private text = '';
  /** Expressions by their id, and declarations by the complement of their index. */
  private readonly numbers = new Map<number, number>();

  constructor(private readonly file: IndexedFacts) {}

  declaration(index: number): void {
    this.text += index === FILE_SCOPE ? '-,' : `${this.numbered(~index)},`;
  }

  expressions(ids: readonly ExpressionId[] = []): void {
    for (const id of ids) this.text += `${this.numbered(id)},`;
    this.text += ';';
  }

  detail(declaration: Declaration, detail: DeclarationDetail): void {
    if (detail === 'type') this.expressions([declaration.type ?? 0]);
    else if (detail === 'values') this.expressions(declaration.values);
    else {
      this.text += `${declaration.optional ?? 0} ${(declaration.flags ?? 0) & Flag.Variadic} `;
      this.expressions(declaration.parameters);
    }
  }

  finish(): string {
    for (const item of this.numbers.keys()) {
      if (item < 0) this.printDeclaration(~item);
      else this.printExpression(item);
      this.text += '\n';
    }
    return this.text;
  }

  private printDeclaration(index: number): void {
    const { code, labels, members, symbols } = this.file;
    const declaration = code.declarations[index];
    if (!declaration) return;
    const label = labels.get(index);
    const symbol = symbols[declaration.symbol ?? -1];
    this.word(label ?? declaration.name);
    this.word(symbol ? `${symbol.visibility} ${symbol.qualifiedName}` : '');
    this.text += `${declaration.kind} ${(declaration.flags ?? 0) & ~Flag.Variadic} ${members.has(index)} `;
    this.declaration(declaration.parent ?? FILE_SCOPE);
    this.expressions(declaration.typeParameters);
    this.expressions(declaration.bases);
    this.text += `${!declaration.typeParameters} ${!declaration.bases} `;
    if (label === undefined || !hasDetails(declaration))
      for (const detail of DETAILS) this.detail(declaration, detail);
    if (label === undefined) for (const member of members.get(index) ?? []) this.declaration(member);
  }

  private printExpression(id: ExpressionId): void {
    const expression = this.file.code.expressions[id] ?? ['unknown'];
    const [operation] = expression;
    this.text += `${operation} `;
    // What a string says never changes an edge.
    if (operation === 'text') return;
    const ofDeclaration =
      operation === 'name' || operation === 'declaration' || operation === 'self' || operation === 'super';
    const endsInPosition = operation === 'argument' || operation === 'parameter';
    for (let at = 1; at < expression.length; at++) {
      const operand = expression[at] ?? 0;
      if (typeof operand === 'string') this.word(operand);
      else if (ofDeclaration) this.declaration(operand);
      else this.text += `${endsInPosition && at === 2 ? operand : this.numbered(operand)},`;
    }
  }

  private word(text: string): void {
    this.text += `${text.length}:${text}`;
  }

  private numbered(item: number): number {
    let number = this.numbers.get(item);
    if (number === undefined) this.numbers.set(item, (number = this.numbers.size));
    return number;
  }
}
