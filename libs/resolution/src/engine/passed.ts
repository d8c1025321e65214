import { Flag, type ExpressionId } from '@portolan/core';
import type { CodeFile } from '../project/code-file.js';
import type { Entity } from '../project/entity.js';
import { partsOfCall } from './calls.js';
import { valueOf } from './evaluate.js';
import { meaningOf } from './names.js';
import { combine, isDeclared, isOfProject, type Value } from './values.js';

/** How many calls of a function's name are looked at. */
const MAX_CALLS = 10;
const SAYS_NOTHING = new Set(['unknown', 'local', 'text']);

interface Passing {
  caller: CodeFile;
  call: ExpressionId;
  argument: ExpressionId;
}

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
  const values: (Value | undefined)[] = [];
  for (const { caller, call, argument } of firstCalls(target, position, parameter[2])) {
    const meanings = meaningOf(caller, partsOfCall(caller, call).callee);
    if (!meanings.some((meaning) => isDeclared(meaning) && meaning.entity === target)) continue;
    const value = valueOf(caller, argument);
    // The caller's `this` is not the callee's.
    if (isOfProject(value)) values.push(value?.kind === 'instance' ? { ...value, role: undefined } : value);
  }
  return combine('union', values);
}

/** The calls of a function's name that pass something telling for one parameter. */
function firstCalls({ file, name }: Entity, position: number, label: string): Passing[] {
  const calls: Passing[] = [];
  for (const caller of file.project.callers(name, file))
    for (const call of caller.code.callsOf(name)) {
      const argument = argumentOf(caller, call, position, label);
      if (SAYS_NOTHING.has(caller.expression(argument)[0])) continue;
      if (calls.push({ caller, call, argument }) === MAX_CALLS) return calls;
    }
  return calls;
}

function argumentOf(caller: CodeFile, call: ExpressionId, position: number, name: string): ExpressionId {
  const { values } = partsOfCall(caller, call);
  for (let at = 0; at < values.length; at++) {
    const id = values[at] ?? 0;
    const argument = caller.expression(id);
    if (argument[0] === 'named' ? argument[2] === name : at === position)
      return argument[0] === 'named' ? argument[1] : id;
  }
  return 0;
}
