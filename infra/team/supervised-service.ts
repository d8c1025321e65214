import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ServicePlan } from './plan.ts';

export const LAUNCHER = join(import.meta.dirname, '../../bin/portolan');
const RESTART_DELAY_MS = 1000;
const READY_LIMIT_MS = 300_000;
const STOP_LIMIT_MS = 60_000;

/** One service's process. Once it has been ready, it is restarted whenever it ends, as Compose would. */
export class SupervisedService {
  readonly plan: ServicePlan;
  private child: ChildProcess | undefined;
  private restart: NodeJS.Timeout | undefined;
  private state: 'starting' | 'running' | 'stopping' = 'starting';

  constructor(plan: ServicePlan) {
    this.plan = plan;
    this.launch();
  }

  async ready(): Promise<void> {
    const deadline = Date.now() + READY_LIMIT_MS;
    for (;;) {
      const answer = await this.ask('/readyz');
      if (!this.child || this.state === 'stopping')
        throw new Error(`${this.plan.name} stopped while starting.`);
      if (answer.ok) break;
      if (Date.now() > deadline) throw new Error(`${this.plan.name} is still not ready: ${answer.text}`);
      await sleep(250);
    }
    this.state = 'running';
  }

  /** `signal` must differ from any that the whole process group may have had, as a repeat cuts a stop short. */
  async stop(signal: NodeJS.Signals): Promise<void> {
    this.state = 'stopping';
    clearTimeout(this.restart);
    const { child } = this;
    if (!child) return;
    const closed = once(child, 'close');
    const force = setTimeout(() => child.kill('SIGKILL'), STOP_LIMIT_MS);
    child.kill(signal);
    await closed;
    clearTimeout(force);
  }

  private async ask(path: string): Promise<{ ok: boolean; text: string }> {
    try {
      const response = await fetch(this.plan.url + path, { signal: AbortSignal.timeout(10_000) });
      return { ok: response.ok, text: await response.text() };
    } catch {
      return { ok: false, text: 'no answer' };
    }
  }

  private launch(): void {
    const { name, command, env } = this.plan;
    this.child = spawn(LAUNCHER, command, { env, stdio: ['ignore', 'inherit', 'inherit'] });
    this.child.on('spawn', () => console.error(`Started ${name} as process ${this.child?.pid ?? 0}`));
    this.child.on('error', (error) => console.error(`${name}: ${error.message}`));
    this.child.on('close', (code, signal) => {
      this.child = undefined;
      if (this.state !== 'running') return;
      console.error(`${name} ended (${String(signal ?? code)}) and will be restarted`);
      this.restart = setTimeout(() => this.launch(), RESTART_DELAY_MS);
    });
  }
}
