import { Inject, Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { required, type TextIndex } from '@portolan/core';
import { PRIORITY, RecordStore, type ClaimedJob, type JobOutcome } from '@portolan/record-store';
import { Runtime, TEXT_INDEX, type JobContext, type JobHandler } from '@portolan/runtime';
import { shareOptimiserPause } from './optimiser-pause.js';
import type { ParseResult, ParseTask } from './parse-task.js';
import { TaskFailure, ThreadPool } from './thread-pool.js';

/** Turns a batch of stored files into facts and text index rows. */
@Injectable()
export class ParseHandler implements JobHandler<'parse'>, OnApplicationShutdown {
  private readonly pool: ThreadPool<ParseTask, ParseResult>;

  constructor(
    @Inject(Runtime) { settings }: Runtime,
    @Inject(RecordStore) private readonly records: RecordStore,
    @Inject(TEXT_INDEX) private readonly text: TextIndex,
  ) {
    shareOptimiserPause();
    this.pool = new ThreadPool({
      script: new URL('parse-thread.js', import.meta.url),
      threads: settings.parserThreads,
      timeoutMs: settings.parseTimeoutSeconds * 1000,
    });
  }

  async handle({ payload, priority }: ClaimedJob<'parse'>, { log }: JobContext): Promise<JobOutcome> {
    const files = (await this.records.files.byIds(payload.fileIds)).filter((file) => !file.parsed);
    const texts = await this.records.contents.texts(files);
    const outlines = await this.records.contents.packedOutlines(files);
    const urgentBatch = priority === PRIORITY.interactive ? payload : undefined;

    const parsed = await Promise.all(
      files.map(async (file, index) => {
        const { path, language, parserKey } = file;
        const task = {
          path,
          language,
          parserKey,
          text: required(texts[index], 'text'),
          cachedOutline: outlines[index],
        };
        try {
          return { file, ...(await this.pool.run(task, urgentBatch)) };
        } catch (error) {
          if (!(error instanceof TaskFailure)) throw error;
          log.warn({ path, error: error.message }, 'A file could not be parsed; it is indexed by lines');
          return { file, ...(await this.pool.run({ ...task, failure: error.message }, urgentBatch)) };
        }
      }),
    );
    await this.text.write(
      parsed.map(({ file, terms }) => ({ sourceId: file.sourceId, fileId: file.id, chunks: terms })),
    );
    await this.records.files.saveParsed(parsed);
    return { next: [{ name: 'embed', payload, priority }] };
  }

  onApplicationShutdown(): Promise<void> {
    return this.pool.close();
  }
}
