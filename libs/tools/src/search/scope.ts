import { compareText, mergeRanges, PortolanError, SYMBOL_KINDS, toRanges } from '@portolan/core';
import type { FileEntry, IdRanges, LineRange, Snapshot, SymbolKind } from '@portolan/core';
import { pathMatcher } from '@portolan/files';
import { sidelines } from '@portolan/ranking';
import { labelledDocuments, listingsIn, type LabelFilters } from '../documents/document-filter.js';
import type { ToolContext } from '../framework/context.js';
import { rolePath } from '../targets/file-roles.js';

export interface SearchFilters extends LabelFilters {
  path?: string | undefined;
  language?: string | undefined;
  kind?: string | undefined;
  /** The language of code blocks in documents. */
  code?: string | undefined;
}

export interface ScopedFile {
  snapshot: Snapshot;
  file: FileEntry;
}

/** What one search may see: its snapshots, narrowed by its filters. */
export interface Scope {
  snapshots: readonly Snapshot[];
  /** Those of `snapshots` that are only there as dependencies, and so come after the others. */
  dependencies: ReadonlySet<Snapshot>;
  sourceIds: number[];
  fileIds: IdRanges;
  kind: SymbolKind | undefined;
  /** Set when a filter applies. */
  filtered: ScopedFile[] | undefined;
  /** By file id: the code blocks that a hit must touch, if only those are searched. */
  listings?: ReadonlyMap<number, LineRange[]> | undefined;
}

const LANGUAGE_NAMES: Record<string, string[]> = {
  typescript: ['tsx'],
  ts: ['typescript', 'tsx'],
  js: ['javascript'],
  'c++': ['cpp'],
  'c#': ['csharp'],
  golang: ['go'],
};

export async function openScope(
  context: ToolContext,
  own: readonly Snapshot[],
  filters: SearchFilters,
  locked: readonly Snapshot[] = [],
): Promise<Scope> {
  const [snapshots, dependencies] = [[...own, ...locked], new Set(locked)];
  const kind = filters.kind ? symbolKind(filters.kind) : undefined;
  const isLabelled = Boolean(filters.category?.trim()) || (filters.tags ?? []).length > 0;
  const sourceIds = snapshots.map((snapshot) => snapshot.source.id);
  if (!filters.path && !filters.language && !kind && !isLabelled && !filters.code) {
    const fileIds = mergeRanges(snapshots.map((snapshot) => snapshot.fileIds));
    return { snapshots, dependencies, sourceIds, fileIds, kind, filtered: undefined };
  }

  let files = await allFiles(context, snapshots);
  if (filters.language) files = inLanguage(context, files, filters.language);
  if (filters.path && files.length > 0) {
    const matches = pathMatcher(filters.path);
    files = files.filter(({ file }) => matches(file.path));
    if (files.length === 0) context.warn(`No file matches the path filter ${JSON.stringify(filters.path)}.`);
  }
  if (isLabelled) files = await labelledDocuments(context, files, filters);
  const listings = filters.code ? await listingsIn(context, files, filters.code) : undefined;
  if (listings) files = files.filter(({ file }) => listings.has(file.id));
  if (kind) {
    const outlines = await context.reader.outlines(files.map(({ file }) => file));
    files = files.filter((_, at) => outlines[at]?.symbols.some((symbol) => symbol.kind === kind));
  }
  return {
    snapshots,
    dependencies,
    sourceIds,
    fileIds: toRanges(files.map(({ file }) => file.id)),
    kind,
    filtered: files,
    listings,
  };
}

/** Source code first, then by source and path: the order of modes that have no scores. */
export async function filesInOrder(context: ToolContext, scope: Scope): Promise<ScopedFile[]> {
  const sideline = sidelines();
  const files = scope.filtered ?? (await allFiles(context, scope.snapshots));
  const groups = Map.groupBy(
    files,
    ({ snapshot, file }) =>
      sideline(rolePath(snapshot, file.path)) + (scope.dependencies.has(snapshot) ? 2 : 0),
  );
  return [...groups].sort((a, b) => a[0] - b[0]).flatMap(([, group]) => group);
}

export function touchesListing({ listings }: Scope, file: FileEntry, lines: LineRange): boolean {
  const touches = (block: LineRange) => block.startLine <= lines.endLine && lines.startLine <= block.endLine;
  return !listings || (listings.get(file.id) ?? []).some(touches);
}

export function locate(scope: Scope, file: FileEntry): ScopedFile | undefined {
  const snapshot = scope.snapshots.find((each) => each.source.id === file.sourceId);
  return snapshot && { snapshot, file };
}

/** Breaks ties without ids, which differ between installations. */
export function compareFiles(a: ScopedFile, b: ScopedFile): number {
  return compareText(a.snapshot.source.name, b.snapshot.source.name) || compareText(a.file.path, b.file.path);
}

async function allFiles(context: ToolContext, snapshots: readonly Snapshot[]): Promise<ScopedFile[]> {
  const files: ScopedFile[] = [];
  for (const snapshot of snapshots.toSorted((a, b) => compareText(a.source.name, b.source.name)))
    for (const file of (await context.reader.manifest(snapshot)).files.values())
      files.push({ snapshot, file });
  return files;
}

function inLanguage(context: ToolContext, files: ScopedFile[], written: string): ScopedFile[] {
  const name = written.trim().toLowerCase().replace(/^\./, '');
  const names = [name, ...(Object.hasOwn(LANGUAGE_NAMES, name) ? (LANGUAGE_NAMES[name] ?? []) : [])];
  const kept = files.filter(
    ({ file }) => names.includes(file.language) || file.path.toLowerCase().endsWith(`.${name}`),
  );
  if (kept.length === 0) {
    const present = [...new Set(files.map(({ file }) => file.language))].sort().join(', ');
    context.warn(`No file is in the language ${JSON.stringify(written)}. There are: ${present}.`);
  }
  return kept;
}

function symbolKind(written: string): SymbolKind {
  const kind = SYMBOL_KINDS.find((each) => each === written.trim().toLowerCase());
  if (kind) return kind;
  throw new PortolanError(
    'bad_request',
    `Unknown kind ${JSON.stringify(written)}. Use one of: ${SYMBOL_KINDS.join(', ')}.`,
  );
}
