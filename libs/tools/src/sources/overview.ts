import { PortolanError, type FileEntry, type Snapshot } from '@portolan/core';
import { sourceLabel } from '../framework/answer.js';
import type { ToolContext } from '../framework/context.js';
import type { Page } from '../framework/page.js';
import { countTokens } from '../framework/tokens.js';
import { isCode, isSidelined } from '../targets/file-roles.js';
import { resolveTarget } from '../targets/index.js';
import { centralModules } from './overview-modules.js';
import { aboutText, guideSections } from './overview-guides.js';
import { projectFacts } from './overview-project.js';
import type { SourcesAction } from './sources.tool.js';

const LISTED = { languages: 5, folders: 12 };

/** Part of a source, and the folder that holds all of it. */
export interface Area {
  snapshot: Snapshot;
  prefix: string;
  files: FileEntry[];
}

export const showOverview: SourcesAction = async ({ path }, context) => {
  const area = await areaOf(context, path);
  const { reader } = context;
  const [about, { entryPoints, commands }, modules, guides] = await Promise.all([
    aboutText(reader, area),
    projectFacts(reader, area),
    centralModules(reader, area),
    guideSections(reader, area),
  ]);
  const languages = languagesOf(area.files);
  const folders = foldersOf(area);
  const source = sourceLabel(area.snapshot);

  return (page) => {
    const shares = languages.map(({ language, share }) => `${language} ${Math.round(share * 100)}%`);
    page.add(
      `${source}${area.prefix && ` ${area.prefix}`}: ${area.files.length} files; ${shares.join(', ')}`,
    );
    if (about) page.add(about);
    if (folders.length > 0)
      page.add(`folders: ${folders.map((each) => `${each.path} ${each.files}`).join(', ')}`);
    const [entriesShown, commandsShown, modulesShown, guidesShown] = addLists(page, [
      ['entry points', entryPoints.map((each) => `${each.target} (${each.why})`)],
      ['commands', commands.map(({ command, runs }) => (runs ? `${command}: ${runs}` : command))],
      [
        'central modules, with the number of files that use each',
        modules.map(
          (each) =>
            `${each.path} ${each.users}${each.symbols.length > 0 ? `: ${each.symbols.join(', ')}` : ''}`,
        ),
      ],
      ['guides, to read by id', guides.map(({ id, opening }) => (opening ? `${id}: ${opening}` : id))],
    ]);
    return {
      source,
      about,
      languages,
      folders,
      entryPoints: entryPoints.slice(0, entriesShown),
      commands: commands.slice(0, commandsShown),
      modules: modules.slice(0, modulesShown),
      guides: guides.slice(0, guidesShown),
    };
  };
};

async function areaOf(context: ToolContext, path: string | undefined): Promise<Area> {
  const snapshots = await context.snapshots();
  if (!path?.trim() && snapshots.length > 1) {
    const names = snapshots.slice(0, 20).map(sourceLabel).join(', ');
    throw new PortolanError('bad_request', `overview needs source, one of: ${names}.`);
  }
  const target = await resolveTarget(path?.trim() ? path.replace(/\/*$/, '/') : './', context);
  if (target.kind !== 'folder') throw new PortolanError('bad_request', `${target.id} is not a folder.`);
  const { snapshot, files } = target;
  const root = `${snapshot.source.options.root ?? ''}/`.replace(/^\.?\/+/, '').replace(/\/+$/, '/');
  return { snapshot, files, prefix: root.startsWith(target.prefix) ? root : target.prefix };
}

/** By bytes, and of code alone where there is any. */
function languagesOf(files: readonly FileEntry[]): { language: string; files: number; share: number }[] {
  const counted = files.some(isCode) ? files.filter(isCode) : files;
  const bytesOf = (some: readonly FileEntry[]) => some.reduce((sum, file) => sum + file.bytes, 0);
  const total = bytesOf(counted) || 1;
  return [...Map.groupBy(counted, (file) => file.language)]
    .map(([language, group]) => ({ language, files: group.length, share: bytesOf(group) / total }))
    .filter(({ share }, _, all) => share >= 0.005 || all.length === 1)
    .sort((a, b) => b.share - a.share)
    .slice(0, LISTED.languages);
}

function foldersOf({ snapshot, files, prefix }: Area): { path: string; files: number }[] {
  const groups = Map.groupBy(files, ({ path }) => path.slice(0, path.indexOf('/', prefix.length) + 1));
  const isAside = (path: string) =>
    Number(isSidelined(snapshot, path) || path.startsWith('.', prefix.length));
  return [...groups]
    .filter(([path]) => path !== '')
    .map(([path, { length }]) => ({ path, files: length }))
    .sort((a, b) => isAside(a.path) - isAside(b.path) || b.files - a.files)
    .slice(0, LISTED.folders);
}

/** The lists take a line in turn, so that a small budget still shows the top of each. Returns how many each showed. */
function addLists(page: Page, lists: [title: string, rows: string[]][]): number[] {
  const counts = lists.map(() => 0);
  let { room } = page;
  for (let turn = 0; turn < Math.max(...lists.map(([, rows]) => rows.length)); turn++) {
    lists.forEach(([title, rows], at) => {
      const row = counts[at] === turn ? rows[turn] : undefined;
      const cost =
        row === undefined
          ? Infinity
          : countTokens(` ${row}\n`) + (turn === 0 ? countTokens(`${title}:\n`) : 0);
      if (cost > room) return;
      room -= cost;
      counts[at] = turn + 1;
    });
  }
  return lists.map(([title, rows], at) => {
    const kept = rows.slice(0, counts[at]).map((row) => ` ${row}`);
    if (kept.length < rows.length) page.cut('raise budget, or narrow with path');
    return kept.length > 0 && page.add(`${title}:`) ? page.addAll(kept) : 0;
  });
}
