import { Flag, type ExpressionId } from '@portolan/core';
import type { CodeFile } from '../project/code-file.js';
import type { Entity } from '../project/entity.js';
import { CONSTRUCTORS } from '../project/layout.js';
import { asValue, boundOf, contentOf } from './declarations.js';
import { typeOf, valueOf } from './evaluate.js';
import { extensionsOf } from './extensions.js';
import { isOpen, ownInstance, substitute, typeParametersOf, unify, type OpenBindings } from './generics.js';
import { lineageOf, membersOfParts } from './lineage.js';
import { membersOf } from './members.js';
import { exportsOf } from './modules.js';
import { chooseOverload, parameterFor, parameterType } from './overloads.js';
import { passedTo } from './passed.js';
import { libraryMeaning } from './names.js';
import { meaningAsCallee } from './roles.js';
import { combine, declared, FOREIGN, instance, isOfProject, NOTHING } from './values.js';
import type { Declared, External, Instance, Value } from './values.js';

const MAX_STEPS = 4;

/** What a call passes, as expressions of the calling file. */
export interface Arguments {
  values: readonly ExpressionId[];
  types: readonly ExpressionId[];
  constructs: boolean;
}

export const NO_ARGUMENTS: Arguments = { values: NOTHING, types: NOTHING, constructs: false };

export function partsOfCall(file: CodeFile, id: ExpressionId): Arguments & { callee: ExpressionId } {
  const call = file.expression(id);
  if (call[0] !== 'call' && call[0] !== 'new') return { ...NO_ARGUMENTS, callee: 0 };
  const values = call.slice(2) as ExpressionId[];
  const constructs = call[0] === 'new';
  const applied = file.expression(call[1]);
  if (applied[0] !== 'apply') return { callee: call[1], values, types: NOTHING, constructs };
  return { callee: applied[1], values, types: applied.slice(2) as ExpressionId[], constructs };
}

export function resultOfCall(file: CodeFile, id: ExpressionId): Value | undefined {
  const call = partsOfCall(file, id);
  return invoke(calleeOf(file, call), call, file);
}

export function invoke(
  callee: Value | undefined,
  call: Arguments,
  from: CodeFile,
  steps = 0,
): Value | undefined {
  const target = callable(callee, call, from, steps);
  switch (target?.kind) {
    case 'function': {
      const signature = chooseOverload(target.overloads, call.values, from);
      if (!signature) return undefined;
      if (call.constructs && signature.entity.hasMembers) return instance(signature.entity);
      const result = contentOf(signature.entity);
      return substitute(
        result,
        isOpen(result) ? inferBindings(signature, call, from, true) : signature.bindings,
      );
    }
    case 'class':
      return construct(target.instance, call, from);
    case 'external':
      return externalResult(target, call, from);
    case 'union':
      return combine(
        'union',
        target.options.map((option) => invoke(option, call, from, steps + 1)),
      );
    default:
      return undefined;
  }
}

/** A value of the type that a call expects at a position. */
export function expectedArgument(file: CodeFile, id: ExpressionId, position: number): Value | undefined {
  const call = partsOfCall(file, id);
  const callee = callable(calleeOf(file, call), call, file, 0);
  const target =
    callee?.kind === 'union'
      ? callable(
          callee.options.find(({ kind }) => kind !== 'external'),
          call,
          file,
          1,
        )
      : callee;
  const type = target?.kind === 'class' && target.instance.kind === 'instance' ? target.instance : undefined;
  const overloads = type ? constructorsOf(type) : target?.kind === 'function' ? target.overloads : NOTHING;
  const signature = chooseOverload(overloads, call.values, file);
  const expected = signature && parameterFor(signature.entity, call.values, position, file);
  return (
    signature && expected && substitute(expected, inferBindings(signature, call, file, false, type?.type))
  );
}

/** A value of the type of a function's parameter. An interface with one abstract method counts as that method. */
export function parameterOf(callee: Value | undefined, position: number, from: CodeFile): Value | undefined {
  for (const option of callee?.kind === 'union' ? callee.options : [callee]) {
    const target = asFunction(option, from);
    const signature = target?.kind === 'function' ? target.overloads[0] : undefined;
    const type = signature && substitute(parameterType(signature.entity, position), signature.bindings);
    if (type) return type;
  }
  const own = callee?.kind === 'function' ? callee.overloads[0]?.entity : undefined;
  return own?.file === from ? passedTo(own, position) : undefined;
}

export function asFunction(value: Value | undefined, from: CodeFile): Value | undefined {
  return callable(value, NO_ARGUMENTS, from, 0) ?? soleMethod(value, from);
}

export function isCallable(value: Value | undefined, from: CodeFile): boolean {
  const kind = callable(value, NO_ARGUMENTS, from, 0)?.kind;
  return kind === 'function' || kind === 'class';
}

/** The constructors that a type declares or inherits. */
export function constructorsOf(type: Instance): Declared[] {
  for (const ancestor of lineageOf(type.type)) {
    if (ancestor.kind !== 'instance') continue;
    const extensions = extensionsOf(ancestor.type.name, ancestor, ancestor.type.file, 'init');
    const constructors = [
      ...membersOfParts(ancestor.type, CONSTRUCTORS),
      ...extensions.flatMap(({ members }) => members.get(CONSTRUCTORS) ?? NOTHING),
    ];
    const seen = ancestor.type === type.type ? type : (substitute(ancestor, type.bindings) as Instance);
    if (constructors.length) return constructors.map((entity) => declared(entity, seen.bindings));
  }
  return [];
}

