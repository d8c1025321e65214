import { splitSymbolId, type SymbolFact } from '@portolan/core';
import { append, familyOf, type LinkedFile } from '../source-file.js';
import { outermost, splitOutside } from './brackets.js';
import { typeParameters } from './signature.js';
import { OPEN_TYPE } from './type-spelling.js';

export interface NamedType {
  path: string;
  symbol: SymbolFact;
  members: SymbolFact[];
  /** What an alias stands for. */
  meaning: string | undefined;
  /** What a class or interface extends and implements. */
  bases: string[];
}

/** The top-level types and type aliases of some files, under the names that each of the files uses. */
export class NamedTypes {
  private readonly files: ReadonlyMap<string, LinkedFile>;
  private readonly byName = new Map<string, { file: LinkedFile; index: number }[]>();
  private readonly found = new Map<string, NamedType | undefined>();
  private readonly usedPaths = new Map<string, ReadonlySet<string | undefined>>();

  constructor(files: Iterable<LinkedFile>) {
    this.files = new Map([...files].map((file) => [file.path, file]));
    for (const file of this.files.values())
      for (const [index, { name, parent }] of file.outline.symbols.entries())
        if (parent === undefined) append(this.byName, name, { file, index });
  }

  /** The file's own, else one in a file that it uses. */
  find(name: string, from: string): NamedType | undefined {
    if (!this.byName.has(name)) return undefined;
    const key = `${name} ${from}`;
    if (!this.found.has(key)) this.found.set(key, this.lookUp(name, from));
    return this.found.get(key);
  }

  private pathsUsedBy(from: string): ReadonlySet<string | undefined> {
    const paths =
      this.usedPaths.get(from) ??
      new Set(this.files.get(from)?.edges.map(({ to }) => splitSymbolId(to, this.files)?.path));
    this.usedPaths.set(from, paths);
    return paths;
  }

  private lookUp(name: string, from: string): NamedType | undefined {
    const namesakes = this.byName.get(name) ?? [];
    const found =
      namesakes.find(({ file }) => file.path === from) ??
      namesakes.find(({ file }) => this.pathsUsedBy(from).has(file.path));
    const symbol = found?.file.outline.symbols[found.index];
    if (!found || !symbol) return undefined;
    return {
      path: found.file.path,
      symbol,
      members: found.file.outline.symbols.filter(({ parent }) => parent === found.index),
      meaning: meaningOf(found.file, symbol),
      bases: basesOf(symbol),
    };
  }

  /** The lines of one of a file's symbols. */
  textOf(path: string, symbol: SymbolFact): string {
    return linesOf(this.files.get(path)?.text ?? '', symbol);
  }
}

const linesOf = (text: string, { nameLine, endLine }: SymbolFact): string =>
  text
    .split('\n', endLine)
    .slice(nameLine - 1)
    .join('\n');

function basesOf({ kind, signature, name }: SymbolFact): string[] {
  if (kind !== 'class' && kind !== 'interface') return [];
  const [, inPython] = /^class \w+\((.*)\)/.exec(signature) ?? [];
  const lists =
    inPython === undefined ? splitOutside(signature, / (?:extends|implements) /).slice(1) : [inPython];
  return lists
    .flatMap((list) => splitOutside(list, /,/))
    .filter((base) => /^[\w$.]+(?:$|[<[])/.test(base) && base !== name);
}

/** Read from the text, because a signature cuts a long value short. */
function meaningOf({ text, outline }: LinkedFile, symbol: SymbolFact): string | undefined {
  const isPython = familyOf(outline.language) === 'python';
  if (symbol.kind !== 'type' && !(isPython && ['variable', 'constant'].includes(symbol.kind)))
    return undefined;
  const declaration = linesOf(text, symbol)
    .replace(isPython ? /(^|\s)#.*/g : /\/\*[^]*?\*\/|(^|\s)\/\/.*/g, ' ')
    .replace(/\s+/g, ' ');
  const at = outermost(declaration).search(/=(?!>)/);
  if (at < 0) return undefined;
  const [value = ''] = splitOutside(declaration.slice(at + 1), /;/);
  const own = new Set(typeParameters(declaration, symbol.name).map(([name]) => name));
  if (!isPython) return value.replace(/[\w$]+/g, (name) => (own.has(name) ? OPEN_TYPE : name));
  return /^(?:\w+\.)?TypeVar\(/.test(value) ? OPEN_TYPE : value.replace(/^\((.*)\)$/, '$1');
}
