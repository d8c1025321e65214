import type { FileLinks } from './links.js';
import { splitSymbolId } from './symbol-id.js';

/** The other files that one file's edges lead to. Guesses are left out. */
export function filesUsed(path: string, links: FileLinks, paths: { has(path: string): boolean }): string[] {
  const ids = new Set(links.edges.filter((edge) => edge.confidence !== 'guess').map((edge) => edge.to));
  const targets = new Set([...ids].flatMap((id) => splitSymbolId(id, paths)?.path ?? []));
  targets.delete(path);
  return [...targets];
}
