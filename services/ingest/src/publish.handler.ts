import { Inject, Injectable } from '@nestjs/common';
import {
  countIn,
  required,
  subtractRanges,
  type IdRanges,
  type Source,
  type TextIndex,
} from '@portolan/core';
import { RecordStore, type ClaimedJob, type FileRow, type JobOutcome } from '@portolan/record-store';
import { TEXT_INDEX, type JobHandler } from '@portolan/runtime';
import { historyJobs } from './history/history-jobs.js';

const COUNTS = {
  files: (row: FileRow) => Number(row.skipReason === null),
  skipped: (row: FileRow) => Number(row.skipReason !== null),
  symbols: (row: FileRow) => row.symbolCount,
  chunks: (row: FileRow) => row.chunkCount,
};

/** Checks that a run's draft is whole and searchable, then has it published. */
@Injectable()
export class PublishHandler implements JobHandler<'publish'> {
  constructor(
    @Inject(RecordStore) private readonly records: RecordStore,
    @Inject(TEXT_INDEX) private readonly text: TextIndex,
  ) {}

  async handle(job: ClaimedJob<'publish'>): Promise<JobOutcome> {
    const run = required(job.run, 'run');
    const draft = required(run.draft, 'draft');
    const source = required(await this.records.sources.unscopedById(run.sourceId), 'source');
    const model = (await this.records.meta.get('embedding'))?.id;
    // Only the files in which the draft differs from a published snapshot are looked at.
    const base = await this.records.snapshots.baseFor(
      source,
      run.ref,
      ({ vectorModel }) => vectorModel === model,
    );
    const added = await this.rowsOf(source, subtractRanges(draft.fileIds, base?.fileIds ?? []));
    const gone = await this.rowsOf(source, subtractRanges(base?.fileIds ?? [], draft.fileIds));
    await this.text.flush();

    const total = (name: keyof typeof COUNTS): number => {
      const sumOf = (rows: FileRow[]) => rows.reduce((sum, row) => sum + COUNTS[name](row), 0);
      return (base?.stats[name] ?? 0) + sumOf(added) - sumOf(gone);
    };
    const stats = {
      files: total('files'),
      skipped: total('skipped'),
      symbols: total('symbols'),
      chunks: total('chunks'),
      calls: required(draft.resolved, 'edges').calls,
      scip: draft.resolved?.scip,
    };
    const hasVectors = added.every((row) => row.skipReason !== null || row.vectorModel === model);
    return {
      next: await historyJobs(this.records, source, run.ref, draft.commit),
      publish: { stats, vectorModel: hasVectors ? model : undefined },
    };
  }

  private async rowsOf(source: Source, ids: IdRanges): Promise<FileRow[]> {
    const rows = await this.records.files.within(source.id, ids);
    if (rows.length !== countIn(ids) || rows.some((row) => row.skipReason === null && !row.parsed))
      throw new Error('The snapshot is missing files, so it was not published.');
    return rows;
  }
}
