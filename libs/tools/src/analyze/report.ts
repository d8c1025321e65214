import { dependenciesOf, type Dependency } from '@portolan/analysis';
import type { FileEntry, Snapshot } from '@portolan/core';
import type { ToolContext } from '../framework/context.js';
import type { Page } from '../framework/page.js';
import { isCode, isSidelined, isTestPath } from '../targets/file-roles.js';

export interface ReportRequest {
  snapshot: Snapshot;
  /** Whether a file is in the folder that was asked about. */
  isWanted: (path: string) => boolean;
  /** Whether it is, and is also the product's own code: no test, example, vendored or generated file. */
  isJudged: (path: string) => boolean;
  depth: number | undefined;
  format: 'text' | 'openapi';
}

/** Does the work, and returns what writes its text and gives its JSON. */
export type Report = (request: ReportRequest, context: ToolContext) => Promise<(page: Page) => object>;

/** Asking for a folder of tests or examples by name makes them count. */
export function scopeFor(snapshot: Snapshot, folder: string): Pick<ReportRequest, 'isWanted' | 'isJudged'> {
  const isAside = (path: string) => isSidelined(snapshot, path) || isTestPath(path);
  const isWanted = (path: string) => folder === '' || path === folder || path.startsWith(`${folder}/`);
  const takesAll = isAside(folder) || isAside(`${folder}/`);
  return { isWanted, isJudged: (path) => isWanted(path) && (takesAll || !isAside(path)) };
}

export async function judgedCode(
  { snapshot, isJudged }: ReportRequest,
  { reader }: ToolContext,
): Promise<FileEntry[]> {
  return [...(await reader.manifest(snapshot)).files.values()].filter(
    (file) => isCode(file) && isJudged(file.path),
  );
}

export async function fileGraph(
  request: ReportRequest,
  context: ToolContext,
): Promise<{ paths: string[]; dependencies: Dependency[] }> {
  const files = await judgedCode(request, context);
  const links = await context.reader.links(request.snapshot, files);
  if (links.size < files.length)
    context.warn(`${files.length - links.size} files are left out, as their language has no call graph.`);
  return {
    paths: [...links.keys()],
    dependencies: dependenciesOf(new Map([...links].map(([path, { edges }]) => [path, edges]))),
  };
}

export function firstFew(items: readonly string[], count: number): string {
  return items.slice(0, count).join(', ') + (items.length > count ? ` and ${items.length - count} more` : '');
}
