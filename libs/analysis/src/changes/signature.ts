import { outermost, splitOutside } from './brackets.js';

export interface Parameter {
  name: string;
  type: string | undefined;
  isOptional: boolean;
  /** It takes any number of arguments. */
  isRest: boolean;
  byPosition: boolean;
  /** Callers may, or must, write its name. */
  byName: boolean;
}

export interface Signature {
  modifiers: Set<string>;
  parameters: Parameter[];
  result: string | undefined;
}

const TYPE_FIRST = new Set(['java', 'csharp', 'c', 'php']);
const NAMED_ARGUMENTS = new Set(['python', 'kotlin', 'swift', 'csharp', 'php']);
const MODIFIERS =
  /\b(?:export|default|declare|public|protected|private|internal|static|async|abstract|final|override|virtual|sealed|synchronized|native|readonly|inline|extern|unsafe|partial|const|function|val|var|mut)\b/g;
const ASSIGNMENT = /(?<![=!<>])=(?![=>])/;

/** Reads a function's one-line declaration. Undefined when it is cut short, or has no parameter list. */
export function readSignature(text: string, name: string, family: string): Signature | undefined {
  const flat = outermost(text);
  const nameAt = nameOffset(flat, name);
  const open = flat.indexOf('(', nameAt);
  const close = flat.indexOf(')', open);
  if (text.endsWith('…') || (open >= 0 && close < 0) || (open < 0 && family !== 'ruby')) return undefined;
  const head = text.slice(0, nameAt);
  const parts = open < 0 ? [] : splitOutside(text.slice(open + 1, close), /,/).filter(Boolean);
  // A variable's value may follow its function type.
  const [tail = ''] = open < 0 ? [] : splitOutside(text.slice(close + 1), / = /).map((part) => ` ${part}`);
  const result =
    TYPE_FIRST.has(family) && family !== 'php'
      ? head.replace(MODIFIERS, '').replace(/^\s*<.*?> /, '')
      : tail.replace(/^\s*(?::|->|=>)/, '').replace(/\swhere\b.*/, '');
  return {
    modifiers: new Set(text.slice(0, Math.max(open, 0)).match(MODIFIERS)),
    parameters: family === 'go' ? goParameters(parts) : parametersOf(parts, family),
    result: (family === 'go' ? goResult(result.trim()) : result.trim()) || undefined,
  };
}

/** The declared type of a variable or field. */
export function declaredType(text: string, name: string, family: string): string | undefined {
  const [declaration = ''] = splitOutside(text, ASSIGNMENT);
  if (declaration.endsWith('…')) return undefined;
  const nameAt = nameOffset(outermost(declaration), name);
  const after = declaration.slice(nameAt + name.length);
  if (family === 'go') return after.replace(/`.*/, '').trim() || undefined;
  if (TYPE_FIRST.has(family))
    return declaration.slice(0, nameAt).replace(MODIFIERS, '').replace('$', '').trim() || undefined;
  return /^[?!]?\s*:(.+)/.exec(after)?.[1]?.trim();
}

/** The names in `f<T extends string, U>`, each with the type that it extends. */
export function typeParameters(text: string, name: string): [string, string | undefined][] {
  const flat = outermost(text);
  const open = nameOffset(flat, name) + name.length;
  const [list = ''] = /^(?:<\0+>|\[\0+\])/.exec(flat.slice(open)) ?? [];
  return splitOutside(text.slice(open, open + list.length).slice(1, -1), /,/).flatMap((part) => {
    const [, parameter, bound] =
      /^(\w+)(?: extends (.+))?/.exec(splitOutside(part, ASSIGNMENT)[0] ?? '') ?? [];
    return parameter === undefined ? [] : [[parameter, bound]];
  });
}

function nameOffset(flat: string, name: string): number {
  for (let at = flat.indexOf(name); at >= 0; at = flat.indexOf(name, at + 1))
    if (!/\w/.test(flat.charAt(at - 1) + flat.charAt(at + name.length))) return at;
  return 0;
}

function parametersOf(parts: readonly string[], family: string): Parameter[] {
  const parameters: Parameter[] = [];
  let isKeywordOnly = false;
  for (const [index, part] of parts.entries()) {
    if (index === 0 && /^(?:&?(?:mut )?self\b|cls\b|this\s*:|void$)/.test(part)) continue;
    if (part === '/') for (const earlier of parameters) earlier.byName = false;
    else if (part !== '*') {
      const parameter = parameterOf(part, family);
      parameters.push({ ...parameter, byPosition: parameter.byPosition && !isKeywordOnly });
    }
    isKeywordOnly ||= family === 'python' && part.startsWith('*');
  }
  return parameters;
}

function parameterOf(part: string, family: string): Parameter {
  const bare = part
    .replace(/@[\w.]+(?:\([^)]*\))?\s*/g, '')
    .replace(/^\[\w.*?\]\s*/, family === 'csharp' ? '' : '$&');
  const [declaration = '', initial] = splitOutside(bare, ASSIGNMENT);
  const isRest = /\.\.\.|^[*&](?!\w+\s*:.*&)|^(?:params|vararg) /.test(outermost(declaration));
  const plain = declaration.replace(/^(?:(?:public|protected|private|readonly|final|val|var|mut) )+/, '');
  const [left = '', ...right] = splitOutside(plain, /(?<!:):(?!:)/);
  const typeFirst = TYPE_FIRST.has(family) ? /^(.*?)\$?(\w+)$/.exec(plain) : null;
  // Swift callers write the first of two names.
  const name =
    typeFirst?.[2] ?? (family === 'swift' ? left.replace(/ .*/, '') : left.replace(/^[.*&]+|\?$/g, ''));
  const isKeyword = family === 'ruby' && right.length > 0;
  const type = typeFirst ? typeFirst[1]?.trim() : isKeyword ? undefined : right.join(':');
  return {
    name,
    type: type === '' ? undefined : type,
    isOptional: isRest || initial !== undefined || left.endsWith('?') || (isKeyword && right[0] !== ''),
    isRest,
    byPosition: !isKeyword && !declaration.startsWith('**'),
    byName: isRest
      ? declaration.startsWith('**')
      : isKeyword || (NAMED_ARGUMENTS.has(family) && name !== '_'),
  };
}

/** In `a, b int` both have the last type; in `int, error` neither has a name. */
function goParameters(parts: readonly string[]): Parameter[] {
  const split = parts.map((part) => /^(?!chan |func\b)(\w+) (.+)/.exec(part));
  return parts.map((part, index) => {
    const type = split.slice(index).find(Boolean)?.[2] ?? part;
    const isRest = type.startsWith('...');
    return {
      name: split[index]?.[1] ?? part,
      type,
      isOptional: isRest,
      isRest,
      byPosition: true,
      byName: false,
    };
  });
}

function goResult(text: string): string {
  if (!text.startsWith('(')) return text || '()';
  const types = goParameters(splitOutside(text.slice(1, -1), /,/)).map(({ type }) => type);
  return types.length === 1 ? types.join('') : `(${types.join(', ')})`;
}
