import { PortolanError, type Snapshot } from '@portolan/core';
import type { ToolContext } from '../framework/context.js';
import { settledLog } from './ancestry.js';
import { commitEntries } from './commit-entries.js';
import type { HistoryEntry } from './entry.js';
import { matchMessages } from './match-messages.js';
import { unknownSince, type Since } from './since.js';
import { snapshotEntries } from './snapshot-entries.js';
import type { HistorySubject } from './subject.js';

export interface HistoryQuery {
  subject?: HistorySubject | undefined;
  query?: string | undefined;
  /** A commit that it names is itself left out. */
  since?: Since | undefined;
}

/** Newest first or, with a query, best first. */
export async function findHistory(
  context: ToolContext,
  { subject, query, since }: HistoryQuery,
): Promise<{ entries: HistoryEntry[]; isPartial: boolean }> {
  const snapshots = subject ? [subject.snapshot] : await context.snapshots();
  if (typeof since === 'object' && (snapshots.length > 1 || snapshots[0]?.source.kind !== 'git'))
    throw unknownSince(since.ref);
  const lists = await Promise.all(
    snapshots.map(async (snapshot) => {
      const isLater = await laterThan(context, snapshot, since);
      const list = snapshot.source.kind === 'git' ? commitEntries : snapshotEntries;
      return isLater && (await list(context, snapshot, subject)).filter(isLater);
    }),
  );
  if (lists.every((list) => !list))
    throw new PortolanError(
      'not_found',
      `since: no commit ${typeof since === 'string' ? since : ''} is in this history.`,
    );
  const entries = lists.flatMap((list) => list ?? []);
  if (lists.length > 1) entries.sort((a, b) => b.date - a.date);
  if (!query?.trim()) return { entries, isPartial: false };
  const { matches, isPartial } = matchMessages(entries, query);
  return { entries: matches, isPartial };
}

/** Undefined when `since` names a commit that this snapshot does not descend from. */
async function laterThan(
  { history, sources }: ToolContext,
  snapshot: Snapshot,
  since: HistoryQuery['since'],
): Promise<((entry: HistoryEntry) => boolean) | undefined> {
  if (typeof since === 'object') {
    const base = await sources
      .snapshot(`${snapshot.source.name}@${since.ref}`, { index: true })
      .catch((error: unknown) => {
        throw error instanceof PortolanError && /not found|not a valid/.test(error.message)
          ? unknownSince(since.ref)
          : error;
      });
    const contained = new Set((await settledLog(history, base)).commits.map(({ id }) => id));
    return ({ commit }) => !contained.has(commit);
  }
  if (typeof since !== 'string') return ({ date }) => date >= (since ?? -Infinity);
  if (snapshot.source.kind !== 'git') {
    const base = (await history.past(snapshot)).find(({ commit }) => commit.startsWith(since));
    return base && (({ date }) => date > base.publishedAt);
  }
  const earlier = new Set<string>();
  for (const { id, parents } of (await history.log(snapshot)).commits)
    if (id.startsWith(since) || earlier.has(id)) for (const each of [id, ...parents]) earlier.add(each);
  return earlier.size === 0 ? undefined : ({ commit }) => !earlier.has(commit);
}
