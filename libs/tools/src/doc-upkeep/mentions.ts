import type { Snapshot } from '@portolan/core';
import type { SymbolIndex } from '../check/symbol-index.js';
import { partsOf } from '../check/symbol-names.js';
import { withoutOtherBuilds } from '../targets/builds.js';
import { isCode, isSidelined, isTestPath } from '../targets/file-roles.js';
import type { SymbolTarget } from '../targets/target.js';

/** Of several words, so unlikely to be plain English, an option or another library's name by chance. */
export const isCompound = (name: string): boolean =>
  /[\p{Ll}\d]\p{Lu}|\p{Lu}{2}\p{Ll}|[\p{L}\d]_[\p{L}\d]/u.test(name);

export const isOwnCode = ({ snapshot, file }: Pick<SymbolTarget, 'snapshot' | 'file'>): boolean =>
  isCode(file) && !isSidelined(snapshot, file.path) && !isTestPath(file.path);

/** The product's symbols that inline code can be taken to mean. One plain word means only a top-level function or type. */
export async function meantBy(index: SymbolIndex, snapshot: Snapshot, name: string): Promise<SymbolTarget[]> {
  const targets = withoutOtherBuilds((await index.definitions(snapshot, name)).filter(isOwnCode));
  if (partsOf(name).length > 1) return targets;
  const visible = targets.filter(({ symbol }) => symbol.visibility !== 'private');
  const topLevel = visible.filter(({ symbol }) => symbol.name === symbol.qualifiedName);
  if (isCompound(name)) return topLevel.length > 0 ? topLevel : visible;
  return topLevel.filter(({ symbol }) => !['variable', 'constant', 'module'].includes(symbol.kind));
}
