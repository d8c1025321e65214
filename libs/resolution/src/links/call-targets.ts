import { Flag, type CallCounts, type ExpressionId } from '@portolan/core';
import { constructorsOf, partsOfCall, type Arguments } from '../engine/calls.js';
import { asType, typeMeanings, valueMeanings } from '../engine/declarations.js';
import { exportsOf } from '../engine/modules.js';
import { chooseOverload } from '../engine/overloads.js';
import { meaningAsCallee } from '../engine/roles.js';
import { isDeclared, NOTHING, type Declared, type Value } from '../engine/values.js';
import type { CodeFile } from '../project/code-file.js';
import { inOtherBuilds } from './build-variants.js';
import { edgeEnd, guessedEnds } from './edge-list.js';
import { definitionsOf } from './prototypes.js';

export interface CallTargets {
  outcome: keyof CallCounts;
  /** The callee's last name, as written. */
  name: string | undefined;
  ends: readonly string[];
  /** The receiver may be one of several types. */
  isAmbiguous?: boolean;
  /** The ends are fields, reached through generated methods. */
  isAccess?: boolean;
  /** What it may call instead: in another build, or through one of several wildcard imports. */
  guesses?: readonly string[];
}

export function callTargets(file: CodeFile, id: ExpressionId): CallTargets {
  const call = partsOfCall(file, id);
  const callee = file.expression(call.callee);
  const written = writtenName(file, call.callee);
  const name = written && !/^[@\d]/.test(written) ? written : undefined;
  // A call of a parameter, or of what another call returned, is of a value and not of a name.
  if (name === undefined && callee[0] !== 'import' && callee[0] !== 'self')
    return { outcome: 'external', name, ends: NOTHING };
  const found = file.project.memo.attempt(() => findTargets(file, call, name));
  return found ?? { outcome: 'unresolved', name, ends: NOTHING };
}

/** Calls with equal keys have equal targets. Arguments count only where they can choose among callees. */
export function calleeKey(file: CodeFile, id: ExpressionId): number {
  const { overloads, separateNames } = file.semantics;
  const call = file.expression(id);
  return call[0] === 'call' && !overloads && !separateNames ? ~call[1] : id;
}

function writtenName(file: CodeFile, id: ExpressionId): string | undefined {
  const callee = file.expression(id);
  switch (callee[0]) {
    case 'name':
      return callee[1];
    case 'member':
      return callee[2];
    case 'declaration':
      return file.entity(callee[1]).name;
    case 'first':
      return writtenName(file, callee[1] ?? 0);
    default:
      return undefined;
  }
}

function findTargets(
  file: CodeFile,
  call: Arguments & { callee: ExpressionId },
  name: string | undefined,
): CallTargets | undefined {
  let all = meaningAsCallee(file, call);
  const [first] = all;
  if (first?.kind === 'module') all = first.file ? exportsOf(first.file, '=') : NOTHING;
  if (!all.length) return undefined;
  const meanings = call.constructs && file.semantics.overloads ? typeMeanings(all) : valueMeanings(all);
  const own = mostDefinite(
    meanings.filter((meaning): meaning is Declared => isDeclared(meaning) && meaning.entity.id !== undefined),
    call,
    file,
  );
  if (!own.length)
    return {
      outcome: 'external',
      name,
      ends: endsOf(meanings.filter(({ kind }) => kind === 'external')),
      guesses: meanings.flatMap(guessedEnds),
    };
  const ends = endsOf(definitionsOf(own, file));
  const constructors = own.flatMap((meaning) => constructorOf(meaning, call, file));
  return {
    outcome: 'resolved',
    name,
    ends: [...ends, ...endsOf(definitionsOf(constructors, file))],
    isAmbiguous: ends.length > 1,
    isAccess: own.every(({ entity }) => entity.is(Flag.Accessor)),
    guesses: own.flatMap(({ entity }) => inOtherBuilds(entity, file)),
  };
}

/** A function or type comes before a variable of its name, and one overload before the others. */
function mostDefinite(candidates: Declared[], call: Arguments, file: CodeFile): Declared[] {
  if (candidates.length < 2) return candidates;
  const functions = candidates.filter(({ entity }) => entity.kind === 'function');
  const types = candidates.filter(({ entity }) => entity.kind === 'type');
  if (!functions.length) return types.length ? types : candidates;
  const isChoice = file.semantics.overloads && new Set(functions.map(({ entity }) => entity.id)).size > 1;
  const chosen = isChoice ? chooseOverload(functions, call.values, file) : undefined;
  return chosen ? [chosen] : functions;
}

/** A call of a class runs its constructor too. */
function constructorOf(meaning: Declared, call: Arguments, file: CodeFile): readonly Declared[] {
  const type = meaning.entity.kind === 'type' ? asType([meaning], NOTHING) : undefined;
  const constructors = type?.kind === 'instance' ? constructorsOf(type) : NOTHING;
  // Where constructors overload, they are not inherited.
  const own = constructors.filter(
    ({ entity }) => !file.semantics.overloads || entity.parent?.name === meaning.entity.name,
  );
  const chosen = own.length > 1 && file.semantics.overloads ? chooseOverload(own, call.values, file) : own[0];
  return chosen ? [chosen] : NOTHING;
}

function endsOf(meanings: readonly Value[]): string[] {
  const ends = meanings.map(edgeEnd).filter((end) => end !== undefined);
  return ends.length > 1 ? [...new Set(ends)] : ends;
}
