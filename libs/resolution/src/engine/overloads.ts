import { Flag, type ExpressionId } from '@portolan/core';
import type { CodeFile } from '../project/code-file.js';
import type { Entity } from '../project/entity.js';
import { typeOf, valueOf } from './evaluate.js';
import { descendsFrom } from './lineage.js';
import { substitute } from './generics.js';
import { nominalFit } from './nominal-fit.js';
import type { Declared, Value } from './values.js';

/** The overload that fits a call best, by the number of arguments and then their types; of equals, the first. */
export function chooseOverload(
  overloads: readonly Declared[],
  values: readonly ExpressionId[],
  from: CodeFile,
): Declared | undefined {
  if (overloads.length < 2) return overloads[0];
  const fitting = overloads.filter(({ entity }) => acceptsArguments(entity, values, from));
  if (fitting.length < 2) return fitting[0] ?? overloads[0];
  const scores = fitting.map(({ entity, bindings }) =>
    values.reduce(
      (sum, id, at) => {
        const expected = substitute(parameterFor(entity, values, at, from), bindings);
        return (
          sum +
          (from.semantics.separateNames ? nominalFit(expected, id, from) : fit(expected, valueOf(from, id)))
        );
      },
      from.semantics.overloads && entity.signature.isVariadic ? -0.5 : 0,
    ),
  );
  return fitting[scores.indexOf(Math.max(...scores))];
}

/** The type of the parameter that gets one of a call's arguments. */
export function parameterFor(
  entity: Entity,
  values: readonly ExpressionId[],
  at: number,
  from: CodeFile,
): Value | undefined {
  const position = positionOf(entity, values, at, from);
  return position === undefined ? undefined : parameterType(entity, position);
}

/** Whether a function takes this many arguments, and those names. */
export function acceptsArguments(entity: Entity, values: readonly ExpressionId[], from: CodeFile): boolean {
  return (
    accepts(entity, values.length) &&
    (!from.semantics.overloads || values.every((_, at) => positionOf(entity, values, at, from) !== undefined))
  );
}

function positionOf(
  entity: Entity,
  values: readonly ExpressionId[],
  at: number,
  from: CodeFile,
): number | undefined {
  const label = labelOf(from, values[at]);
  if (label === undefined) return at;
  const { parameters, isVariadic } = entity.signature;
  if (label === '@trailing') return Math.max(0, parameters.length - (values.length - at));
  if (labelOf(entity.file, parameters[0]) === undefined) return from.semantics.overloads ? at : undefined;
  const positions = parameters.flatMap((id, position) =>
    labelOf(entity.file, id) === label ? [position] : [],
  );
  const earlier = values.slice(0, at).filter((id) => labelOf(from, id) === label).length;
  return (
    positions[earlier] ?? (isVariadic ? (positions.at(-1) ?? (label === '_' ? at : undefined)) : undefined)
  );
}

function labelOf(file: CodeFile, id: ExpressionId | undefined): string | undefined {
  const expression = file.expression(id ?? 0);
  return expression[0] === 'named' ? expression[2] : undefined;
}

export function parameterType(entity: Entity, position: number): Value | undefined {
  const own = entity.parameter(position);
  if (own !== undefined) return typeOf(entity.file, own);
  const { parameters, isVariadic } = entity.signature;
  return isVariadic ? typeOf(entity.file, parameters.at(-1) ?? 0) : undefined;
}

function accepts(entity: Entity, count: number): boolean {
  const { parameters, optional, isVariadic } = entity.signature;
  return (
    count >= parameters.length - optional - Number(isVariadic) && (isVariadic || count <= parameters.length)
  );
}

/** Positive when an argument is known to fit a parameter, negative when it is known not to. */
function fit(expected: Value | undefined, actual: Value | undefined): number {
  if (!expected || !actual || expected.kind === 'parameter' || actual.kind === 'parameter') return 0;
  if (expected.kind === 'union') return Math.max(...expected.options.map((option) => fit(option, actual)));
  if (actual.kind === 'union' || actual.kind === 'intersection')
    return Math.max(...actual.options.map((option) => fit(expected, option)));
  if (expected.kind === 'external')
    return actual.kind === 'external' && actual.name !== undefined && actual.name === expected.name ? 3 : 0;
  if (expected.kind !== 'instance')
    return expected.kind === actual.kind ? 2 : actual.kind === 'instance' ? -2 : 0;
  if (actual.kind !== 'instance') return expected.type.is(Flag.Interface) || actual.kind === 'tuple' ? 0 : -1;
  if (actual.type === expected.type) return 3;
  if (descendsFrom(actual.type, expected.type)) return 2;
  return actual.type.kind === 'object' && !expected.type.file.isLibrary ? 0 : -2;
}
