import { calledSymbol, isExternalKey, keyLabel, splitSymbolId } from '@portolan/core';
import type { ToolContext } from '../../framework/context.js';
import { DEFAULT_DEPTHS } from '../../relations/find-relations.js';
import { Edges, findRelations, subjectOf, type Relation, type RelationKind } from '../../relations/index.js';
import { isSidelined } from '../../targets/file-roles.js';
import { pieceOf, type CodePiece } from '../piece.js';
import type { CodeTarget } from './named.js';

const LABELS: Record<RelationKind, string> = {
  callers: 'callers of',
  callees: 'called by',
  references: 'uses of',
  implementations: 'implementations of',
  imports: 'imported by',
  importers: 'importers of',
  tests: 'tests of',
  impact: 'affected by',
  path: 'path from',
};
/** For these, the line on which the relation is written lies in the subject or says nothing. */
const SHOWN_BY_SIGNATURE = new Set<RelationKind>(['callees', 'imports', 'implementations', 'path']);

export interface Related {
  label: string;
  pieces: CodePiece[];
  /** In the sources, whether or not within the limit. */
  total: number;
  external: string[];
  unresolved: number;
  stopped: boolean;
}

/** A target's neighbours of one kind: the nearest and surest first, and code before tests. */
export async function relatedTo(
  context: ToolContext,
  target: CodeTarget,
  ask: { kind: RelationKind; to?: CodeTarget | undefined; weight: CodePiece['weight']; limit: number },
): Promise<Related> {
  const { kind, to, weight, limit } = ask;
  const subject = await subjectOf(context.reader, target);
  const edges = new Edges(context);
  const query = {
    kind,
    subject,
    to: to && (await subjectOf(context.reader, to)),
    depth: DEFAULT_DEPTHS[kind],
  };
  const { items, unresolved } = await findRelations(edges, context, query);
  const remoteness = ({ snapshot, depth, path, confidence }: Relation) =>
    kind === 'path' ? 0 : depth + (isSidelined(snapshot, path) ? 10 : 0) + (confidence === 'guess' ? 20 : 0);
  const own = items.filter(({ id }) => !isExternalKey(id)).sort((a, b) => remoteness(a) - remoteness(b));
  const label = `${LABELS[kind]} ${subject.symbol?.qualifiedName ?? subject.path}`;
  const pieces = await Promise.all(
    own.slice(0, limit).map((relation) => relationPiece(context, relation, kind, { label, weight })),
  );
  return {
    label,
    pieces: pieces.flat(),
    total: own.length,
    external: items.filter(({ id }) => isExternalKey(id)).map(({ id }) => keyLabel(id)),
    unresolved: unresolved.length,
    stopped: edges.stopped,
  };
}

async function relationPiece(
  { reader }: ToolContext,
  { snapshot, id, path, lines, confidence, note }: Relation,
  kind: RelationKind,
  role: Pick<CodePiece, 'label' | 'weight'>,
): Promise<CodePiece[]> {
  const { files } = await reader.manifest(snapshot);
  const place = splitSymbolId(id, files);
  const file = files.get(place?.path ?? '');
  const [outline] = file ? await reader.outlines([file]) : [];
  if (!file || !outline) return [];
  const focus = path === file.path && !SHOWN_BY_SIGNATURE.has(kind) ? lines[0] : undefined;
  const shown = calledSymbol(outline.symbols, place?.qualifiedName) ?? {
    startLine: focus ?? 1,
    endLine: focus ?? 1,
  };
  const piece = pieceOf({ snapshot, file, outline }, shown, { ...role, focus });
  if (confidence !== 'exact') piece.remarks.push(confidence === 'guess' ? (note ?? 'guess') : confidence);
  return [piece];
}
