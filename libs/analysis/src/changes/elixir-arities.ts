import type { SymbolFact } from '@portolan/core';
import { outermost, splitOutside } from './brackets.js';

/** Elixir knows a function by its name and the number of its arguments; the patterns of its clauses are its body. */
export function lostArity(before: readonly SymbolFact[], after: readonly SymbolFact[]): string | undefined {
  if (after.some(({ signature }) => signature.endsWith('…'))) return undefined;
  const kept = new Set(after.flatMap(aritiesOf));
  const lost = before
    .filter(({ signature }) => !signature.endsWith('…'))
    .flatMap(aritiesOf)
    .find((arity) => !kept.has(arity));
  return lost === undefined ? undefined : `${before[0]?.name ?? ''}/${lost} was removed`;
}

/** Each default adds one. */
function aritiesOf({ signature, name }: SymbolFact): number[] {
  const rest = signature.slice(signature.indexOf(name, signature.indexOf(' ')) + name.length);
  // The brackets of a binary would pass for those of type arguments.
  const plain = rest.replace(/<<.*?>>/g, '_').replace(/[<>]/g, '');
  const list = plain.startsWith('(') ? plain.slice(1, outermost(plain).indexOf(')')) : '';
  const parameters = splitOutside(list, /,/).filter(Boolean);
  const defaults = parameters.filter((parameter) => outermost(parameter).includes('\\\\')).length;
  return Array.from({ length: defaults + 1 }, (_, omitted) => parameters.length - omitted);
}
