import { outermost, splitOutside } from './brackets.js';
import { isCovariant, isStandardSubtype } from './standard-types.js';
import { OPEN_TYPE, plainType } from './type-spelling.js';

/** What a name in a type stands for, if it is an alias, a subclass, a type parameter or `Self`. */
export type TypeScope = (name: string) => string | undefined;

export interface WrittenType {
  text: string | undefined;
  scope: TypeScope;
}

const TOP = /^(?:any|unknown|object|Object|Any|mixed)$/;
const NAME = /(?<![\w$"'.])(?:[a-z_]\w*\.)*[A-Za-z_$][\w$]*(?![\w$"'.]|\??:)/g;
const APPLIED_NAME = new RegExp(`(${NAME.source})((?:<(?:[^<>]|<[^<>]*>)*>)?)`, 'g');
const MAX_ALIAS_DEPTH = 4;
/** Aliases that name each other many times over grow without bound. */
const MAX_LENGTH = 4000;

/** Whether every value of the narrow type is one of the wide type, as far as their spelling and aliases tell. */
export function accepts(wide: WrittenType, narrow: WrittenType, family: string): boolean {
  if (wide.text === undefined || narrow.text === undefined) return true;
  let [a, b] = [plainType(wide.text, family), plainType(narrow.text, family)];
  const [wides, narrows] = [new Set<string>(), new Set<string>()];
  for (let depth = 0; depth <= MAX_ALIAS_DEPTH && a.length + b.length < MAX_LENGTH; depth++) {
    wides.add(squeezed(a));
    narrows.add(squeezed(b));
    if (wides.values().some((one) => narrows.values().some((other) => includes(one, other)))) return true;
    [a, b] = [expanded(a, b, wide.scope, family), expanded(b, a, narrow.scope, family)];
  }
  return false;
}

/** A name that both types have stays: a change to what it stands for is reported under that name. */
function expanded(type: string, other: string, scope: TypeScope, family: string): string {
  const shared = new Set(other.match(NAME));
  return type.replace(APPLIED_NAME, (_, name: string, typeArguments: string) => {
    const meaning = shared.has(name) ? undefined : scope(name.replace(/.*\./, ''));
    if (meaning === undefined) return name + (typeArguments && expanded(typeArguments, other, scope, family));
    return `(${plainType(meaning, family)})`;
  });
}

const squeezed = (type: string): string => type.replace(/\s+/g, '').replace(/[,;](?=[\]>)}])/g, '');

function includes(wide: string, narrow: string): boolean {
  const options = optionsOf(wide);
  return (
    options.some((option) => TOP.test(option)) ||
    optionsOf(narrow).every((option) => options.some((other) => covers(other, option)))
  );
}

function covers(wide: string, narrow: string): boolean {
  if (wide === narrow || wide === `readonly${narrow}` || wide === OPEN_TYPE || narrow === OPEN_TYPE)
    return true;
  const [wanted, given] = [partsOf(wide), partsOf(narrow)];
  if (wanted.length > 1) return wanted.every((part) => includes(part, narrow));
  if (given.length > 1) return given.some((part) => includes(wide, part));
  const [, stricter] = /^(?:Readonly|NonNullable|Required)<(.*)>$/.exec(narrow) ?? [];
  const [, frozen] = /^Readonly<(.*)>$/.exec(wide) ?? [];
  if (stricter !== undefined && includes(wide, stricter)) return true;
  if (frozen !== undefined && includes(frozen, narrow)) return true;
  if (isFunctionType(wide) && isFunctionType(narrow)) return coversFunction(wide, narrow);
  if (wide.endsWith('[]') && narrow.endsWith('[]'))
    return includes(wide.slice(0, -2).replace(/^readonly/, ''), narrow.slice(0, -2));
  if (wide.startsWith('{') && narrow.startsWith('{')) return coversFields(wide, narrow);
  const [a, b] = [appliedType(wide), appliedType(narrow)];
  if (!a || a.prefix !== b?.prefix) return false;
  // One of the two may leave out a module's name, or the type arguments.
  const isNamesake = `.${a.name}`.endsWith(`.${b.name}`) || `.${b.name}`.endsWith(`.${a.name}`);
  if (!isNamesake && !isStandardSubtype(b.name, a.name)) return false;
  if (a.arguments.length === 0 || b.arguments.length === 0) return true;
  if (a.name === 'Literal') return b.arguments.every((value) => a.arguments.includes(value));
  return (
    a.arguments.length === b.arguments.length &&
    a.arguments.every((type, at) => (isCovariant(a.name) ? includes : isSame)(type, b.arguments[at] ?? ''))
  );
}

