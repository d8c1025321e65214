import { batchesOf } from '@portolan/core';
import { refillJob, type ProjectionName } from '@portolan/record-store';
import { setTimeout as sleep, setImmediate as yieldToTimers } from 'node:timers/promises';
import type { Runtime } from './runtime.js';

/** A killed refill repeats at most one page. */
const ROWS = { perPage: 2000, perWrite: 100 };

export interface Filler {
  /** Writes files or link sets of one source, by id. */
  write(sourceId: number, ids: number[]): Promise<void>;
  /** Makes what was written visible and durable. */
  flush?(): Promise<void>;
}

export async function requestRefill(runtime: Runtime, name: ProjectionName): Promise<void> {
  await runtime.announce(await runtime.records.jobs.add([refillJob(name)]));
}

export async function isFilled(runtime: Runtime, name: ProjectionName): Promise<boolean> {
  const epoch = await (await runtime[name]()).epoch();
  return (await runtime.records.upkeep.projections.get(name))?.filledEpoch === epoch;
}

/** Brings a projection to the state of the record store, starting over whenever it is emptied meanwhile. */
export async function refill(
  runtime: Runtime,
  name: ProjectionName,
  filler: Filler,
  signal: AbortSignal,
): Promise<void> {
  const { projections } = runtime.records.upkeep;
  const index = await runtime[name]();
  let settledEpoch: string | undefined;
  for (;;) {
    signal.throwIfAborted();
    const epoch = await index.epoch();
    const record = await projections.get(name);
    if (record?.filledEpoch === epoch) return;
    if (record?.fillingEpoch !== epoch) {
      // What it holds may be another record store's rows under the same ids.
      await index.clear();
      await projections.restart(name, await index.epoch());
      continue;
    }
    if (settledEpoch !== epoch) await outlastWriters(runtime, name, signal);
    settledEpoch = epoch;

    const page = await projections.rowsAfter(name, record.lastId, ROWS.perPage);
    for (const [sourceId, rows] of Map.groupBy(page, (row) => row.sourceId)) {
      for (const batch of batchesOf(rows, ROWS.perWrite)) {
        signal.throwIfAborted();
        await filler.write(
          sourceId,
          batch.map((row) => row.id),
        );
        await yieldToTimers();
      }
    }
    await filler.flush?.();
    const last = page.at(-1);
    await (last ? projections.advance(name, epoch, last.id) : projections.finish(name, epoch));
  }
}

/** A job that wrote before the projection was emptied flags its files later, so the scan must come after it. */
async function outlastWriters(runtime: Runtime, name: ProjectionName, signal: AbortSignal): Promise<void> {
  const { projections } = runtime.records.upkeep;
  const started = new Set(await projections.startedWriters(name));
  while ((await projections.startedWriters(name)).some((id) => started.has(id)))
    await sleep(100, undefined, { signal });
}
