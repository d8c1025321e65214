import { describe, expect, it } from '@jest/globals';
import { required, toRanges } from '@portolan/core';
import type { Runtime } from '@portolan/runtime';
import { eventually, GitRepository, scratchFolder, writeFiles } from '@portolan/testing';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Portolan } from '../support/index.js';
import { answersOf, SHOP, storedPaths, withStores } from './inspect.js';

const EVERY_ID = [[1, 1_000_000]] as const;

/** What the projections hold for a source, whether or not a snapshot names it. */
async function projected(stores: Runtime, sourceId: number) {
  const [text, graph] = [await stores.text(), await stores.graph()];
  await text.flush();
  const { model } = await stores.embedding();
  const scope = { sourceIds: [sourceId], fileIds: EVERY_ID, limit: 100 };
  const vector = await required(model, 'model').embedQuery('invoice');
  const nearest = await (await stores.vectors()).search({ ...scope, model: model?.id ?? '', vector });
  const { edges } = await graph.traverse({
    scopes: [{ sourceId, linkIds: EVERY_ID }],
    start: ['billing.py#total_due'],
    direction: 'in',
    kinds: ['call'],
    depth: 1,
    limit: 100,
  });
  return { embedded: new Set(nearest.map((chunk) => chunk.fileId)).size, calls: edges.length };
}

export function collectionCases(portolan: () => Portolan): void {
  describe('collection', () => {
    it('keeps the last snapshots, frees the rest, and at last a removed source', async () => {
      const repository = new GitRepository(SHOP);
      const version = (number: number) => ({ 'checkout.py': '\n'.repeat(number) + SHOP['checkout.py'] });
      const commits = [(await portolan().addSource('aging', repository.path)).commit];
      const first = await answersOf(portolan(), 'aging');
      await withStores(portolan(), async (stores) => {
        const source = required((await stores.records.sources.unscopedAll()).at(-1), 'source');
        const inText = async (ids: number[]) => {
          const query = { sourceIds: [source.id], fileIds: toRanges(ids), terms: [], limit: 1 };
          return (await (await stores.text()).search(query)).fileCount;
        };
        const everStored = new Set<number>();
        for (const number of [1, 2]) {
          for (const file of await stores.records.files.within(source.id, EVERY_ID)) everStored.add(file.id);
          commits.push(repository.commit(version(number)));
          await portolan().sync('aging');
        }

        const twoVersions = [...Object.keys(SHOP), 'checkout.py'].sort();
        await eventually(async () => expect(await storedPaths(stores, 'aging')).toEqual(twoVersions));
        await eventually(async () =>
          expect(await projected(stores, source.id)).toEqual({ embedded: 4, calls: 2 }),
        );
        expect(await inText([...everStored])).toBe(everStored.size - 1);
        const past = await stores.records.snapshots.past(source, 'HEAD');
        expect(past.map((snapshot) => snapshot.commit)).toEqual([commits[2], commits[1]]);

        // What was collected comes back whole when a commit needs it again.
        repository.git('reset', '--hard', required(commits[0], 'commit'));
        await portolan().sync('aging');
        expect(await answersOf(portolan(), 'aging')).toEqual(first);

        await portolan().ok('DELETE', '/api/v1/sources/aging');
        await eventually(async () => {
          const rows = stores.records.database.db
            .selectFrom('sources')
            .select('id')
            .where('id', '=', source.id);
          expect(await rows.execute()).toEqual([]);
        });
        expect(await projected(stores, source.id)).toEqual({ embedded: 0, calls: 0 });
        expect(await inText([...everStored])).toBe(0);
      });
      // Another source has the same text.
      expect(await portolan().text('read', { source: 'hooked', targets: ['billing.py'] })).toContain(
        'total_due',
      );
    });

    it("deletes an ingest replica's clones of sources that are gone, and no others", async () => {
      const data = portolan().profile === 'team' ? scratchFolder() : portolan().dataDir;
      writeFiles(data, { 'origins/1/clone.git/HEAD': '', 'origins/999/clone.git/HEAD': '' });
      const replica =
        portolan().profile === 'team'
          ? await portolan().launch('ingest', { PORTOLAN_DATA: data })
          : undefined;
      await eventually(() => expect(existsSync(join(data, 'origins/999'))).toBe(false));
      expect(existsSync(join(data, 'origins/1'))).toBe(true);
      await replica?.stop();
    });
  });
}
