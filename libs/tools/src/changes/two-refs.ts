import { isLayerRef, PortolanError, required, splitSourceRef, type Snapshot } from '@portolan/core';
import type { ToolContext } from '../framework/context.js';
import { mergeBase } from '../history/index.js';

/** The snapshots that `base` and `head` name, indexed now if they were not yet. */
export async function twoRefs(
  context: ToolContext,
  typedBase: string,
  typedHead: string | undefined,
): Promise<{ base: Snapshot; head: Snapshot }> {
  const { base, head, fromFork } = endsOf(typedBase, typedHead);
  const source = await namedSource(context);
  const { name, ref: sourceRef } = splitSourceRef(source);
  const indexed = (named: string) => context.sources.snapshot(named, { index: true });
  const checkedOut = async (): Promise<Snapshot> => {
    const snapshot = await indexed(source);
    return isLayerRef(snapshot.ref) ? indexed(`${name}@HEAD`) : snapshot;
  };
  const snapshotOf = async (ref: string): Promise<Snapshot> => {
    const [, stem = ref, steps = ''] = /^([^~^]+)((?:[~^]\d*)+)$/.exec(ref) ?? [];
    // As in a checkout of `source`. Only beside another ref can a bare HEAD usefully mean the default branch.
    const isOwn = stem === 'HEAD' && (steps !== '' || sourceRef === undefined);
    const snapshot = await (isOwn ? checkedOut() : indexed(`${name}@${stem}`));
    if (steps === '') return snapshot;
    if (snapshot.source.kind !== 'git')
      throw new PortolanError(
        'bad_request',
        `${name} is no git repository, so ${JSON.stringify(ref)} names nothing.`,
      );
    // Counted from the indexed commit, the ref never moves and can be kept.
    return indexed(`${name}@${snapshot.commit}${steps}`);
  };
  const newer = await (head === undefined ? indexed(source) : snapshotOf(head));
  const older = await snapshotOf(base);
  if (!fromFork) return { base: older, head: newer };
  if (older.source.kind !== 'git')
    throw new PortolanError(
      'bad_request',
      `${name} is no git repository, so it has no merge base. Use two dots.`,
    );
  const fork = await mergeBase(context.history, older, newer);
  return { base: fork === older.commit ? older : await indexed(`${name}@${fork}`), head: newer };
}

/** `base` may hold both ends, as `git diff` takes them. */
function endsOf(
  base: string,
  head: string | undefined,
): { base: string; head: string | undefined; fromFork: boolean } {
  const [, from, dots, to] = /^(.+?)(\.{2,3})(.+)?$/.exec(base) ?? [];
  if (from === undefined) return { base, head, fromFork: false };
  if (to !== undefined && head !== undefined)
    throw new PortolanError('bad_request', `${JSON.stringify(base)} names both ends, so leave head out.`);
  return { base: from, head: to ?? head, fromFork: dots === '...' };
}

/** `source` as given, or the name of the only one. */
export async function namedSource(context: ToolContext): Promise<string> {
  if (context.source !== undefined) return context.source;
  const names = (await context.sources.list()).map(({ name }) => name);
  // With no source at all, this says how to add one.
  if (names.length === 0) await context.snapshots();
  if (names.length > 1)
    throw new PortolanError(
      'bad_request',
      `This needs source, as there are several: ${names.slice(0, 10).join(', ')}.`,
    );
  return required(names[0], 'source');
}
