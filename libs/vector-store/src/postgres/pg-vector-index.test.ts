import { afterAll, afterEach, describe, expect, it } from '@jest/globals';
import type { VectorFile, VectorIndex, VectorQuery } from '@portolan/core';
import { eventually, freshDatabase, freshNamespace, TcpProxy } from '@portolan/testing';
import pg from 'pg';
import { keyOf, queryFor, randomFiles, trueScores, vectorMaker } from '../test/vectors.js';
import { Catalog } from './catalog.js';
import { NearestRows } from './nearest-rows.js';
import { PgVectorIndex } from './pg-vector-index.js';

const DIMENSION = 8;
const EXACT_ROWS = 100;
const NEVER = 3_600_000;

const database = await freshDatabase();
const admin = new pg.Client(database.url);
await admin.connect();
const opened: VectorIndex[] = [];
afterEach(() => Promise.all(opened.splice(0).map((index) => index.close())));
afterAll(async () => {
  await admin.end();
  await database.drop();
});

function open(namespace: string, quietMs = NEVER, url = database.url): VectorIndex {
  const index = new PgVectorIndex({ url, namespace }, { exactRows: EXACT_ROWS, quietMs });
  opened.push(index);
  return index;
}

const vector = vectorMaker(99)(DIMENSION);
const large = randomFiles(1, 1, 100, 20, DIMENSION);
const small = randomFiles(2, 200, 3, 10, DIMENSION);
const found = async (index: VectorIndex, query: VectorQuery) => (await index.search(query)).map(keyOf);
const nearest = (files: VectorFile[], query: VectorQuery) =>
  [...trueScores(files, query).keys()].slice(0, query.limit);

async function tableOf(namespace: string) {
  const table = await new Catalog(namespace).table(admin, 'm');
  if (!table) throw new Error('No table yet');
  return table;
}

function untilIndexed(namespace: string) {
  return eventually(async () => {
    const table = await tableOf(namespace);
    expect([table.hnsw, await queuedRows(table.name)]).toEqual(['ready', 0]);
    return table;
  });
}

async function queuedRows(table: string) {
  return (await admin.query(`SELECT FROM ${table} WHERE queued`)).rowCount;
}

/** Searches on the test's own connection, whose statistics can be flushed, and counts its HNSW scans. */
async function traced(namespace: string, query: VectorQuery) {
  const table = await tableOf(namespace);
  const scans = async () => {
    await admin.query('SELECT pg_stat_force_next_flush()');
    const sql = 'SELECT pg_stat_get_numscans($1::regclass)::int AS scans';
    return (await admin.query<{ scans: number }>(sql, [`${table.name}_hnsw`])).rows[0]?.scans ?? 0;
  };
  const before = await scans();
  const hits = (await new NearestRows(EXACT_ROWS).of(admin, table, query)).map(keyOf);
  return { hits, usedHnsw: (await scans()) > before };
}

describe('HNSW', () => {
  it('serves a large scope, while a small one is scanned exactly', async () => {
    const namespace = freshNamespace();
    await open(namespace, 20).write('m', [...large, ...small]);
    await untilIndexed(namespace);

    const narrow = queryFor(vector, { sourceIds: [2], limit: 20 });
    expect(await traced(namespace, narrow)).toEqual({ hits: nearest(small, narrow), usedHnsw: false });

    // A tenth of the rows: the first round of HNSW finds about 20 of them, so it must go on.
    const wide = queryFor(vector, { fileIds: [[1, 10]], limit: 50 });
    const { hits, usedHnsw } = await traced(namespace, wide);
    expect([hits.length, usedHnsw]).toEqual([50, true]);
    expect(new Set(hits).intersection(new Set(nearest(large, wide))).size).toBeGreaterThanOrEqual(47);

    await admin.query('SET hnsw.max_scan_tuples = 1');
    const far = queryFor(vector, { fileIds: [[1, 6]], limit: 110 });
    expect(new Set((await traced(namespace, far)).hits)).toEqual(new Set(nearest(large, far)));
    await admin.query('RESET hnsw.max_scan_tuples');
  });

  it('never reads the whole table, even when statistics predate a load', async () => {
    const namespace = freshNamespace();
    const first = open(namespace, 20);
    await first.write('m', large);
    const { name } = await untilIndexed(namespace);
    await first.close();
    await open(namespace).write('m', [...small, ...randomFiles(3, 300, 100, 20, DIMENSION)]);
    const fullScans = async () => {
      const sql = 'SELECT pg_stat_get_xact_numscans($1::regclass)::int AS scans';
      return (await admin.query<{ scans: number }>(sql, [name])).rows[0]?.scans;
    };
    for (const sourceId of [1, 2, 3]) {
      const table = await tableOf(namespace);
      // After a flush, this connection's pending counts are those of the search alone.
      await admin.query('SELECT pg_stat_force_next_flush()');
      expect(
        await new NearestRows(EXACT_ROWS).of(admin, table, queryFor(vector, { sourceIds: [sourceId] })),
      ).toHaveLength(10);
      expect(await fullScans()).toBe(0);
    }
  });

  it('is left out of writes, which are searchable at once, and is caught up by any replica', async () => {
    const namespace = freshNamespace();
    const [writer, replica] = [open(namespace), open(namespace, 20)];
    const query = queryFor(vector, { limit: 5 });
    await writer.write('m', large);
    expect(await found(writer, query)).toEqual(nearest(large, query));
    expect((await tableOf(namespace)).hnsw).toBe('none');
    await replica.search(query);
    const { name } = await untilIndexed(namespace);
    await replica.close();

    const later = [
      ...randomFiles(1, 300, 30, 20, DIMENSION),
      { sourceId: 1, fileId: 400, vectors: [vector] },
    ];
    await writer.write('m', later);
    expect(await queuedRows(name)).toBe(601);
    const answer = { hits: nearest([...large, ...later], query), usedHnsw: true };
    expect(await traced(namespace, query)).toEqual(answer);
    await open(namespace, 20).search(query);
    await untilIndexed(namespace);
    expect(await traced(namespace, query)).toEqual(answer);
  });

  it('is built again after a build that was cut short, and never holds up searches or writes', async () => {
    const namespace = freshNamespace();
    const index = open(namespace, 20);
    const blocker = new pg.Client(database.url);
    await blocker.connect();
    try {
      // A concurrent build waits for older snapshots.
      await blocker.query('BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1');
      await index.write('m', large);
      await eventually(async () => expect((await tableOf(namespace)).hnsw).toBe('building'));
      await index.write('m', small);
      const query = queryFor(vector, { sourceIds: [1, 2], limit: 5 });
      expect(await found(index, query)).toEqual(nearest([...large, ...small], query));
      await index.close();
      const builders = () =>
        admin.query('SELECT FROM pg_stat_activity WHERE application_name LIKE $1', [`%${namespace}`]);
      await eventually(async () => expect((await builders()).rowCount).toBe(0));
    } finally {
      await blocker.end();
    }
    expect((await tableOf(namespace)).hnsw).toBe('building');
    await open(namespace, 20).search(queryFor(vector));
    await untilIndexed(namespace);
  });
});

