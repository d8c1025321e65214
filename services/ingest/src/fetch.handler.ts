import { Inject, Injectable } from '@nestjs/common';
import { isLayerRef, required } from '@portolan/core';
import { originFor } from '@portolan/origins';
import { RecordStore, type ClaimedJob, type JobOutcome } from '@portolan/record-store';
import { originSettingsOf, Runtime, type JobContext, type JobHandler } from '@portolan/runtime';
import { historyJobs } from './history/history-jobs.js';
import { fetchImport } from './import-fetch.js';
import { fetchLayer } from './layer-fetch.js';
import { originCacheDir } from './origin-cache.js';
import { recipeOf } from './recipe.js';
import { takeRevision } from './take-revision.js';
import { RefTracker } from './upkeep/ref-tracker.js';

/** Pins a ref to a commit, stores the files that are new, and hands them to the parsers. */
@Injectable()
export class FetchHandler implements JobHandler<'fetch'> {
  constructor(
    @Inject(Runtime) private readonly runtime: Runtime,
    @Inject(RecordStore) private readonly records: RecordStore,
    @Inject(RefTracker) private readonly tracker: RefTracker,
  ) {}

  async handle(job: ClaimedJob<'fetch'>, context: JobContext): Promise<JobOutcome> {
    const run = required(job.run, 'run');
    const source = required(await this.records.sources.unscopedById(run.sourceId), 'source');
    if (isLayerRef(run.ref)) return fetchLayer(this.records, source, run, context);
    if (source.kind === 'import') return fetchImport(this.records, source, run, context);
    const current = (await this.records.snapshots.ref(source, run.ref))?.snapshot;
    const origin = await originFor(source);
    const revision = await origin.open({
      source,
      ref: run.ref,
      credential: await this.records.sources.credential(source.id),
      cacheDir: originCacheDir(this.runtime.settings, source.id),
      settings: originSettingsOf(this.runtime.settings),
      knownPages: await this.records.sitePages.known(current),
      signal: context.signal,
    });
    if (revision.pages) await this.records.sitePages.save(source.id, revision.pages);

    if (source.kind === 'git' && run.ref === source.defaultRef && source.options.refs?.length)
      await this.tracker.check(source, { signal: context.signal, except: run.ref });

    const { commit, branch } = revision;
    const recipe = recipeOf(source);
    await this.records.runs.found(run, { commit, branch, isNew: commit !== current?.commit });
    const scipHash = await this.records.scip.hashOf(source.id, commit);
    // Pages that refuse a refresh, or answer again, are news even when no text has changed.
    const hasNews = revision.pages && revision.warnings.join() !== current?.warnings.join();
    if (
      !hasNews &&
      current?.commit === commit &&
      current.recipe === recipe &&
      current.stats.scip?.hash === scipHash
    )
      return { unchanged: true, next: await historyJobs(this.records, source, run.ref, commit) };

    const taken = await takeRevision(this.records, { source, run, revision, current }, context);
    return { draft: { commit, recipe, ...taken } };
  }
}
