import { PortolanError, type Projection } from '@portolan/core';
import type { ProjectionName } from '@portolan/record-store';
import { requestRefill } from './projections.js';
import type { Runtime } from './runtime.js';

/**
 * Keeps one tool call from answering out of a partial index. The record is read before the first query and the
 * epoch after the last, so no moment of a partial index can pass.
 */
export class FilledGuard {
  private readonly lastChecks = new Map<ProjectionName, () => Promise<void>>();

  constructor(private readonly runtime: Runtime) {}

  /** The index, with its query method failing as `unavailable` unless the index holds everything. */
  around<Index extends Projection>(name: ProjectionName, index: Index, method: keyof Index): Index {
    let verified: string | undefined;
    const guarded = async (query: () => unknown): Promise<unknown> => {
      const epoch = verified;
      if (epoch !== undefined) {
        const answer = await query();
        this.lastChecks.set(name, () => this.check(name, index, epoch));
        return answer;
      }
      // The first query is checked at once, so that a tool can do without an index that is being rebuilt.
      const filledEpoch = (await this.runtime.records.upkeep.projections.get(name))?.filledEpoch ?? undefined;
      const answer = filledEpoch ? await query() : undefined;
      await this.check(name, index, filledEpoch);
      verified ??= filledEpoch;
      return answer;
    };
    return new Proxy(index, {
      get(target, key) {
        const member: unknown = Reflect.get(target, key);
        if (typeof member !== 'function') return member;
        const call = (...args: unknown[]): unknown => member.apply(target, args);
        return key === method ? (...args: unknown[]) => guarded(() => call(...args)) : call;
      },
    });
  }

  /** Call before answering. Fails if an index was emptied since its first query. */
  async confirm(): Promise<void> {
    for (const check of this.lastChecks.values()) await check();
  }

  private async check(
    name: ProjectionName,
    index: Projection,
    filledEpoch: string | undefined,
  ): Promise<void> {
    if ((await index.epoch()) === filledEpoch) return;
    await requestRefill(this.runtime, name);
    const label = name === 'vectors' ? 'vector' : name;
    throw new PortolanError('unavailable', `The ${label} index is being rebuilt; try again shortly`);
  }
}