it('changes its epoch when a table or the schema vanishes, and can be filled again', async () => {
  const namespace = freshNamespace();
  const index = open(namespace);
  const query = queryFor(vector, { sourceIds: [2] });
  await index.write('m', small);
  for (const drop of [
    `TABLE ${(await tableOf(namespace)).name}`,
    `SCHEMA ${new Catalog(namespace).schema} CASCADE`,
  ]) {
    const epoch = await index.epoch();
    await admin.query(`DROP ${drop}`);
    expect(await found(index, query)).toEqual([]);
    await index.remove(2, [200]);
    await index.write('m', small);
    expect(await index.epoch()).not.toBe(epoch);
    expect(await found(index, query)).toEqual(nearest(small, query));
  }
});

it('is unavailable while the server is down or hangs, and recovers by itself', async () => {
  const proxy = await TcpProxy.start(database.url);
  const query = queryFor(vector, { sourceIds: [2] });
  const unavailable = { code: 'unavailable', message: expect.stringContaining('Postgres is unavailable') };
  try {
    proxy.cut();
    const index = open(freshNamespace(), NEVER, proxy.url);
    const calls = [
      () => index.epoch(),
      () => index.write('m', small),
      () => index.search(query),
      () => index.remove(2, [1]),
      () => index.keepOnly('m'),
      () => index.clear(),
    ];
    for (const call of calls) await expect(call()).rejects.toMatchObject(unavailable);
    proxy.restore();
    await index.write('m', small);
    const epoch = await index.epoch();

    proxy.cut();
    proxy.restore();
    expect(await found(index, query)).toEqual(nearest(small, query));

    proxy.freeze();
    for (const call of calls.slice(0, 3)) await expect(call()).rejects.toMatchObject(unavailable);
    proxy.restore();
    expect(await eventually(() => index.epoch())).toBe(epoch);
  } finally {
    await proxy.close();
  }
});

it('writes everything once when its connection drops in the middle of a COPY', async () => {
  const namespace = freshNamespace();
  const index = open(namespace);
  await index.write('m', small);
  const { name } = await tableOf(namespace);
  // An uncommitted row with the key of the last file holds the COPY there.
  await admin.query(`BEGIN; INSERT INTO ${name} VALUES (100, 1, 0, false, '[${vector.join()}]')`);
  const writing = index.write('m', large);
  await eventually(async () => {
    const waiting =
      'SELECT pg_terminate_backend(pid) FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY(pg_blocking_pids(pid))';
    expect((await admin.query(waiting)).rowCount).toBe(1);
  });
  await admin.query('ROLLBACK');
  await writing;
  expect(await found(index, queryFor(vector, { limit: 5000 }))).toHaveLength(2000);
});

it('names a wrong password, URL or namespace without showing the password', async () => {
  const url = Object.assign(new URL(database.url), { password: 'wrong-secret' }).href;
  const message = expect.stringMatching(
    /^Postgres is unavailable: password authentication failed for user "\w+"$/,
  );
  await expect(open('a', NEVER, url).epoch()).rejects.toMatchObject({ code: 'unavailable', message });
  expect(() => open('a', NEVER, 'mysql://user:secret@host')).toThrow('must start with postgres://');
  expect(() => open('a; DROP')).toThrow('lower-case letters and digits');
});
