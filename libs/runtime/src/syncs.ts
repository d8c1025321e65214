import { PortolanError, required, type RunStatus, type Source } from '@portolan/core';
import { isCommitId } from '@portolan/record-store';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Runtime } from './runtime.js';

/** Starts runs and waits for them, from any service. */
export class Syncs {
  constructor(private readonly runtime: Runtime) {}

  /** Starts a run of exactly this ref, and returns its id. */
  async start(source: Source, ref: string, lane?: string): Promise<number> {
    const { runId, queued } = await this.runtime.records.runs.request(source, ref, lane);
    await this.runtime.announce(queued);
    return runId;
  }

  /**
   * Syncs a ref together with the other name of the same branch, so that `name` and `name@main` stay in step.
   * A commit from CI is usually the new tip, so it brings the default ref along. The asked-for run comes last.
   */
  async sync(source: Source, ref = source.defaultRef): Promise<number[]> {
    const refs = await this.runtime.records.snapshots.refs([source]);
    const headBranch = refs.find((known) => known.name === 'HEAD')?.branch;
    const companions = [
      ...(isCommitId(ref) ? [source.defaultRef] : []),
      ...(ref === headBranch ? ['HEAD'] : []),
      ...refs
        .filter((known) => known.name === headBranch && (ref === 'HEAD' || isCommitId(ref)))
        .map((known) => known.name),
    ];
    const runIds: number[] = [];
    for (const name of new Set([...companions.filter((companion) => companion !== ref), ref]))
      runIds.push(await this.start(source, name));
    return runIds;
  }

  /** The last run's status once all are over, or when the time is up. A failed run is reported first. */
  async wait(
    runIds: readonly number[],
    limit: { timeoutMs?: number; signal?: AbortSignal } = {},
  ): Promise<RunStatus> {
    const { runs } = this.runtime.records;
    const started = Date.now();
    const waiting = () => Date.now() - started < (limit.timeoutMs ?? Infinity) && !limit.signal?.aborted;
    const statuses: RunStatus[] = [];
    for (const id of runIds) {
      // A dropped connection here says nothing about the run.
      while (waiting() && !(await runs.isOver(id).catch(() => false)))
        await sleep(Math.min(200, 3 + (Date.now() - started) / 60));
      statuses.push(required(await runs.status(id), 'run'));
    }
    return statuses.findLast((status) => status.state === 'failed') ?? required(statuses.at(-1), 'run');
  }
}

export function failureOf(run: RunStatus): PortolanError {
  return new PortolanError(
    'source_failed',
    `Indexing ${run.source}@${run.ref} failed: ${run.error ?? 'no reason was recorded'}`,
  );
}
