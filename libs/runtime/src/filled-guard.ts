import { PortolanError, type Projection } from '@portolan/core';
import type { ProjectionName } from '@portolan/record-store';
import { requestRefill } from './projections.js';
import type { Runtime } from './runtime.js';

/** An epoch that was filled stays so, as emptying an index ends its epoch. */
const filledEpochs = new WeakMap<Projection, string>();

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
        this.lastChecks.set(name, async () => {
          if ((await index.epoch()) !== epoch) throw await this.refusal(name);
        });
        return answer;
      }
      // The first query is checked at once, so that a tool can do without an index that is being rebuilt.
      const known = filledEpochs.get(index);
      const { projections } = this.runtime.records.upkeep;
      const filled = known ?? (await projections.get(name))?.filledEpoch;
      const answer = filled ? await query() : undefined;
      if ((await index.epoch()) === filled) {
        filledEpochs.set(index, filled);
        verified ??= filled;
        return answer;
      }
      filledEpochs.delete(index);
      if (known !== undefined) return guarded(query);
      throw await this.refusal(name);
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

  private async refusal(name: ProjectionName): Promise<PortolanError> {
    await requestRefill(this.runtime, name);
    const label = name === 'vectors' ? 'vector' : name;
    return new PortolanError('unavailable', `The ${label} index is being rebuilt; try again shortly`);
  }
}
