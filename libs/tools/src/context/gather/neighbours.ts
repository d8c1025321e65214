import type { ToolContext } from '../../framework/context.js';
import { findHistory, subjectFrom } from '../../history/index.js';
import { isCallable } from '../../read/symbol-lines.js';
import type { RelationKind } from '../../relations/index.js';
import { isSidelined } from '../../targets/file-roles.js';
import type { CodePiece, Piece } from '../piece.js';
import type { Emphasis } from '../tasks.js';
import { commitPieces } from './by-history.js';
import { relatedTo } from './related.js';
import { targetOf } from './subjects.js';

/** What a task wants to see around the pack's main symbol. */
export async function neighboursOf(
  context: ToolContext,
  main: CodePiece,
  emphasis: Emphasis,
): Promise<Piece[]> {
  const target = targetOf(main);
  const isFunction = main.symbol !== undefined && isCallable(main.symbol);
  const wanted = Object.entries(emphasis.neighbours) as [RelationKind, number][];
  const lists = wanted.map(async ([asked, limit]): Promise<Piece[]> => {
    // All that a class calls says little about it.
    if (asked === 'callees' && !isFunction) return [];
    const kind = asked === 'callers' && !isFunction ? 'references' : asked;
    const { pieces } = await relatedTo(context, target, { kind, weight: 'aside', limit });
    const isExample = asked === emphasis.example;
    return pieces
      .filter(
        ({ snapshot, file }) =>
          kind === 'tests' || kind === 'references' || isExample || !isSidelined(snapshot, file.path),
      )
      .map((piece, at) => (isExample && at === 0 && piece.symbol ? { ...piece, weight: 'core' } : piece));
  });
  const commits = async (): Promise<Piece[]> => {
    if (!emphasis.commits || target.snapshot.source.kind !== 'git') return [];
    const { entries } = await findHistory(context, { subject: subjectFrom(target) });
    const role = { label: `latest commits to ${target.id}`, weight: 'aside' as const };
    return commitPieces(context, entries.slice(0, emphasis.commits), role, target);
  };
  return (await Promise.all([...lists, commits()])).flat();
}
