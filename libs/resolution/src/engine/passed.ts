import { Flag, type ExpressionId } from '@portolan/core';
import type { CodeFile } from '../project/code-file.js';
import type { Entity } from '../project/entity.js';
import { partsOfCall } from './calls.js';
import { valueOf } from './evaluate.js';
import { meaningOf } from './names.js';
import { combine, isDeclared, isOfProject, NOTHING, type Value } from './values.js';

/** How many calls of a function's name are looked at. */
const MAX_CALLS = 10;
const SAYS_NOTHING = new Set(['unknown', 'local', 'text']);

/**
 * What callers pass for a parameter that has a name but no type. Only the function's own folder is
 * searched, so that resolving one file never needs the facts of all.
 */
export function passedTo(callee: Entity, position: number): Value | undefined {
  const { file } = callee;
  if (!file.semantics.infersParameters) return undefined;
  const parameter = file.expression(callee.parameter(position) ?? 0);
  const target = callee.is(Flag.Constructor) ? callee.parent : callee;
  if (parameter[0] !== 'named' || !target) return undefined;
  file.project.memo.markInferred();
  const calls = file.project
    .callers(target.name, file)
    .flatMap((caller) =>
      caller.code
        .callsOf(target.name)
        .values()
        .map((call) => ({ caller, call, argument: argumentOf(caller, call, position, parameter[2]) })),
    )
    .filter(({ caller, argument }) => !SAYS_NOTHING.has(caller.expression(argument)[0]))
    .take(MAX_CALLS);
  const values = [...calls].flatMap(({ caller, call, argument }) => {
    const meanings = meaningOf(caller, partsOfCall(caller, call).callee);
    const value = meanings.some((meaning) => isDeclared(meaning) && meaning.entity === target)
      ? valueOf(caller, argument)
      : undefined;
    // The caller's `this` is not the callee's.
    return !isOfProject(value)
      ? NOTHING
      : [value?.kind === 'instance' ? { ...value, role: undefined } : value];
  });
  return combine('union', values);
}

function argumentOf(caller: CodeFile, call: ExpressionId, position: number, name: string): ExpressionId {
  const { values } = partsOfCall(caller, call);
  for (const [at, id] of values.entries()) {
    const argument = caller.expression(id);
    if (argument[0] === 'named' ? argument[2] === name : at === position)
      return argument[0] === 'named' ? argument[1] : id;
  }
  return 0;
}
