import type { FileEntry, IndexReader, Outline } from '@portolan/core';
import { bestBuild, moduleOf } from '../targets/builds.js';
import { isCode, isDocument, isSidelined } from '../targets/file-roles.js';
import type { FolderTarget } from '../targets/index.js';
import type { Draft } from './draft.js';
import { isPublished } from './outline-text.js';
import { docSummary } from './symbol-lines.js';

/** Up to this many modules are listed wherever they lie; with more, subfolders are only counted. */
const MAX_MODULES = 60;
const MAX_OUTLINED_FILES = 400;
const NAMES_PER_MODULE = [8, 3, 0];
const NAMES_PER_FOLDER = 8;

/** An overview of a folder: its modules with what each is for and offers, then its other contents. */
export async function folderDrafts(
  { snapshot, prefix, files }: FolderTarget,
  reader: IndexReader,
): Promise<Draft[]> {
  const relative = (file: FileEntry) => file.path.slice(prefix.length);
  const builds = Map.groupBy(
    files.filter((file) => isCode(file) && !isSidelined(snapshot, relative(file))),
    (file) => moduleOf(snapshot, file.path) ?? file,
  );
  const code = [...builds.values()].flatMap((same) => bestBuild(same, ({ path }) => path));
  const isProse = (file: FileEntry) => isDocument(file) && /\.(mdx?|rst|html?)$/i.test(file.path);
  const subject = code.length * 4 >= files.filter(isProse).length ? code : files.filter(isProse);
  const modules = subject
    .filter((file) => subject.length <= MAX_MODULES || !relative(file).includes('/'))
    .slice(0, MAX_OUTLINED_FILES);
  const outlines = await reader.outlines(modules);

  const listed = new Set(modules);
  const others = files.filter((file) => !listed.has(file)).map(relative);
  const loose = others.filter((path) => !path.includes('/'));
  const tail = [
    ...subfolderRows(others, modules.map(relative)),
    ...(loose.length > 0 ? [`files: ${loose.join(', ')}`] : []),
  ];
  return NAMES_PER_MODULE.map((names, index) => ({
    view: 'outline',
    text: [...modules.map((file, at) => moduleRow(relative(file), outlines[at], names)), ...tail].join('\n'),
    ...(index > 0 && { omission: 'shortened; read a subfolder, or a module with view "interface"' }),
  }));
}

function moduleRow(path: string, outline: Outline | undefined, maxNames: number): string {
  if (!outline || maxNames === 0) return path;
  const offered = outline.symbols.filter((symbol) => {
    const owner = outline.symbols[symbol.parent ?? -1];
    const isContainer = symbol.kind === 'module' || symbol.name === outline.doc;
    const isOutermost = !owner || owner.kind === 'module' || owner.name === outline.doc;
    return isOutermost && !isContainer && symbol.kind !== 'method' && isPublished(outline, symbol);
  });
  // The largest definitions say most about what a module is for.
  const definitions = offered.filter(({ kind }) => kind !== 'variable' && kind !== 'constant');
  const main = (definitions.length > 0 ? definitions : offered).toSorted(
    (a, b) => b.endLine - b.startLine - (a.endLine - a.startLine),
  );
  const names = [...new Set((offered[0]?.kind === 'section' ? offered : main).map((symbol) => symbol.name))];
  const summary = docSummary(outline.doc ?? (names.length === 1 ? main[0]?.doc : undefined));
  return path + (names.length > 0 ? `: ${someOf(names, maxNames)}` : '') + (summary && ` — ${summary}`);
}

/** Each subfolder, taken down to where it first branches, with its size and its own subfolders. */
function subfolderRows(paths: readonly string[], listed: readonly string[]): string[] {
  const nested = paths.filter((path) => path.includes('/')).map((path) => path.split('/').slice(0, -1));
  return [...Map.groupBy(nested, (folders) => folders[0]).values()].map((group) => {
    const [first = []] = group;
    const branch = first.findIndex((name, depth) => group.some((folders) => folders[depth] !== name));
    const shared = branch < 0 ? first : first.slice(0, branch);
    const children = [...new Set(group.flatMap((folders) => folders[shared.length] ?? []))].map(
      (name) => `${name}/`,
    );
    const other = listed.some((path) => path.startsWith(`${shared.join('/')}/`)) ? 'other ' : '';
    const size = `${group.length} ${other}${group.length === 1 ? 'file' : 'files'}`;
    return `${shared.join('/')}/ (${size})${children.length > 0 ? `: ${someOf(children, NAMES_PER_FOLDER)}` : ''}`;
  });
}

function someOf(names: readonly string[], limit: number): string {
  return names.slice(0, limit).join(', ') + (names.length > limit ? `, +${names.length - limit}` : '');
}
