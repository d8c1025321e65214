import { PortolanError, shortHash, type OriginEntry, type Revision, type Source } from '@portolan/core';
import type { JobOutcome, RecordStore, Run } from '@portolan/record-store';
import type { JobContext } from '@portolan/runtime';
import { FileIntake } from './file-intake.js';

/** The fetch step for uncommitted work: its base snapshot's files, with the uploaded ones in place of theirs. */
export async function fetchLayer(
  records: RecordStore,
  source: Source,
  run: Run,
  context: JobContext,
): Promise<JobOutcome> {
  const layer = await records.layers.unscopedContents(run.ref);
  const base = layer && (await records.snapshots.published(source, layer.baseSnapshotId));
  if (!base)
    throw new PortolanError('conflict', 'The commit that this work was compared with is no longer indexed.');
  const current = (await records.snapshots.ref(source, run.ref))?.snapshot;
  const recipe = shortHash(JSON.stringify([base.id, layer.files.map(({ path, hash }) => [path, hash])]));
  // An upload that is still incomplete asks for another run when it ends.
  if (current?.recipe === recipe || layer.files.some(({ hash, text }) => hash !== null && text === undefined))
    return { unchanged: true };

  const bytesByPath = new Map(
    layer.files.flatMap(({ path, hash, text }) =>
      hash === null ? [] : [[path, Buffer.from(text ?? '')] as const],
    ),
  );
  // The version is taken here, not from the client, because other users' runs will trust it.
  const entries = [...bytesByPath].map(([path, bytes]): OriginEntry => ({
    path,
    bytes: bytes.length,
    version: `upload ${shortHash(bytes.toString())}`,
  }));
  const uploads: Pick<Revision, 'read'> = {
    read: (unread) =>
      ReadableStream.from(unread.map((entry) => ({ entry, bytes: bytesByPath.get(entry.path) }))),
  };
  const removed = layer.files.filter(({ hash }) => hash === null).map(({ path }) => path);
  const intake = new FileIntake(records, source, run, context);
  const fileIds = await intake.takeChanges(uploads, { entries, removed }, base.fileIds, current);
  return { draft: { commit: base.commit, recipe, fileIds, warnings: base.warnings } };
}
