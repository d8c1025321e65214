import { PortolanError, type CommitLog, type HistoryReader, type Snapshot } from '@portolan/core';
import { shortCommit } from '../framework/answer.js';

/** The newest commit that both snapshots descend from. */
export async function mergeBase(history: HistoryReader, one: Snapshot, other: Snapshot): Promise<string> {
  const [first, second] = await Promise.all([settledLog(history, one), settledLog(history, other)]);
  const reachable = new Set(first.commits.map(({ id }) => id));
  // Each commit comes before its parents, so no other shared commit descends from the first.
  const shared = second.commits.find(({ id }) => reachable.has(id));
  if (shared) return shared.id;
  const pair = `${shortCommit(one.commit)} and ${shortCommit(other.commit)}`;
  throw new PortolanError(
    'not_found',
    (first.gap ?? second.gap)
      ? `The stored history of ${pair} is incomplete, and has no common commit. Pass the one from git merge-base as base.`
      : `${pair} have no commit in common.`,
  );
}

/** A log that is still growing would give an ancestor that is too old, or none. */
export async function settledLog(history: HistoryReader, snapshot: Snapshot): Promise<CommitLog> {
  const log = await history.log(snapshot);
  if (log.gap?.cause === 'reading')
    throw new PortolanError(
      'indexing',
      `The history of ${snapshot.source.name} is still being read. Try again shortly.`,
    );
  return log;
}
