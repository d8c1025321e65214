import { NamedTypes, type LinkedFile } from '@portolan/analysis';
import { splitSymbolId, type FileEntry, type IndexReader, type Snapshot } from '@portolan/core';
import { loadFiles } from './load-files.js';

/** An alias, and the aliases that it names. */
const HOPS = 2;

/** The types of these files, and of the files that hold what their declarations name. */
export async function typesAround(
  reader: IndexReader,
  snapshot: Snapshot,
  files: readonly FileEntry[],
  loaded: ReadonlyMap<string, LinkedFile>,
): Promise<NamedTypes> {
  const manifest = await reader.manifest(snapshot);
  const known = new Map<string, LinkedFile>();
  let wanted = files;
  for (let hop = 0; hop <= HOPS && wanted.length > 0; hop++) {
    const added = [
      ...wanted.flatMap(({ path }) => loaded.get(path) ?? []),
      ...(await loadFiles(
        reader,
        snapshot,
        wanted.filter(({ path }) => !loaded.has(path)),
      )),
    ];
    for (const file of added) known.set(file.path, file);
    const paths = added.flatMap(({ outline, edges }) => {
      const isNamed = new Set(outline.symbols.flatMap(({ signature }) => signature.split(/[^\w$]+/)));
      return edges
        .filter(({ kind, to }) => kind !== 'call' && isNamed.has(to.slice(to.lastIndexOf('#') + 1)))
        .flatMap(({ to }) => splitSymbolId(to, manifest.files)?.path ?? []);
    });
    wanted = [...new Set(paths)].flatMap((path) => (known.has(path) ? [] : (manifest.files.get(path) ?? [])));
  }
  return new NamedTypes(known.values());
}
