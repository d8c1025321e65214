import { PortolanError, type Source } from '@portolan/core';
import type { JobOutcome, RecordStore, Run } from '@portolan/record-store';
import type { JobContext } from '@portolan/runtime';
import { FileIntake } from './file-intake.js';
import { recipeOf } from './recipe.js';

/** The fetch step for an imported source. Its files are masked and skipped by the same rules as any others. */
export async function fetchImport(
  records: RecordStore,
  source: Source,
  run: Run,
  context: JobContext,
): Promise<JobOutcome> {
  const revision = await records.imports.revision(source, run.ref);
  if (!revision)
    throw new PortolanError(
      'source_failed',
      `${source.name} was imported and has no origin to ask. Import an export of ${JSON.stringify(run.ref)} to add that ref.`,
    );
  const { id, commit, warnings } = revision;
  // The commit is only the file's claim, so it cannot tell whether anything changed.
  const recipe = `${recipeOf(source)} ${id}`;
  const current = (await records.snapshots.ref(source, run.ref))?.snapshot;
  await records.runs.found(run, { commit, branch: undefined, isNew: commit !== current?.commit });
  if (current?.recipe === recipe) return { unchanged: true };
  const fileIds = await new FileIntake(records, source, run, context).take(revision, current);
  return { draft: { commit, recipe, fileIds, warnings } };
}