/** Whether a type argument may vary, and in which direction, cannot be told from its use. */
const isSame = (one: string, other: string): boolean => includes(one, other) && includes(other, one);

function appliedType(type: string): { prefix: string; name: string; arguments: string[] } | undefined {
  const [, prefix = '', name, inner] = /^([&*]*)([\w.]+|(?=\[))(?:[[<](.+)[\]>])?$/.exec(type) ?? [];
  return name === undefined ? undefined : { prefix, name, arguments: inner ? splitOutside(inner, /,/) : [] };
}

/** The parts of an intersection. A leading `&` is a Rust reference. */
const partsOf = (type: string): string[] => (isFunctionType(type) ? [type] : splitOutside(type, /(?<!^&?)&/));

export const isFunctionType = (type: string): boolean => /^(?:<\0*>)?\(\0*\) ?=>/.test(outermost(type));

/** The narrow function must take whatever callers of the wide one pass. */
function coversFunction(wide: string, narrow: string): boolean {
  const [wanted, given] = [functionOf(wide), functionOf(narrow)];
  return (
    (wanted.result === 'void' || includes(wanted.result, given.result)) &&
    given.parameters.every(({ type, isOptional }, at) => {
      const passed = wanted.parameters[at];
      return passed ? includes(type, passed.type) && (isOptional || !passed.isOptional) : isOptional;
    })
  );
}

function functionOf(type: string): { parameters: { type: string; isOptional: boolean }[]; result: string } {
  const [list = '', ...result] = splitOutside(type, /=>/);
  const parameters = splitOutside(list.slice(1, -1), /,/)
    .filter(Boolean)
    .map((parameter) => splitOutside(parameter, /:/))
    .map(([name = '', ...rest]) => ({
      type: rest.join(':') || OPEN_TYPE,
      isOptional: /^\.\.\.|\?$/.test(name),
    }));
  return { parameters, result: result.join('=>') };
}

function coversFields(wide: string, narrow: string): boolean {
  const given = fieldsOf(narrow);
  return [...fieldsOf(wide)].every(([field, type]) => {
    const own = given.get(field) ?? given.get(field.replace(/\?$/, ''));
    return own === undefined ? field.endsWith('?') : includes(type, own);
  });
}

function fieldsOf(objectType: string): Map<string, string> {
  const fields = splitOutside(objectType.slice(1, -1), /[;,]/).filter(Boolean);
  return new Map(
    fields.map((field) => splitOutside(field, /:/)).map(([name = '', ...type]) => [name, type.join(':')]),
  );
}

/** The members of a union: `Optional[list[str]]` and `list[str]|None` give the same. */
function optionsOf(type: string): string[] {
  if (isFunctionType(type)) return [type];
  return splitOutside(type, /\|/).flatMap((option) => {
    // With a comma, the brackets make a tuple.
    const isGroup =
      /^\(\0+\)$/.test(outermost(option)) && splitOutside(option.slice(1, -1), /,/).length === 1;
    if (isGroup) return optionsOf(option.slice(1, -1));
    const [, wrapper, inner = ''] = /^(Optional|Union)\[(.*)\]$/.exec(option) ?? [];
    if (wrapper)
      return [...splitOutside(inner, /,/).flatMap(optionsOf), ...(wrapper === 'Optional' ? ['None'] : [])];
    return /^\?|\?$/.test(option) ? [option.replace(/^\?|\?$/, ''), 'null'] : option || [];
  });
}
