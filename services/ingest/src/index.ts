import { Module } from '@nestjs/common';
import { JobWorker, Runtime, textIndexProvider } from '@portolan/runtime';
import { EmbedderWatch } from './embedder-watch.js';
import { FetchHandler } from './fetch.handler.js';
import { GitLauncherUse } from './git-launcher-use.js';
import { HistoryHandler } from './history/history.handler.js';
import { PublishHandler } from './publish.handler.js';
import { Collector } from './upkeep/collector.js';
import { LayerExpiry } from './upkeep/layer-expiry.js';
import { Poller } from './upkeep/poller.js';
import { ProjectionWatch } from './upkeep/projection-watch.js';
import { RefTracker } from './upkeep/ref-tracker.js';
import { RefillHandler } from './upkeep/refill.handler.js';

const CONCURRENT_JOBS = 6;

@Module({
  providers: [
    textIndexProvider,
    GitLauncherUse,
    FetchHandler,
    PublishHandler,
    HistoryHandler,
    EmbedderWatch,
    RefTracker,
    RefillHandler,
    ProjectionWatch,
    LayerExpiry,
    Poller,
    Collector,
    {
      provide: JobWorker,
      inject: [Runtime, FetchHandler, PublishHandler, RefTracker, RefillHandler, HistoryHandler],
      useFactory: (
        runtime: Runtime,
        fetch: FetchHandler,
        publish: PublishHandler,
        check: RefTracker,
        refill: RefillHandler,
        history: HistoryHandler,
      ) => new JobWorker(runtime, 'ingest', CONCURRENT_JOBS, { fetch, publish, check, refill, history }),
    },
  ],
})
export class IngestModule {}
