import type { OriginEntry, RevisionChanges, SourceOptions } from '@portolan/core';
import { decodeName, folderOf } from '../file-names.js';
import { PORTOLAN_IGNORE } from '../ignore-rules.js';
import { normalizeRoot } from '../root.js';
import { describeObjects } from './objects.js';
import { readGit } from './run-git.js';
import { SKIPPED_MODES, treeEntries, withSkipReasons } from './tree.js';

const ABSENT_MODE = '000000';
/** Cannot be asked for on one line, or may stand for two files: one named in Latin-1 and one in UTF-8. */
const AWKWARD_PATH = /[\r\n]|^[^\u0080-\u{10ffff}]*[\u0080-\u00ff][^\u0100-\u{10ffff}]*$/u;

/** What `listTree` would give differently for two commits. Undefined where only a whole listing can tell. */
export async function treeChanges(
  gitDir: string,
  { from, to }: { from: string; to: string },
  options: SourceOptions,
  signal: AbortSignal,
): Promise<RevisionChanges | undefined> {
  const args = ['diff-tree', '-r', '-z', '--raw', '--no-renames', '--no-abbrev', '--ignore-submodules=none'];
  const all = parseDiff(await readGit(gitDir, [...args, from, to, '--'], '', signal));
  if (all.some(({ path }) => AWKWARD_PATH.test(path) || path === folderOf(path) + PORTOLAN_IGNORE))
    return undefined;
  const root = normalizeRoot(options.root);
  const changed = all.filter(({ path }) => path.startsWith(root && `${root}/`));
  const present = changed.filter(({ mode }) => mode !== ABSENT_MODE);

  const ignorePaths = [...new Set(present.flatMap(({ path }) => ignorePathsAbove(path)))];
  const names = [...present.map(({ version }) => version), ...ignorePaths.map((path) => `${to}:${path}`)];
  const objects = await describeObjects(gitDir, names, signal);
  // A look-up by name cannot tell an ignore file from a symlink of that name.
  const found = ignorePaths.filter((_, at) => objects[present.length + at]);
  const ignoreFiles = found.length === 0 ? [] : await treeEntries(gitDir, to, found, signal);

  const entries: OriginEntry[] = [];
  for (const [at, { path, mode, version }] of present.entries()) {
    const [skipReason, object] = [SKIPPED_MODES[mode], objects[at]];
    if (!skipReason && !object) return undefined;
    const bytes = object?.type === 'blob' ? object.bytes : 0;
    entries.push({ path, version, bytes, ...(skipReason && { skipReason }) });
  }
  return {
    entries: await withSkipReasons(gitDir, entries, ignoreFiles, options, signal),
    removed: changed.filter(({ mode }) => mode === ABSENT_MODE).map(({ path }) => path),
  };
}

function parseDiff(output: Buffer): { path: string; mode: string; version: string }[] {
  const changes = [];
  for (let start = 0; start < output.length;) {
    const nameStart = output.indexOf(0, start) + 1;
    const end = output.indexOf(0, nameStart);
    const [, mode = '', , version = ''] = output.toString('latin1', start, nameStart).split(' ');
    changes.push({ path: decodeName(output.subarray(nameStart, end)), mode, version });
    start = end + 1;
  }
  return changes;
}

function ignorePathsAbove(path: string): string[] {
  const parts = path.split('/');
  return parts.map((_, depth) => [...parts.slice(0, depth), PORTOLAN_IGNORE].join('/'));
}
