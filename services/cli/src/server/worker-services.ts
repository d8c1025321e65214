import type { Type } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { QueueName } from '@portolan/core';
import { nestOptions, RuntimeModule, type Runtime } from '@portolan/runtime';
import { keepHeapSmall } from './heap.js';
import { lowerThreadPriority } from './thread-priority.js';

const MODULES: Record<QueueName, () => Promise<Type>> = {
  ingest: async () => (await import('@portolan/ingest')).IngestModule,
  parser: async () => (await import('@portolan/parser')).ParserModule,
  embedder: async () => (await import('@portolan/embedder')).EmbedderModule,
  graph: async () => (await import('@portolan/graph')).GraphModule,
};

/** Runs services that take jobs from queues on this thread. */
export async function startWorkerServices(
  runtime: Runtime,
  names: readonly QueueName[],
): Promise<{ close(): Promise<void> }> {
  keepHeapSmall();
  const modules = await Promise.all(names.map((name) => MODULES[name]()));
  const app = await NestFactory.createApplicationContext(
    RuntimeModule.hosting(runtime, modules),
    nestOptions(runtime),
  );
  lowerThreadPriority();
  return app;
}
