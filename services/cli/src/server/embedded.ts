import type { QueueName } from '@portolan/core';
import { Runtime, RuntimeModule, type Settings } from '@portolan/runtime';
import { lockDataFolder } from './data-lock.js';
import { SupervisedThread } from './supervised-thread.js';

/** Indexing stays off the serving thread. Each pair takes turns within a run, so two threads are enough. */
const THREADS: QueueName[][] = [
  ['ingest', 'parser'],
  ['embedder', 'graph'],
];

export interface EmbeddedServer {
  url: string;
  /** Set only when it was generated at this start. */
  adminToken: string | undefined;
  /** For the command line of the user who started the server. */
  localToken: string;
  close(): Promise<void>;
}

/** All six services in one process. */
export async function startEmbedded(given: Settings): Promise<EmbeddedServer> {
  const settings: Settings = { ...given, logLevel: given.logLevel ?? 'warn' };
  const undo: (() => unknown)[] = [lockDataFolder(settings.data)];
  const close = async (): Promise<void> => {
    for (const step of undo.splice(0).reverse()) await step();
  };
  try {
    const runtime = await Runtime.open('gateway+query-router', settings);
    undo.push(() => runtime.close());
    if (settings.databaseUrl === undefined) await runtime.records.jobs.releaseAll();
    await runtime.records.database.leaveCheckpointsToOthers();

    const threads = THREADS.map((services) => new SupervisedThread({ settings, services }, runtime.log));
    undo.push(() => Promise.all(threads.map((thread) => thread.stop())));
    const [gateway, { QueryRouterModule, ToolRunner }] = await Promise.all([
      import('@portolan/gateway'),
      import('@portolan/query-router'),
      ...threads.map((thread) => thread.ready),
    ]);

    const services = gateway.GatewayModule.reaching({ provide: gateway.ROUTER, useExisting: ToolRunner }, [
      QueryRouterModule,
    ]);
    // A generated token is shown once, so it is made only when the start can no longer fail.
    if (settings.adminToken !== undefined) await gateway.ensureAdminToken(runtime);
    const server = await gateway.listen(RuntimeModule.hosting(runtime, [services]), runtime);
    undo.push(() => server.close());
    return {
      url: server.url,
      adminToken: await gateway.ensureAdminToken(runtime),
      localToken: await gateway.issueLocalToken(runtime),
      close,
    };
  } catch (error) {
    await close();
    throw error;
  }
}
