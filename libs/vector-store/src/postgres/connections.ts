import { Liveness, messageOf, PortolanError } from '@portolan/core';
import pg from 'pg';

const CONNECT_TIMEOUT_MS = 15_000;
const ATTEMPTS = 4;
/** Two writers met: a duplicate key, a deadlock, or a table that one of them made or dropped. */
const RACE = /^(23505|40P01|42P01|42P07|3F000)$/;
/** Connection, login, missing database, resources, shutdown, I/O, and a server that is read-only. */
const OUTAGE = /^(08|28|3D|53|57|58|25006)/;

export type Client = pg.ClientBase;

export class Connections {
  private readonly config: pg.ClientConfig;
  private readonly pool: pg.Pool;
  private readonly liveness = new Liveness('Postgres', () =>
    this.alone('portolan', (client) => client.query('SELECT 1')),
  );
  private closed: Promise<void> | undefined;

  constructor(url: string) {
    if (!/^postgres(ql)?:\/\//i.test(url))
      throw new PortolanError('bad_request', 'The database URL must start with postgres://');
    this.config = { connectionString: url, connectionTimeoutMillis: CONNECT_TIMEOUT_MS, keepAlive: true };
    this.pool = new pg.Pool({
      ...this.config,
      application_name: 'portolan',
      min: 1,
      max: 6,
      allowExitOnIdle: true,
    });
    // The pool drops a broken connection by itself, and the call that was using it fails on its own.
    this.pool.on('error', ignore).on('connect', (client) => client.on('error', ignore));
  }

  /** The work must be safe to repeat: it runs again after a race or on a connection that was dropped. */
  use<T>(work: (client: Client) => Promise<T>): Promise<T> {
    return this.liveness.watch(async (abandoned) => {
      for (let attempt = 1; ; attempt++) {
        const client = await this.pool.connect().catch((error: unknown) => {
          throw this.liveness.unavailable(error);
        });
        const hangUp = () => void client.connection.stream.destroy();
        abandoned.addEventListener('abort', hangUp);
        try {
          abandoned.throwIfAborted();
          const result = await work(client);
          client.release();
          return result;
        } catch (error) {
          // Ending the connection also ends its transaction.
          client.release(true);
          if (error instanceof PortolanError) throw error;
          const code = error instanceof pg.DatabaseError ? (error.code ?? '') : undefined;
          if (code !== undefined && !RACE.test(code) && !OUTAGE.test(code))
            throw new PortolanError('internal', `Postgres refused a vector request: ${messageOf(error)}`);
          if (attempt === ATTEMPTS || abandoned.aborted) throw this.liveness.unavailable(error);
        } finally {
          abandoned.removeEventListener('abort', hangUp);
        }
      }
    });
  }

  /** Runs the work on a connection of its own, with no time limit. */
  async alone<T>(name: string, work: (client: Client) => Promise<T>, signal?: AbortSignal): Promise<T> {
    const client = new pg.Client({ ...this.config, application_name: name }).on('error', ignore);
    const hangUp = () => void client.connection.stream.destroy();
    signal?.addEventListener('abort', hangUp);
    try {
      await client.connect();
      return await work(client);
    } finally {
      signal?.removeEventListener('abort', hangUp);
      await client.end();
    }
  }

  close(): Promise<void> {
    return (this.closed ??= this.pool.end());
  }
}

function ignore(): void {
  // Without a listener, an error event would end the process.
}
