import { PostgresDialect, type Dialect } from 'kysely';
import pg from 'pg';

export function postgresDialect(url: string): Dialect {
  const types = new pg.TypeOverrides();
  // Ids, counts, sums and times all fit a double.
  types.setTypeParser(pg.types.builtins.INT8, Number);
  types.setTypeParser(pg.types.builtins.NUMERIC, Number);
  const pool = new pg.Pool({
    connectionString: url,
    types,
    // Agents and merges come minutes apart, and would each wait for a new connection.
    min: 2,
    max: 6,
    connectionTimeoutMillis: 20_000,
    keepAlive: true,
  });
  // A dropped connection fails the query that uses it, and the pool replaces it; unheard, it would end the process.
  const ignore = (): void => undefined;
  pool.on('error', ignore);
  pool.on('connect', (client) => client.on('error', ignore));
  return new PostgresDialect({ pool });
}
