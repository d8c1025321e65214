import { Inject, Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { allEnded, required, type Log, type TextIndex } from '@portolan/core';
import { PRIORITY, RecordStore, type ClaimedJob, type JobOutcome, type NewJob } from '@portolan/record-store';
import { Runtime, TEXT_INDEX, type JobContext, type JobHandler } from '@portolan/runtime';
import { shareOptimiserPause } from './optimiser-pause.js';
import type { ParseResult, ParseTask } from './parse-task.js';
import { TaskFailure, ThreadPool } from './thread-pool.js';

/** Such a file goes to the embedder as soon as it has an outline, while its terms are made and stored. */
const LARGE_CHARACTERS = 300_000;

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

  async handle({ payload, priority }: ClaimedJob<'parse'>, context: JobContext): Promise<JobOutcome> {
    const { contents } = this.records;
    const files = (await this.records.files.byIds(payload.fileIds)).filter((file) => !file.parsed);
    const texts = await contents.texts(files);
    const outlines = await contents.packedOutlines(files);
    const urgentBatch = priority === PRIORITY.interactive ? payload : undefined;
    const embedJob = (fileIds: number[]): NewJob => ({ name: 'embed', payload: { fileIds }, priority });
    const sentAhead = new Set<number>();

    const parsed = await allEnded(
      files.map(async (file, index) => {
        const { path, language, parserKey } = file;
        const text = required(texts[index], 'text');
        const task: ParseTask = { path, language, parserKey, text, cachedOutline: outlines[index] };
        if (!task.cachedOutline && text.length >= LARGE_CHARACTERS) {
          const result = await this.parse({ ...task, onlyFacts: true }, urgentBatch, context.log);
          const facts = required(result.facts, 'facts');
          await this.records.files.saveFacts([{ file, facts }]);
          await context.spawn([embedJob([file.id])]);
          sentAhead.add(file.id);
          task.cachedOutline = facts.outline;
        }
        return { file, ...(await this.parse(task, urgentBatch, context.log)) };
      }),
    );
    await this.text.write(
      parsed.map(({ file, terms }) => ({ sourceId: file.sourceId, fileId: file.id, chunks: terms })),
    );
    await this.records.files.saveParsed(parsed);
    const rest = payload.fileIds.filter((id) => !sentAhead.has(id));
    return { next: rest.length > 0 ? [embedJob(rest)] : [] };
  }

  onApplicationShutdown(): Promise<void> {
    return this.pool.close();
  }

  private async parse(task: ParseTask, urgentBatch: object | undefined, log: Log): Promise<ParseResult> {
    try {
      return await this.pool.run(task, urgentBatch);
    } catch (error) {
      if (!(error instanceof TaskFailure)) throw error;
      log.warn(
        { path: task.path, error: error.message },
        'A file could not be parsed; it is indexed by lines',
      );
      return this.pool.run({ ...task, failure: error.message }, urgentBatch);
    }
  }
}
