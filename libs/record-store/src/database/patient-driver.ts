import {
  CompiledQuery,
  SqliteDriver,
  type DatabaseConnection,
  type QueryResult,
  type SqliteDialectConfig,
} from 'kysely';
import { setTimeout as sleep } from 'node:timers/promises';

export const BUSY_LIMIT_MS = 30_000;
const RETRY_MS = { first: 1, last: 10 };

/** Whose turn it is on this thread's one connection. */
interface Turns {
  file: { readonly inTransaction: boolean };
  holder?: { lease: Lease; released: PromiseWithResolvers<void> } | undefined;
}

/**
 * Waits for another thread's write lock on a timer. SQLite's own wait would put this thread to sleep, and with it
 * every query that it is answering.
 */
export class PatientDriver extends SqliteDriver {
  private readonly turns: Turns;

  constructor(config: SqliteDialectConfig, file: Turns['file']) {
    super(config);
    this.turns = { file };
  }

  override async acquireConnection(): Promise<DatabaseConnection> {
    return new Lease(await super.acquireConnection(), this.turns);
  }

  override releaseConnection(connection?: DatabaseConnection): Promise<void> {
    const { holder } = this.turns;
    if (holder && holder.lease === connection) {
      this.turns.holder = undefined;
      holder.released.resolve();
    }
    return Promise.resolve();
  }

  /** Takes the write lock at once: a transaction that reads first could not wait for it later. */
  override async beginTransaction(connection: DatabaseConnection): Promise<void> {
    await connection.executeQuery(CompiledQuery.raw('begin immediate'));
  }
}

/** Shares the connection with others until it opens a transaction or a stream. */
class Lease implements DatabaseConnection {
  constructor(
    private readonly connection: DatabaseConnection,
    private readonly turns: Turns,
  ) {}

  async executeQuery<Row>(query: CompiledQuery): Promise<QueryResult<Row>> {
    const { turns } = this;
    for (
      let wait = RETRY_MS.first, deadline: number | undefined;
      ;
      wait = Math.min(wait + 1, RETRY_MS.last)
    ) {
      while (turns.holder && turns.holder.lease !== this) await turns.holder.released.promise;
      const wasInTransaction = turns.file.inTransaction;
      // The statement has run by the time this returns, so nothing can come between it and the hold.
      const result = this.connection.executeQuery<Row>(query);
      if (turns.file.inTransaction) this.hold();
      try {
        return await result;
      } catch (error) {
        deadline ??= Date.now() + BUSY_LIMIT_MS;
        const isBusy = String((error as { code?: unknown }).code).startsWith('SQLITE_BUSY');
        if (!isBusy || wasInTransaction || Date.now() > deadline) throw error;
      }
      await sleep(wait);
    }
  }

  async *streamQuery<Row>(query: CompiledQuery, chunkSize: number): AsyncGenerator<QueryResult<Row>> {
    const { turns } = this;
    while (turns.holder && turns.holder.lease !== this) await turns.holder.released.promise;
    this.hold();
    yield* this.connection.streamQuery<Row>(query, chunkSize);
  }

  private hold(): void {
    this.turns.holder ??= { lease: this, released: Promise.withResolvers() };
  }
}
