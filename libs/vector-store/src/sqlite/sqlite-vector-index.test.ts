import { afterAll, expect, it } from '@jest/globals';
import { packVectors, unpackVectors } from '@portolan/models';
import { removeScratch, scratchFolder } from '@portolan/testing';
import Database from 'better-sqlite3';
import { join } from 'node:path';
import { keyOf, queryFor, randomFiles, vectorMaker } from '../test/vectors.js';
import { SqliteVectorIndex } from './sqlite-vector-index.js';

afterAll(removeScratch);

const query = queryFor(vectorMaker(5)(100), { limit: 50 });
const files = [...randomFiles(1, 1, 20, 10, 100), ...randomFiles(1, 21, 1, 1500, 100)];

it('answers alike from vectors that were packed, and with a cache that holds few of them', async () => {
  const [roomy, cramped] = [
    await SqliteVectorIndex.open(scratchFolder()),
    await SqliteVectorIndex.open(scratchFolder(), 5_000),
  ];
  await roomy.write('m', files);
  await cramped.write(
    'm',
    files.map((file) => ({ ...file, vectors: unpackVectors(packVectors(file.vectors)) })),
  );
  const hits = await roomy.search(query);
  expect(hits).toHaveLength(50);
  expect([await cramped.search(query), await cramped.search(query)]).toEqual([hits, hits]);
  await Promise.all([roomy.close(), cramped.close()]);
});

it('answers alike once a large source stays in the kernel, and sees what is written afterwards', async () => {
  const index = await SqliteVectorIndex.open(scratchFolder());
  await index.write('m', randomFiles(1, 1, 400, 3, 100));
  const some = { ...query, fileIds: [[100, 500]] as const };
  const hits = await index.search(some);
  expect(hits).toHaveLength(50);
  for (let again = 0; again < 4; again++) expect(await index.search(some)).toEqual(hits);
  await index.write('m', [{ sourceId: 1, fileId: 450, vectors: [query.vector] }]);
  for (let again = 0; again < 4; again++) {
    expect((await index.search(some)).map(keyOf)).toEqual(['450:0', ...hits.slice(0, 49).map(keyOf)]);
  }
  // One block goes and one comes, so the count is as before.
  await index.remove(1, [450]);
  await index.write('m', [{ sourceId: 1, fileId: 451, vectors: [query.vector] }]);
  expect((await index.search(some)).map(keyOf)).toEqual(['451:0', ...hits.slice(0, 49).map(keyOf)]);
  await index.close();
});

it('opens and searches while a writer holds the file, and rereads only the files that are new', async () => {
  const folder = scratchFolder();
  const writer = await SqliteVectorIndex.open(folder);
  await writer.write('m', files);
  const raw = new Database(join(folder, 'vectors.sqlite'));
  raw.exec('BEGIN IMMEDIATE; UPDATE blocks SET block = zeroblob(length(block))');
  const reader = await SqliteVectorIndex.open(folder);
  const before = (await reader.search(query)).map(keyOf);
  // Reading the old blocks again would now show zeros.
  raw.exec('COMMIT').close();
  await writer.write('m', [{ sourceId: 1, fileId: 99, vectors: [query.vector] }]);
  expect((await reader.search(query)).map(keyOf)).toEqual(['99:0', ...before.slice(0, 49)]);
  await Promise.all([writer.close(), reader.close()]);
});

it('names a file that is damaged or from a later release', async () => {
  const damaged = scratchFolder({ 'vectors.sqlite': 'not a database, though long enough to have a header' });
  await expect(SqliteVectorIndex.open(damaged)).rejects.toThrow(
    /vectors\.sqlite: file is not a database\. Delete the file/,
  );
  const later = scratchFolder();
  new Database(join(later, 'vectors.sqlite')).exec('PRAGMA user_version = 99').close();
  await expect(SqliteVectorIndex.open(later)).rejects.toThrow('its format is 99, and this release reads 1');
});
