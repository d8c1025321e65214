import {
  batchesOf,
  required,
  type KnownPage,
  type KnownPages,
  type SitePage,
  type Snapshot,
} from '@portolan/core';
import type { Queries } from '../database/database.js';
import type { Contents } from '../files/contents.js';
import type { Files } from '../files/files.js';

/** Few, since a page may have thousands of links. */
const PAGES_PER_STATEMENT = 20;

/** Where each page of a site came from. It is in the record, so any replica can refresh the site. */
export class SitePages {
  constructor(
    private readonly db: Queries,
    private readonly files: Files,
    private readonly contents: Contents,
  ) {}

  /** The pages of a site's snapshot. Nothing for another kind of source. */
  async known(snapshot: Snapshot | undefined): Promise<KnownPages | undefined> {
    if (snapshot?.source.kind !== 'site') return undefined;
    const held = await this.files.within(snapshot.source.id, snapshot.fileIds);
    const files = new Map(held.filter((file) => file.skipReason === null).map((file) => [file.path, file]));
    const stored = await Array.fromAsync(this.stored(snapshot.source.id));
    const pages = stored.flatMap(({ etag, lastModified, ...page }): KnownPage | [] => {
      const file = files.get(page.path);
      if (!file) return [];
      // A run that was never published may have seen a newer page. Its validators do not vouch for this text.
      const validators = file.contentHash === page.contentHash && { etag, lastModified };
      return { ...page, ...validators, contentHash: file.contentHash, bytes: file.bytes };
    });
    const text = async (path: string) =>
      (await this.contents.texts([required(files.get(path), path)])).join('');
    return { pages, text };
  }

  async urls(sourceId: number): Promise<Map<string, string>> {
    const rows = await this.of(sourceId).select(['path', 'url']).execute();
    return new Map(rows.map(({ path, url }) => [path, url]));
  }

  async save(sourceId: number, pages: readonly SitePage[]): Promise<void> {
    const rowOf = (page: SitePage) => ({
      source_id: sourceId,
      path: page.path,
      url: page.url,
      details: JSON.stringify(page),
    });
    for (const batch of batchesOf(pages, PAGES_PER_STATEMENT))
      await this.db
        .insertInto('site_pages')
        .values(batch.map(rowOf))
        .onConflict((conflict) =>
          conflict
            .columns(['source_id', 'path'])
            .doUpdateSet((row) => ({ url: row.ref('excluded.url'), details: row.ref('excluded.details') }))
            .whereRef('site_pages.details', '!=', 'excluded.details'),
        )
        .execute();
  }

  /** A link is held once, though a menu may repeat it on every page. */
  private async *stored(sourceId: number): AsyncGenerator<SitePage> {
    const links = new Map<string, string>();
    const shared = (link: string) => links.get(link) ?? (links.set(link, link), link);
    const listed = await this.of(sourceId).select('path').orderBy('path').execute();
    const paths = listed.map(({ path }) => path);
    for (const batch of batchesOf(paths, PAGES_PER_STATEMENT)) {
      const rows = await this.of(sourceId)
        .select('details')
        .where('path', 'in', batch)
        .orderBy('path')
        .execute();
      for (const { details } of rows) {
        const page = JSON.parse(details) as SitePage;
        yield { ...page, links: page.links.map(shared) };
      }
    }
  }

  private of(sourceId: number) {
    return this.db.selectFrom('site_pages').where('source_id', '=', sourceId);
  }
}
