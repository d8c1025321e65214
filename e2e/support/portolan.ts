import { SERVICES, type ServiceName } from '@portolan/runtime';
import { freePort, scratchFolder } from '@portolan/testing';
import { randomBytes } from 'node:crypto';
import { Client } from './client.js';
import { PortolanProcess } from './process.js';
import { freshTeamStores } from './team-stores.js';

export const PROFILES = ['embedded', 'team'] as const;
export type Profile = (typeof PROFILES)[number];
export type ProcessName = ServiceName | 'serve';

/** A real installation: one `serve` process, or six services on the real servers. It is also its admin's client. */
export class Portolan extends Client {
  readonly processes: { name: ProcessName; process: PortolanProcess }[] = [];
  /** The data folder of `serve`. Team services each get a new one, so that they can share no disk. */
  readonly dataDir = scratchFolder();

  private constructor(
    readonly profile: Profile,
    /** Applies to processes started later, too. */
    readonly env: NodeJS.ProcessEnv,
    private readonly dropStores: (() => Promise<void>) | undefined,
  ) {
    super(`http://127.0.0.1:${env.PORTOLAN_PORT ?? ''}`, env.PORTOLAN_ADMIN_TOKEN ?? '');
  }

  static async start(
    profile: Profile,
    settings: NodeJS.ProcessEnv = {},
    /** Runs before any process does. */
    prepare?: (unstarted: Portolan) => Promise<void>,
  ): Promise<Portolan> {
    const stores = profile === 'team' ? await freshTeamStores() : undefined;
    const env = {
      PORTOLAN_PORT: String(await freePort()),
      PORTOLAN_ADMIN_TOKEN: `test_${randomBytes(16).toString('hex')}`,
      XDG_STATE_HOME: scratchFolder(),
      ...stores?.env,
      ...settings,
    };
    const portolan = new Portolan(profile, env, stores && (() => stores.drop()));
    try {
      await prepare?.(portolan);
      await portolan.startAll();
    } catch (error) {
      await portolan.stop();
      throw error;
    }
    return portolan;
  }

  /** Everything that its processes have printed. */
  get output(): string {
    return this.processes.map(({ process }) => process.output).join('');
  }

  /** Starts one more process, such as a replica, and waits until it is up. */
  async launch(name: ProcessName, settings: NodeJS.ProcessEnv = {}): Promise<PortolanProcess> {
    const env = {
      ...this.env,
      PORTOLAN_DATA: name === 'serve' ? this.dataDir : scratchFolder(),
      ...settings,
    };
    const process = new PortolanProcess(name === 'serve' ? ['serve'] : ['service', name], env);
    this.processes.push({ name, process });
    await process.waitFor(name === 'serve' ? /http:\S+\/mcp/ : /Service started/);
    return process;
  }

  /** Ends every process of that name, or all of them. */
  async kill(name?: ProcessName, signal: NodeJS.Signals = 'SIGKILL'): Promise<void> {
    const chosen = this.processes.filter((entry) => name === undefined || entry.name === name);
    await Promise.all(chosen.map(({ process }) => process.stop(signal)));
  }

  async restart(signal: NodeJS.Signals = 'SIGTERM'): Promise<void> {
    await this.kill(undefined, signal);
    await this.startAll();
  }

  /** Runs a client command as the admin, to its end. */
  async cli(
    args: string[],
    options: { cwd?: string; env?: NodeJS.ProcessEnv } = {},
  ): Promise<{ code: number | null; stdout: string; stderr: string }> {
    const env = {
      PORTOLAN_URL: this.url,
      PORTOLAN_TOKEN: this.token,
      XDG_STATE_HOME: this.env.XDG_STATE_HOME,
      ...options.env,
    };
    const command = new PortolanProcess(args, env, { cwd: options.cwd });
    return { code: await command.exited, stdout: command.stdout, stderr: command.stderr };
  }

  async stop(): Promise<void> {
    await this.kill();
    await this.dropStores?.();
  }

  async startAll(): Promise<void> {
    await Promise.all(
      (this.profile === 'team' ? SERVICES : (['serve'] as const)).map((name) => this.launch(name)),
    );
  }
}
