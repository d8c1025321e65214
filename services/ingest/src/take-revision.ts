import type { IdRanges, Revision, Snapshot, Source } from '@portolan/core';
import { encodingWarnings, isEncodingWarning } from '@portolan/files';
import type { RecordStore, Run } from '@portolan/record-store';
import type { JobContext } from '@portolan/runtime';
import { FileIntake } from './file-intake.js';
import { recipeOf } from './recipe.js';

interface Fetched {
  source: Source;
  run: Run;
  revision: Revision;
  /** What the run's ref answers from now. */
  current: Snapshot | undefined;
}

/** Stores a revision's files: as changes to a published snapshot where that is sound, else from a whole listing. */
export async function takeRevision(
  records: RecordStore,
  { source, run, revision, current }: Fetched,
  context: JobContext,
): Promise<{ fileIds: IdRanges; warnings: string[] }> {
  const base = revision.changesSince && (await baseOf(records, source, run.ref));
  const changes = base && (await revision.changesSince?.(base.commit));
  let intake = new FileIntake(records, source, run, context);
  let fileIds = changes ? await intake.takeChanges(revision, changes, base.fileIds, current) : [];
  // When nothing is left, the listing says whether the source's root is gone.
  if (fileIds.length === 0) {
    intake = new FileIntake(records, source, run, context);
    fileIds = await intake.take(revision, current);
  }
  return { fileIds, warnings: [...revision.warnings, ...encodingWarnings(intake.guesses)] };
}

/** A snapshot whose files need no more work, wherever the new commit has not changed them. */
async function baseOf(records: RecordStore, source: Source, ref: string): Promise<Snapshot | undefined> {
  const [recipe, model] = [recipeOf(source), (await records.meta.get('embedding'))?.id];
  const base = await records.snapshots.baseFor(
    source,
    ref,
    (snapshot) => snapshot.recipe === recipe && (snapshot.ref === ref || snapshot.vectorModel === model),
  );
  // Each commit reads again the files that could not be read, and those that are warned of.
  if (!base || base.warnings.some(isEncodingWarning)) return undefined;
  const files = base.stats.skipped > 0 ? await records.files.settled(source.id, base.fileIds) : [];
  return files.some(({ skipReason }) => skipReason?.startsWith('unreadable')) ? undefined : base;
}
