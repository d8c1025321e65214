import { keyLabel, type IndexReader } from '@portolan/core';
import type { Node } from './relation.js';

// In `from shop import cart`, only the source that publishes `shop` knows whether `cart` is a module.
// The importer's edge ends at `shop`, so the names are read from its statement.

const isPython = (key: string): boolean => keyLabel(key).startsWith('pypi:');

/** The key of the package that holds a Python module. */
export function packageKeyOf(key: string): string | undefined {
  return isPython(key) && key.includes('#') ? key.replace(/[#.][^#.]+$/, '') : undefined;
}

/** The keys that the names of an import would have, were they modules. */
export async function submoduleKeys(
  reader: IndexReader,
  { from, to, line }: { from: Node; to: Node; line: number },
): Promise<string[]> {
  const file = isPython(to.id) && (await reader.manifest(from.snapshot)).files.get(from.id);
  if (!file) return [];
  const [text = ''] = await reader.texts([file]);
  const module = keyLabel(to.id).replace('pypi:', '').replace('#', '.');
  return namesImportedFrom(module, text, line).map(
    (name) => `${to.id}${to.id.includes('#') ? '.' : '#'}${name}`,
  );
}

const MAX_STATEMENT_LINES = 500;

function namesImportedFrom(module: string, text: string, line: number): string[] {
  const rest = text
    .split('\n', line + MAX_STATEMENT_LINES)
    .slice(line - 1)
    .join('\n')
    .replace(/#.*|\\\n/g, ' ');
  const firstLineEnd = `${rest}\n`.indexOf('\n');
  return [...rest.matchAll(/\bfrom[ \t]+(\S+)[ \t]+import\b[ \t]*(?:\(([^)]*)|([^;\n]*))/g)]
    .filter((statement) => statement.index < firstLineEnd && statement[1] === module)
    .flatMap(([, , bracketed, plain = '']) => (bracketed ?? plain).split(','))
    .flatMap((item) => /[\p{L}\p{N}_]+/u.exec(item)?.[0] ?? []);
}
