import { dependenciesOf, grouped } from '@portolan/analysis';
import { compareText, type FileEntry, type IndexReader, type Snapshot } from '@portolan/core';
import { isSidelined, isTestPath } from '@portolan/tools';
import type { z } from 'zod';
import type { Entry, FOLDER_GRAPH } from './browse.schemas.js';

const MIN_NODES = 6;

/** What lies directly in a folder, subfolders first. */
export function entriesOf(files: readonly Pick<FileEntry, 'path' | 'bytes'>[], folder: string): Entry[] {
  const prefix = prefixOf(folder);
  const inside = files.filter(({ path }) => path.startsWith(prefix));
  // A site can have both a page and a folder of one name, so a folder's key keeps its slash.
  return [...Map.groupBy(inside, ({ path }) => childOf(prefix, path))]
    .map(([key, members]) => ({
      name: key.slice(prefix.length).replace(/\/$/, ''),
      path: key,
      isFolder: key.endsWith('/'),
      files: members.length,
      bytes: members.reduce((sum, { bytes }) => sum + bytes, 0),
    }))
    .sort((a, b) => Number(b.isFolder) - Number(a.isFolder) || compareText(a.name, b.name));
}

/** One level at a time, which keeps the picture readable however large the source is. */
export async function folderGraph(
  reader: IndexReader,
  snapshot: Snapshot,
  folder: string,
  all: boolean,
): Promise<z.output<typeof FOLDER_GRAPH>> {
  const inside = [...(await reader.manifest(snapshot)).files.values()].filter(({ path }) =>
    path.startsWith(prefixOf(folder)),
  );
  const own = inside.filter(({ path }) => !isSidelined(snapshot, path) && !isTestPath(path));
  const wanted = all || own.length === 0 ? inside : own;
  const links = await reader.links(snapshot, wanted);
  const code = wanted.filter(({ path }) => links.has(path));

  const entries = tellingEntries(code, folder);
  const nodeOf = (file: string) =>
    entries.find(({ path, isFolder }) => isFolder && file.startsWith(path))?.path ?? file;
  const uses = dependenciesOf(new Map([...links].map(([file, { edges }]) => [file, edges])));
  return { entries, links: grouped(uses, nodeOf).filter(({ from, to }) => from !== to) };
}

/** A picture of `src` and little else says nothing, so a folder that holds most of the code is opened in place. */
function tellingEntries(code: readonly FileEntry[], folder: string): Entry[] {
  let entries = entriesOf(code, folder);
  while (entries.length < MIN_NODES) {
    const bulk = entries.find(({ isFolder, files }) => isFolder && files > code.length / 2);
    if (!bulk) break;
    entries = [...entries.filter((entry) => entry !== bulk), ...entriesOf(code, bulk.path.slice(0, -1))];
  }
  return entries;
}

function prefixOf(folder: string): string {
  return folder === '' ? '' : `${folder}/`;
}

function childOf(prefix: string, path: string): string {
  const slash = path.indexOf('/', prefix.length);
  return slash < 0 ? path : path.slice(0, slash + 1);
}