function calleeOf(file: CodeFile, call: Arguments & { callee: ExpressionId }): Value | undefined {
  const value = file.semantics.separateNames
    ? asValue(meaningAsCallee(file, call))
    : valueOf(file, call.callee);
  // With `new`, a type comes before a function or variable of its name.
  return call.constructs && value?.kind === 'union'
    ? (value.options.find(({ kind }) => kind === 'class') ?? value)
    : value;
}

/** The function, class or external thing that runs when a value is called. */
function callable(
  value: Value | undefined,
  call: Arguments,
  from: CodeFile,
  steps: number,
): Value | undefined {
  if (!value || steps > MAX_STEPS) return undefined;
  const via = (next: Value | undefined): Value | undefined => callable(next, call, from, steps + 1);
  switch (value.kind) {
    case 'instance':
      return via(asValue(membersOf(value, call.constructs ? '@new' : '@call', from)));
    case 'external':
      return sketchOf(value, from) ?? value;
    case 'module':
      return via(value.file && asValue(exportsOf(value.file, '=')));
    case 'parameter':
      return via(boundOf(value.entity));
    case 'intersection':
      return value.options.map(via).find((option) => option !== undefined);
    default:
      return value;
  }
}

/** A library may sketch another package's functions that hand back what they are given, under `@package`. */
function sketchOf({ key }: External, from: CodeFile): Value | undefined {
  const [sketch] =
    key?.member === undefined ? NOTHING : libraryMeaning(from, `@${key.module.replace(/\W/g, '_')}`);
  const name = key?.member?.replace(/^default\./, '') ?? '';
  const overloads = sketch?.kind === 'declared' ? sketch.entity.members.get(name) : undefined;
  return overloads && { kind: 'function', overloads: overloads.map((entity) => declared(entity)) };
}

function soleMethod(value: Value | undefined, from: CodeFile): Value | undefined {
  if (value?.kind !== 'instance' || !value.type.is(Flag.Interface)) return undefined;
  const own = [...value.type.members.all().values()].flatMap(([first]) =>
    first?.kind === 'function' && !first.is(Flag.Static) ? [first] : NOTHING,
  );
  const abstract = lineageOf(value.type)
    .flatMap((ancestor) =>
      ancestor.kind === 'instance' ? [...ancestor.type.members.all().values()].flat() : NOTHING,
    )
    .find((member) => member.is(Flag.Abstract) && member.name !== 'equals');
  const method = abstract ?? (own.length === 1 ? own[0] : undefined);
  return (
    method && asValue(membersOf(value, method.name, from, abstract && ((entity) => entity === abstract)))
  );
}

function construct(type: Value, call: Arguments, from: CodeFile): Value | undefined {
  if (type.kind !== 'instance' || !type.type.declaration.typeParameters || type.role) return type;
  const constructor = chooseOverload(constructorsOf(instance(type.type)), call.values, from);
  const inferred = inferBindings(constructor ?? declared(type.type), call, from, true, type.type);
  const parameters = [...ownInstance(type.type).bindings.keys()];
  const bindings = parameters.flatMap((parameter) => {
    const value = inferred.get(parameter) ?? type.bindings.get(parameter);
    return value ? [[parameter, value] as const] : NOTHING;
  });
  return instance(type.type, new Map(bindings));
}

/** Callbacks are left out while their own parameters are being typed. */
function inferBindings(
  signature: Declared,
  call: Arguments,
  from: CodeFile,
  withCallbacks: boolean,
  generic: Entity = signature.entity,
): OpenBindings {
  const bindings: OpenBindings = new Map(signature.bindings);
  const parameters = typeParametersOf(generic);
  call.types.forEach((id, at) => {
    const [parameter, type] = [parameters[at], typeOf(from, id)];
    if (parameter && type) bindings.set(parameter, type);
  });
  call.values.forEach((id, position) => {
    const passed = from.expression(id);
    const argument = passed[0] === 'named' ? from.expression(passed[1]) : passed;
    const isLiteral =
      argument[0] === 'tuple' || (argument[0] === 'declaration' && from.entity(argument[1]).name === '');
    if (isLiteral && !withCallbacks) return;
    const pattern = parameterFor(signature.entity, call.values, position, from);
    if (isOpen(pattern)) unify(pattern, valueOf(from, id), bindings, from);
  });
  return bindings;
}

function externalResult(callee: External, call: Arguments, from: CodeFile): Value | undefined {
  if (callee.role === 'contents' || callee.role === 'container') return undefined;
  const isGivenProject =
    call.types.some((id) => isOfProject(typeOf(from, id))) ||
    call.values.some((id) => isOfProject(valueOf(from, id)));
  if (call.constructs || /^[A-Z]/.test(callee.name ?? ''))
    return {
      kind: 'external',
      key: callee.key,
      name: callee.name,
      role: isGivenProject ? 'container' : undefined,
    };
  // What is given something of the project may well hand it back.
  return isGivenProject ? undefined : FOREIGN;
}
