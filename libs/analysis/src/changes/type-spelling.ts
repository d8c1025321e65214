import { splitOutside } from './brackets.js';

/** A type of which nothing is known, so that it fits any other. */
export const OPEN_TYPE = '_';

/** The `<T>` of `<T>(value: T) => T`. */
const OWN_PARAMETERS = /<((?:[^<>]|<[^<>]*>)*)>(?=\()/g;

/** A type without the differences of spelling that mean nothing. */
export function plainType(type: string, family: string): string {
  if (family === 'rust')
    return type.replace(/<'\w+>|'\w+,? ?|\bdyn |(?<![\w>])::/g, '').replaceAll('::', '.');
  if (family === 'go') return type.replace(/\binterface ?\{\}/g, 'any');
  const quoted = type.replaceAll("'", '"');
  if (family === 'python') return plainPython(quoted);
  return family === 'javascript' ? plainTypeScript(quoted) : quoted;
}

function plainPython(type: string): string {
  return type
    .replace(/(Literal\[[^\]]*\])|"/g, '$1')
    .replace(/\b_?(?:typing(?:_extensions)?|t[ep]?|collections\.abc|c?abc)\./g, '')
    .replace(/\b(?:List|Dict|Set|FrozenSet|Tuple|Type)\b/g, (word) => word.toLowerCase())
    .replace(/^Type(?:Guard|Is)\[.*/, 'bool')
    .replace(/\bAny\b/g, OPEN_TYPE);
}

function plainTypeScript(type: string): string {
  const own = new Set(
    [...type.matchAll(OWN_PARAMETERS)].flatMap(([, list = '']) =>
      splitOutside(list, /,/).map((part) => part.replace(/\W.*/, '')),
    ),
  );
  return type
    .replace(OWN_PARAMETERS, '')
    .replace(/[\w$]+/g, (name) => (own.has(name) ? OPEN_TYPE : name))
    .replace(/\bArray<(\w+)>/g, '$1[]')
    .replace(/\bimport\("[^"]*"\)\./g, '');
}
