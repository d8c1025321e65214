import type { SymbolFact } from '@portolan/core';
import { isCallable } from '../source-file.js';
import { splitOutside } from './brackets.js';
import { lostArity } from './elixir-arities.js';
import type { ApiEntry } from './public-api.js';
import { declaredType, readSignature, typeParameters, type Parameter, type Signature } from './signature.js';
import { accepts, isFunctionType, type TypeScope } from './type-fit.js';
import { OPEN_TYPE } from './type-spelling.js';

/** Compares a type of the old declaration with one of the new. */
type TypeTest = (old: string | undefined, now: string | undefined) => boolean;
interface TypeChange {
  widens: TypeTest;
  narrows: TypeTest;
}

const TYPES = new Set(['class', 'interface', 'struct', 'enum', 'trait', 'type']);

/** Why code that was written against a symbol's old overloads may not fit the new ones, if there is a reason. */
export function incompatibility(before: ApiEntry, after: ApiEntry): string | undefined {
  const { family } = before;
  if (family === 'elixir') return lostArity(before.overloads, after.overloads);
  const promised = offered(after.overloads, family);
  for (const old of offered(before.overloads, family)) {
    if (after.overloads.some((now) => isSame(old, now))) continue;
    const reasons = after.overloads.map((now) => {
      const [was, is] = [scopeOf(old, before), scopeOf(now, after)];
      return difference(old, now, family, {
        widens: (a, b) => accepts({ text: b, scope: is }, { text: a, scope: was }, family),
        // The overloads say which result a call gets; their implementation has them all.
        narrows: (a, b) =>
          !promised.includes(now) || accepts({ text: a, scope: was }, { text: b, scope: is }, family),
      });
    });
    if (reasons.length === 0 || reasons.includes(undefined)) continue;
    // Python runs the last definition, whatever the overloads before it promise.
    return reasons.length === 1 || family === 'python'
      ? reasons.at(-1)
      : `no overload takes the place of ${old.signature}`;
  }
  return undefined;
}

/** Whether a member that is added to an interface must be written by whoever implements it. */
export function mustBeImplemented({ kind, signature, name }: SymbolFact, family: string): boolean {
  if (kind !== 'method' || !['javascript', 'java', 'go', 'php'].includes(family)) return false;
  return !signature.includes(`${name}?`) && !/^(?:\w+ )*(?:default|static) /.test(signature);
}

/** Callers cannot see the implementation that follows a list of overloads. */
function offered(overloads: readonly SymbolFact[], family: string): readonly SymbolFact[] {
  const declared = overloads.filter(({ decorators }) => decorators?.some((text) => /\boverload$/.test(text)));
  return family === 'python' && declared.length > 0 ? declared : overloads;
}

const isSame = (old: SymbolFact, now: SymbolFact): boolean =>
  old.signature === now.signature && old.kind === now.kind && old.visibility === now.visibility;

function scopeOf(symbol: SymbolFact, { owner, aliases }: ApiEntry): TypeScope {
  const parameters = new Map(
    [owner ?? symbol, symbol].flatMap(({ signature, name }) => typeParameters(signature, name)),
  );
  return (name) => {
    if (name === 'Self') return /([^.]+)\.[^.]+$/.exec(symbol.qualifiedName)?.[1];
    return parameters.has(name) ? (parameters.get(name) ?? OPEN_TYPE) : aliases(name);
  };
}

function difference(old: SymbolFact, now: SymbolFact, family: string, types: TypeChange): string | undefined {
  if (old.visibility === 'public' && now.visibility === 'protected') return 'it is now protected';
  if (old.signature === now.signature && old.kind === now.kind) return undefined;
  // In TypeScript, `f(): void` and `f: () => void` are called alike.
  const holdsFunction = ({ signature, name }: SymbolFact) =>
    isFunctionType(declaredType(signature, name, family) ?? '');
  if (
    [old, now].some(isCallable) &&
    [old, now].every((symbol) => isCallable(symbol) || holdsFunction(symbol))
  ) {
    const [a, b] = [old, now].map(({ signature, name }) => readSignature(signature, name, family));
    return a && b && callDifference(a, b, family, types);
  }
  if (TYPES.has(old.kind) && TYPES.has(now.kind)) return typeDifference(old, now, family, types);
  // A variable may hold the function or class that had its name.
  if (
    [old, now].some(({ kind }) => kind === 'variable' || kind === 'constant') &&
    [old, now].some((symbol) => isCallable(symbol) || TYPES.has(symbol.kind))
  )
    return undefined;
  if (isCallable(old) !== isCallable(now) || TYPES.has(old.kind) !== TYPES.has(now.kind))
    return `it was ${kindOf(old)} and is now ${kindOf(now)}`;
  if (old.signature.includes(`${old.name}?`) && now.signature.includes(`${now.name}:`))
    return 'it is now required';
  const [a, b] = [old, now].map(({ signature, name }) => declaredType(signature, name, family));
  // A function that must be there is one that users call; an optional one is a callback that they pass.
  const isCalled = isFunctionType(a ?? '') && !old.signature.includes(`${old.name}?`);
  return types.narrows(a, b) || (!isCalled && types.widens(a, b))
    ? undefined
    : `its type changed from ${a ?? ''} to ${b ?? ''}`;
}

