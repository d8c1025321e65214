import { Module } from '@nestjs/common';
import { graphIndexProvider, JobWorker, Runtime } from '@portolan/runtime';
import { NoteKeeper } from './note-keeper.js';
import { ProjectLoader } from './project-loader.js';
import { ResolveHandler } from './resolve.handler.js';
import { ValidLinks } from './valid-links.js';

/** More than one, so that a small sync need not wait for a large first index. */
const CONCURRENT_JOBS = 2;

@Module({
  providers: [
    graphIndexProvider,
    NoteKeeper,
    ProjectLoader,
    ValidLinks,
    ResolveHandler,
    {
      provide: JobWorker,
      inject: [Runtime, ResolveHandler],
      useFactory: (runtime: Runtime, resolve: ResolveHandler) =>
        new JobWorker(runtime, 'graph', CONCURRENT_JOBS, { resolve }),
    },
  ],
})
export class GraphModule {}
