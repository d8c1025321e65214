import { isDocumentation, type Labels } from '@portolan/analysis';
import { holdsPackage, required } from '@portolan/core';
import { withSummary } from '../ask/summary.js';
import { labellerOf, withStatedPurpose } from '../documents/labels.js';
import { symbolsNamedIn } from '../documents/named-symbols.js';
import type { ToolContext } from '../framework/context.js';
import { resolveTarget, TargetError, targetLabel, type ResolvedTarget } from '../targets/index.js';
import { mergedWithDeclarations } from './declarations.js';
import type { Draft, View } from './draft.js';
import { fileDrafts } from './file-drafts.js';
import { folderDrafts } from './folder-drafts.js';
import { aroundPoint } from './full-text.js';
import { withPackageOverview } from './package-overview.js';
import { reExportsOf } from './re-exports.js';
import { usesOf, type Use } from './uses.js';

/** All that could be shown for one target, before the budget is shared out. */
export interface Passage {
  target: string;
  resolved: ResolvedTarget;
  /** What makes an id a target again when several sources are in play. */
  sourcePrefix: string;
  /** Set for a page of a site. */
  url: string | undefined;
  drafts: Draft[];
  /** Characters of the last draft that an earlier answer has shown. */
  offset: number;
  uses: Use[];
  /** For a section: the ids of the symbols that it names. */
  names: string[];
  /** For a whole document. */
  labels: Labels | undefined;
}

export interface Failure {
  target: string;
  error: TargetError;
}

export interface ReadOptions {
  view?: View | undefined;
  depth?: number | undefined;
}

export async function passageOf(
  target: string,
  options: ReadOptions,
  context: ToolContext,
): Promise<Passage | Failure> {
  try {
    const { found, offset } = await resolveWithOffset(target, context);
    const resolved = found.kind === 'lines' && found.isPoint ? aroundPoint(found) : found;
    const drafts = await draftsOf(resolved, options.view ?? (offset > 0 ? 'full' : undefined), context);
    const { length } = required(drafts.at(-1), 'draft').text;
    if (offset > 0 && offset >= length)
      throw new TargetError(
        'invalid',
        `This view of ${resolved.id} ends at @${length}; read it without an offset.`,
      );
    return {
      target,
      resolved,
      sourcePrefix: targetLabel(await context.snapshots(), resolved.snapshot, ''),
      url:
        resolved.kind === 'folder'
          ? undefined
          : (await context.reader.manifest(resolved.snapshot)).urls?.get(resolved.file.path),
      drafts: offset > 0 ? drafts.slice(-1) : drafts,
      offset,
      uses: options.depth && resolved.kind !== 'folder' ? await usesOf(resolved, options.depth, context) : [],
      names:
        resolved.kind === 'symbol' && resolved.symbol.kind === 'section'
          ? await symbolsNamedIn(context, resolved)
          : [],
      labels: await labelsOf(resolved, context),
    };
  } catch (error) {
    if (error instanceof TargetError) return { target, error };
    throw error;
  }
}

async function labelsOf(target: ResolvedTarget, context: ToolContext): Promise<Labels | undefined> {
  if (target.kind !== 'file' || !isDocumentation(target.outline)) return undefined;
  // A fault in the rules is for the audit and for searches to report.
  const label = await labellerOf({ ...context, warn: () => undefined }, target.snapshot);
  return withStatedPurpose(context, target.file, label(target.file.path, target.outline));
}

/** `target@1200` goes on from that character, for text that has no lines of its own to name. */
async function resolveWithOffset(target: string, context: ToolContext) {
  const [, head, offset] = /^(.+)@(\d{1,9})$/s.exec(target) ?? [];
  try {
    return { found: await resolveTarget(target, context), offset: 0 };
  } catch (error) {
    if (head === undefined || !(error instanceof TargetError)) throw error;
    return { found: await resolveTarget(head, context), offset: Number(offset) };
  }
}

async function draftsOf(
  target: ResolvedTarget,
  view: View | undefined,
  context: ToolContext,
): Promise<Draft[]> {
  const { reader } = context;
  if (target.kind === 'folder') {
    const drafts = await folderDrafts(target, reader);
    const isPackage = target.prefix === '' && holdsPackage(target.snapshot.source);
    return isPackage ? withPackageOverview(drafts, target.snapshot, reader) : drafts;
  }
  const [text = ''] = await reader.texts([target.file]);
  const reExports = target.kind === 'file' && view === 'interface' ? await reExportsOf(target, reader) : '';
  const merged = await mergedWithDeclarations(target, reader);
  const drafts = fileDrafts({ target: merged.target, fileLines: text.split('\n'), reExports }, view).map(
    (draft) =>
      merged.supplement && draft.view === 'full'
        ? { ...draft, text: `${merged.supplement}\n\n${draft.text}`, verbatim: false }
        : draft,
  );
  return target.kind === 'file' ? withSummary(context, target, drafts) : drafts;
}