function typeDifference(
  old: SymbolFact,
  now: SymbolFact,
  family: string,
  types: TypeChange,
): string | undefined {
  if (old.kind === 'class' && now.kind !== 'class') return `it is no longer a class`;
  // An alias may stand for a type of the old kind, and in TypeScript only an enum is a value as well.
  if (
    old.kind !== now.kind &&
    (family === 'javascript'
      ? old.kind === 'enum'
      : ['go', 'rust'].includes(family) && ![old, now].some(({ signature }) => signature.includes('=')))
  )
    return `it was ${kindOf(old)} and is now ${kindOf(now)}`;
  const closed = ['abstract', 'final', 'sealed'].find((word) => {
    const pattern = new RegExp(`^(?:\\w+ )*${word} `);
    return pattern.test(now.signature) && !pattern.test(old.signature);
  });
  if (closed) return `it is now ${closed}`;
  if (old.kind !== 'type' || now.kind !== 'type') return undefined;
  // The members of an object type are compared as symbols of their own.
  const [a, b] = [old, now].map(({ signature, name }) => {
    if (/[{…]/.test(signature)) return undefined;
    return (
      splitOutside(signature, /=(?!>)/)[1] ??
      (family === 'go' && !signature.includes('(') ? declaredType(signature, name, family) : undefined)
    );
  });
  return types.widens(a, b) ? undefined : `it changed from ${a ?? ''} to ${b ?? ''}`;
}

const kindOf = ({ kind }: SymbolFact): string => `${/^[aeiou]/.test(kind) ? 'an' : 'a'} ${kind}`;

function callDifference(
  old: Signature,
  now: Signature,
  family: string,
  types: TypeChange,
): string | undefined {
  const isAwaited = family === 'python' || old.result === undefined || now.result === undefined;
  for (const word of isAwaited ? ['static', 'async'] : ['static']) {
    if (word === 'async' && /^Promise\b/.test(old.result ?? now.result ?? '')) continue;
    if (old.modifiers.has(word) !== now.modifiers.has(word))
      return `it is ${now.modifiers.has(word) ? 'now' : 'no longer'} ${word}`;
  }
  const reason =
    removedParameters(old.parameters, now.parameters) ??
    parameterDifference(old.parameters, now.parameters, types);
  if (reason !== undefined) return reason;
  // No one uses the result of a function that had none, and the receiver's own type fits wherever its class did.
  return /^(?:void|None)$/.test(old.result ?? '') ||
    /^(?:\w+\.)?Self$|^this$/.test(now.result ?? '') ||
    types.narrows(old.result, now.result)
    ? undefined
    : `its result changed from ${old.result ?? ''} to ${now.result ?? ''}`;
}

/** All of them, since each breaks other callers, and before the shifts that follow from them. */
function removedParameters(old: readonly Parameter[], now: readonly Parameter[]): string | undefined {
  if (now.some(({ isRest }) => isRest)) return undefined;
  const isNew = (parameter: Parameter | undefined) =>
    parameter?.byPosition && !old.some(({ name }) => name === parameter.name);
  const removed = old.filter(
    ({ name, byName, byPosition }, index) =>
      byName && !now.some((other) => other.name === name) && !(byPosition && isNew(now[index])),
  );
  return removed.length === 0
    ? undefined
    : removed.map(({ name }) => `parameter ${name} was removed`).join('; ');
}

function parameterDifference(
  old: readonly Parameter[],
  now: readonly Parameter[],
  types: TypeChange,
): string | undefined {
  const taken = new Set<Parameter>();
  let retyped: string | undefined;
  for (const [index, parameter] of old.entries()) {
    const { name } = parameter;
    const namesake = now.find((other) => other.name === name && other.isRest === parameter.isRest);
    const rest = now.find((other) => other.isRest && other.byPosition === parameter.byPosition);
    const placed = now[index]?.byPosition ? now[index] : undefined;
    const successor = parameter.isRest ? rest : parameter.byPosition ? (placed ?? rest) : (namesake ?? rest);
    if (!successor)
      return `parameter ${name} ${namesake ? 'can no longer be passed by position' : 'was removed'}`;
    if (!parameter.isRest && namesake && namesake !== successor)
      return old.some((other) => other.name === successor.name)
        ? `parameter ${name} changed its position`
        : `parameter ${successor.name} is new before ${name}`;
    if (parameter.byName && !successor.isRest && successor.name !== name)
      return now.length < old.length
        ? `parameter ${name} was removed`
        : `parameter ${name} was renamed to ${successor.name}`;
    if (parameter.byName && !successor.isRest && !successor.byName)
      return `parameter ${name} can no longer be passed by name`;
    if (parameter.isOptional && !successor.isOptional) return `parameter ${name} is now required`;
    const type =
      successor.isRest && !parameter.isRest
        ? successor.type?.replace(/^\.\.\.|\.\.\.$|\[\]$/, '')
        : successor.type;
    if (!types.widens(parameter.type, type))
      retyped ??= `parameter ${name} changed from ${parameter.type ?? ''} to ${successor.type ?? ''}`;
    taken.add(successor);
  }
  const added = now.find((parameter) => !taken.has(parameter) && !parameter.isOptional);
  return added ? `parameter ${added.name} is new and required` : retyped;
}
