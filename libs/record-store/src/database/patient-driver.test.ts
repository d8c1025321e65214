import { afterAll, expect, it } from '@jest/globals';
import { removeScratch, scratchFolder } from '@portolan/testing';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Database } from './database.js';

afterAll(removeScratch);

const keysIn = async ({ db }: Database) =>
  (await db.selectFrom('meta').select('key').orderBy('key').execute()).map(({ key }) => key);
const insert = ({ db }: Pick<Database, 'db'>, key: string) =>
  db.insertInto('meta').values({ key, value: '' }).execute();

it('goes on reading while its writes wait for another connection', async () => {
  const dataDir = scratchFolder();
  const [mine, other] = [await Database.open({ dataDir }), await Database.open({ dataDir })];
  await mine.migrate();
  const theirs = await other.db.startTransaction().execute();
  await insert({ db: theirs }, 'theirs');

  const writes = [insert(mine, 'alone'), mine.locked('a', (db) => insert({ db }, 'in a transaction'))];
  await nextTurn();
  expect(await keysIn(mine)).toEqual([]);
  await theirs.commit().execute();
  await Promise.all(writes);
  expect(await keysIn(mine)).toEqual(['alone', 'in a transaction', 'theirs']);
  await Promise.all([mine.db.destroy(), other.db.destroy()]);
});

it("keeps others' statements out of a transaction", async () => {
  const database = await Database.open({ dataDir: scratchFolder() });
  await database.migrate();
  const undone = await database.db.startTransaction().execute();
  await insert({ db: undone }, 'undone');
  const [seen, kept] = [keysIn(database), insert(database, 'kept')];
  await nextTurn();
  await undone.rollback().execute();
  expect(await seen).toEqual([]);
  await kept;
  expect(await keysIn(database)).toEqual(['kept']);
  await database.db.destroy();
});
