import { SymbolIndex } from '../check/symbol-index.js';
import { referencesIn } from '../doc-upkeep/documents.js';
import { meantBy } from '../doc-upkeep/mentions.js';
import type { ToolContext } from '../framework/context.js';
import { isCode } from '../targets/file-roles.js';
import type { SymbolTarget } from '../targets/target.js';

const MAX_NAMES = 40;

/** The symbols of its source that a section's inline code names. A name that fits several links to none. */
export async function symbolsNamedIn({ reader }: ToolContext, section: SymbolTarget): Promise<string[]> {
  const { snapshot, file, startLine, endLine } = section;
  if (!(await reader.manifest(snapshot)).files.values().some(isCode)) return [];
  const names = (await referencesIn(reader, [file]))
    .flat()
    .filter(({ kind, line }) => kind === 'name' && startLine <= line && line <= endLine)
    .map(({ target }) => target);
  const index = new SymbolIndex(reader, [snapshot]);
  const ids = new Set<string>();
  for (const name of [...new Set(names)].slice(0, MAX_NAMES)) {
    const [meant, rival] = await meantBy(index, snapshot, name);
    if (meant && !rival) ids.add(meant.id);
  }
  return [...ids];
}
