import type { ExpressionId } from '@portolan/core';
import type { CodeFile } from '../project/code-file.js';
import { asFunction } from './calls.js';
import { boundOf } from './declarations.js';
import { valueOf } from './evaluate.js';
import { lineageOf } from './lineage.js';
import { membersOf } from './members.js';
import { isDeclared, type Value } from './values.js';

const [SAME, SUBTYPE, ANYTHING, UNKNOWN, MISFIT] = [3, 2, 0.25, 0, -4];

/** How well an argument fits a parameter where types are told apart by name: negative if it is known not to. */
export function nominalFit(expected: Value | undefined, argument: ExpressionId, from: CodeFile): number {
  const name = implicitMemberOf(argument, from);
  if (name === undefined) return fit(expected, valueOf(from, argument), from, 0);
  if (membersOf(expected, name, from).some(isDeclared)) return SAME;
  return expected?.kind === 'instance' ? MISFIT : UNKNOWN;
}

function fit(expected: Value | undefined, actual: Value | undefined, from: CodeFile, depth: number): number {
  if (!expected || !actual || depth > 3) return UNKNOWN;
  const best = (pairs: [Value | undefined, Value | undefined][]): number =>
    Math.max(...pairs.map(([one, other]) => fit(one, other, from, depth + 1)));
  if ('options' in actual) return best(actual.options.map((option) => [expected, option]));
  if ('options' in expected) return best(expected.options.map((option) => [option, actual]));
  if (expected.kind === 'parameter') {
    if (actual.kind === 'parameter' && actual.entity === expected.entity) return SAME;
    return Math.min(best([[boundOf(expected.entity), actual]]), 1) + ANYTHING * 2;
  }
  if (isRoot(expected, from)) return ANYTHING;
  if (actual.kind === 'parameter')
    return best([[expected, boundOf(actual.entity)]]) || (isPrimitive(expected) ? MISFIT : UNKNOWN);
  if (actual.kind === 'function') {
    const wanted = asFunction(expected, from);
    if (wanted?.kind === 'function') return arityOf(wanted) === arityOf(actual) ? SAME : SUBTYPE;
    return expected.kind === 'external' && !isPrimitive(expected) ? UNKNOWN : MISFIT;
  }
  if (actual.kind === 'external') {
    if (actual.name === undefined) return UNKNOWN;
    if (expected.kind === 'external') return actual.name === expected.name ? SAME : UNKNOWN;
    return isPrimitive(actual) || (expected.kind === 'instance' && !expected.type.file.isLibrary)
      ? MISFIT
      : -1;
  }
  if (actual.kind !== 'instance') return expected.kind === actual.kind ? SUBTYPE : UNKNOWN;
  const lineage = lineageOf(actual.type);
  const distance = lineage.findIndex((ancestor) =>
    ancestor.kind === 'instance'
      ? expected.kind === 'instance' && ancestor.type === expected.type
      : ancestor.kind === 'external' && expected.kind === 'external' && ancestor.name === expected.name,
  );
  if (distance >= 0) return distance === 0 ? SAME : SUBTYPE - distance / 100;
  // A type outside the project may have bases that are not known.
  const isOpen = lineage.some((ancestor) => ancestor.kind !== 'instance' || ancestor.type.file.isLibrary);
  const isOutside =
    expected.kind === 'external' || (expected.kind === 'instance' && expected.type.file.isLibrary);
  return isOpen && isOutside && !isPrimitive(expected) ? -0.5 : MISFIT;
}

/** The name in an argument such as Swift's `.red` or `.status(404)`, whose type is whichever is expected. */
function implicitMemberOf(argument: ExpressionId, from: CodeFile): string | undefined {
  let [expression, name] = [from.expression(argument), undefined as string | undefined];
  while (expression[0] === 'named' || expression[0] === 'call' || expression[0] === 'member') {
    name = expression[0] === 'member' ? expression[2] : undefined;
    expression = from.expression(expression[1]);
  }
  return expression[0] === 'declaration' && from.entity(expression[1]).name === '@expected'
    ? name
    : undefined;
}

function isRoot(type: Value, from: CodeFile): boolean {
  if (type.kind === 'external') return type.name === 'object' || type.name === 'Any';
  return type.kind === 'instance' && type.type.file.isLibrary && type.type.name === from.semantics.rootType;
}

function isPrimitive(type: Value): boolean {
  return (
    type.kind === 'external' &&
    /^(int|long|short|byte|char|bool|boolean|float|double)$/i.test(type.name ?? '')
  );
}

function arityOf({ overloads }: Extract<Value, { kind: 'function' }>): number {
  return overloads[0]?.entity.signature.parameters.length ?? 0;
}
