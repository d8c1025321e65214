import type { ExpressionId } from '@portolan/core';
import type { CodeFile } from '../project/code-file.js';
import { Cell } from '../project/memo.js';
import { expectedArgument, parameterOf, resultOfCall } from './calls.js';
import { asType, asValue, libraryInstance, selfOf } from './declarations.js';
import { descendsFrom } from './lineage.js';
import { membersOf } from './members.js';
import { meaningAsType, meaningAsValue } from './roles.js';
import { combine, FOREIGN, type Value } from './values.js';

/** What an expression holds when it stands for a value. */
export function valueOf(file: CodeFile, id: ExpressionId): Value | undefined {
  if (id === 0) return undefined;
  return file.project.memo.getFor((file.values[id] ??= new Cell()), findValue, file, id);
}

/** A value of the type that an expression stands for. */
export function typeOf(file: CodeFile, id: ExpressionId): Value | undefined {
  if (id === 0) return undefined;
  return file.project.memo.getFor((file.types[id] ??= new Cell()), findType, file, id);
}

function findValue(file: CodeFile, id: ExpressionId): Value | undefined {
  const expression = file.expression(id);
  switch (expression[0]) {
    case 'unknown':
    case 'local':
      return undefined;
    case 'name':
    case 'declaration':
    case 'library':
    case 'import':
    case 'member':
    case 'first':
      return asValue(meaningAsValue(file, id));
    case 'text':
      return libraryInstance(file, file.semantics.textType, []) ?? FOREIGN;
    case 'call':
    case 'new':
      return resultOfCall(file, id);
    case 'named':
    case 'typeof':
      return valueOf(file, expression[1]);
    case 'apply': {
      const generic = valueOf(file, expression[1]);
      const specific = generic?.kind === 'class' ? typeOf(file, id) : undefined;
      return specific
        ? { kind: 'class', instance: specific }
        : generic?.kind === 'instance'
          ? asValue(membersOf(generic, '@index', file))
          : generic;
    }
    case 'instance':
      return typeOf(file, expression[1]);
    case 'self':
      return selfOf(file.entity(expression[1]));
    case 'super': {
      const self = selfOf(file.entity(expression[1]));
      return self?.kind === 'instance' ? { ...self, role: 'super' } : undefined;
    }
    case 'narrowed':
      return narrowed(valueOf(file, expression[1]), valueOf(file, expression[2]));
    case 'argument':
      file.project.memo.markInferred();
      return expectedArgument(file, expression[1], expression[2]);
    case 'parameter':
      return parameterOf(valueOf(file, expression[1]), expression[2], file);
    default:
      return compound(expression, (operand) => valueOf(file, operand));
  }
}

function findType(file: CodeFile, id: ExpressionId): Value | undefined {
  const expression = file.expression(id);
  switch (expression[0]) {
    case 'name':
    case 'declaration':
    case 'library':
    case 'import':
    case 'member':
    case 'first':
      return asType(meaningAsType(file, id), []);
    case 'apply': {
      const [, generic, ...typeArguments] = expression;
      return asType(
        meaningAsType(file, generic, typeArguments.length),
        typeArguments.map((argument) => typeOf(file, argument)),
      );
    }
    case 'typeof':
      return valueOf(file, expression[1]);
    case 'named':
      return typeOf(file, expression[1]);
    case 'self':
      return valueOf(file, id);
    case 'union':
    case 'intersection':
    case 'tuple':
    case 'fallback':
      return compound(expression, (operand) => typeOf(file, operand));
    default: {
      // A type may be computed, as a base class is by a mixin function.
      const value = valueOf(file, id);
      return value?.kind === 'class'
        ? value.instance
        : value?.kind === 'external' && expression[0] !== 'text'
          ? value
          : undefined;
    }
  }
}

/** A test tells nothing new of a value, or of those of its options, whose type already passes it. */
function narrowed(value: Value | undefined, tested: Value | undefined): Value | undefined {
  const passing = (value?.kind === 'union' ? value.options : [value]).filter(
    (option) =>
      option?.kind === 'instance' && tested?.kind === 'instance' && descendsFrom(option.type, tested.type),
  );
  return passing.length ? combine('union', passing) : combine('intersection', [tested, value]);
}

function compound(
  [operation, ...operands]: readonly ['union' | 'intersection' | 'tuple' | 'fallback', ...ExpressionId[]],
  evaluate: (id: ExpressionId) => Value | undefined,
): Value | undefined {
  if (operation === 'tuple') return { kind: 'tuple', items: operands.map(evaluate) };
  if (operation !== 'fallback') return combine(operation, operands.map(evaluate));
  for (const operand of operands) {
    const value = evaluate(operand);
    if (value) return value;
  }
  return undefined;
}
