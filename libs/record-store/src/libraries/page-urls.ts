import type { Snapshot } from '@portolan/core';
import type { RecordStore } from '../record-store.js';

/** By path: where the pages of a site came from, be it crawled or imported. Undefined for any other source. */
export async function pageUrls(
  { sitePages, imports }: Pick<RecordStore, 'sitePages' | 'imports'>,
  { source, ref }: Snapshot,
): Promise<Map<string, string> | undefined> {
  if (source.kind === 'site') return sitePages.urls(source.id);
  return source.kind === 'import' ? imports.urls(source, ref) : undefined;
}
