import { compareText, type OriginEntry, type SourceOptions } from '@portolan/core';
import { decodeName, folderOf } from '../file-names.js';
import { globFilter } from '../glob-filter.js';
import { IgnoreRules, PORTOLAN_IGNORE } from '../ignore-rules.js';
import { missingRoot, normalizeRoot } from '../root.js';
import { readObjects } from './objects.js';
import { readGit } from './run-git.js';

export const MISSING_OBJECT = 'unreadable: the repository lacks its content';

export const SKIPPED_MODES: Partial<Record<string, string>> = { '120000': 'symlink', '160000': 'submodule' };

/** A commit's files under the root. `.gitignore` plays no part: what is tracked is listed. */
export async function listTree(
  gitDir: string,
  commit: string,
  options: SourceOptions,
  signal: AbortSignal,
): Promise<OriginEntry[]> {
  const root = normalizeRoot(options.root);
  const prefix = root && `${root}/`;
  const tree = await treeEntries(gitDir, commit, [], signal);
  const entries = tree.filter(({ path }) => path.startsWith(prefix));
  if (root && entries.length === 0) throw missingRoot(root, `commit ${commit.slice(0, 12)}`);
  return withSkipReasons(gitDir, entries, tree, options, signal);
}

/** All of a commit's files, or those at the given paths. */
export async function treeEntries(
  gitDir: string,
  commit: string,
  paths: string[],
  signal: AbortSignal,
): Promise<OriginEntry[]> {
  const args = ['--literal-pathspecs', 'ls-tree', '-r', '-l', '-z', '--full-tree', commit, '--', ...paths];
  return parseTree(await readGit(gitDir, args, '', signal));
}

/** Marks the entries that the source's globs, or the ignore files among `tree`, leave out. */
export async function withSkipReasons(
  gitDir: string,
  entries: OriginEntry[],
  tree: OriginEntry[],
  options: SourceOptions,
  signal: AbortSignal,
): Promise<OriginEntry[]> {
  const rules = await readIgnoreRules(gitDir, tree, signal);
  const globReason = globFilter(options);
  return entries.map((entry) => {
    const skipReason =
      entry.skipReason ??
      globReason(entry.path) ??
      (rules?.ignores(entry.path) ? `ignored by ${PORTOLAN_IGNORE}` : undefined);
    return skipReason ? { ...entry, skipReason } : entry;
  });
}

function parseTree(output: Buffer): OriginEntry[] {
  const entries = new Map<string, OriginEntry>();
  for (let start = 0; start < output.length;) {
    const tab = output.indexOf('\t', start);
    const end = output.indexOf(0, tab);
    const [mode = '', , version = '', size] = output.toString('latin1', start, tab).split(/ +/);
    const path = decodeName(output.subarray(tab + 1, end));
    const skipReason = SKIPPED_MODES[mode] ?? (size === 'BAD' ? MISSING_OBJECT : undefined);
    entries.set(path, { path, version, bytes: Number(size) || 0, ...(skipReason && { skipReason }) });
    start = end + 1;
  }
  return [...entries.values()];
}

async function readIgnoreRules(
  gitDir: string,
  tree: OriginEntry[],
  signal: AbortSignal,
): Promise<IgnoreRules | undefined> {
  const files = tree
    .filter(({ path, skipReason }) => !skipReason && path === folderOf(path) + PORTOLAN_IGNORE)
    .sort((a, b) => compareText(folderOf(a.path), folderOf(b.path)));
  if (files.length === 0) return undefined;
  const contents = await Array.fromAsync(
    readObjects(
      gitDir,
      files.map(({ version }) => version),
      signal,
    ),
  );
  return files.reduce(
    (rules, { path }, index) => rules.with(folderOf(path), contents[index] ?? new Uint8Array()),
    new IgnoreRules(),
  );
}
