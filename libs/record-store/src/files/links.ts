import {
  compareText,
  countIn,
  filesUsed,
  idsIn,
  type IdRanges,
  inRanges,
  type Snapshot,
  packJson,
  packText,
  shortHash,
  unpackJson,
  type FileLinks,
} from '@portolan/core';
import { inBatches, type Queries } from '../database/database.js';
import { FEW_ROWS } from './patched-rows.js';

export interface LinkRow {
  id: number;
  fileId: number;
  hash: string;
  projected: number;
  resolved: number;
  external: number;
  unresolved: number;
}

export interface UsedFiles {
  id: number;
  fileId: number;
  /** Unset in rows of the first release. */
  paths: string[] | undefined;
}

export interface NewLinks {
  fileId: number;
  hash: string;
  json: string;
  links: FileLinks;
  usedFiles: string[];
}

const COLUMNS = [
  'id',
  'file_id as fileId',
  'hash',
  'projected',
  'resolved_calls as resolved',
  'external_calls as external',
  'unresolved_calls as unresolved',
] as const;

/** Serialises a file's links. Equal hashes mean equal links, so a stored row can be reused. */
export function newLinks(
  file: { id: number; path: string },
  links: FileLinks,
  paths: { has(path: string): boolean },
): NewLinks {
  const json = JSON.stringify({ ...links, published: undefined, lookups: [] });
  const hash = shortHash(json + JSON.stringify([links.lookups, links.published]));
  return { fileId: file.id, hash, json, links, usedFiles: filesUsed(file.path, links, paths) };
}

/** Each row is what resolution found for one file version; snapshots share the rows that they agree on. */
export class Links {
  constructor(private readonly db: Queries) {}

  /** Every row of these file versions that a run may reuse. */
  ofFiles(sourceId: number, fileIds: readonly number[]): Promise<LinkRow[]> {
    return inBatches(fileIds, (batch) =>
      this.db
        .selectFrom('links')
        .select(COLUMNS)
        .where('source_id', '=', sourceId)
        .where('file_id', 'in', batch)
        .where('dead', '=', 0)
        .execute(),
    );
  }

  async withLookups(sourceId: number, ids: IdRanges): Promise<(LinkRow & { lookups: Uint8Array })[]> {
    const rows = await this.around(sourceId, ids)
      .select([...COLUMNS, 'lookups'])
      .execute();
    return rows.filter((row) => inRanges(ids, row.id));
  }

  async usedFiles(sourceId: number, ids: IdRanges): Promise<UsedFiles[]> {
    const rows = await this.around(sourceId, ids).select(['id', 'file_id', 'used_files']).execute();
    return rows
      .filter((row) => inRanges(ids, row.id))
      .map(({ id, file_id: fileId, used_files: json }) => ({
        id,
        fileId,
        paths: json === null ? undefined : (JSON.parse(json) as string[]),
      }));
  }

  add(sourceId: number, sets: readonly NewLinks[]): Promise<LinkRow[]> {
    const rows = sets.map(({ fileId, hash, json, links, usedFiles }) => ({
      source_id: sourceId,
      file_id: fileId,
      hash,
      resolved_calls: links.calls.resolved,
      external_calls: links.calls.external,
      unresolved_calls: links.calls.unresolved,
      published: links.published ? packJson(links.published) : null,
      lookups: packJson(links.lookups),
      data: packText(json),
      used_files: JSON.stringify(usedFiles),
    }));
    return inBatches(rows, (batch) => this.db.insertInto('links').values(batch).returning(COLUMNS).execute());
  }

  async markProjected(ids: readonly number[]): Promise<void> {
    await inBatches(ids, (batch) =>
      this.db.updateTable('links').set({ projected: 1 }).where('id', 'in', batch).execute(),
    );
  }

  /** By link id. Their `lookups` and `published` are left out: few callers need those. */
  async load(ids: readonly number[]): Promise<Map<number, FileLinks>> {
    const rows = await inBatches(ids, (batch) =>
      this.db.selectFrom('links').select(['id', 'data']).where('id', 'in', batch).execute(),
    );
    return new Map(rows.map((row) => [row.id, unpackJson(row.data) as FileLinks]));
  }

  async published(
    { source, linkIds }: Snapshot,
    fileId?: number,
  ): Promise<NonNullable<FileLinks['published']>> {
    const rows = await this.db
      .selectFrom('links')
      .innerJoin('files', 'files.id', 'links.file_id')
      .select(['links.id', 'files.path', 'published'])
      .where('links.source_id', '=', source.id)
      .where('published', 'is not', null)
      .$if(fileId !== undefined, (query) => query.where('links.file_id', '=', fileId ?? 0))
      .execute();
    return rows
      .filter((row) => inRanges(linkIds, row.id))
      .sort((a, b) => compareText(a.path, b.path))
      .flatMap(({ published }) =>
        published ? (unpackJson(published) as NonNullable<FileLinks['published']>) : [],
      );
  }

  /** At least the rows of these ids. */
  private around(sourceId: number, ids: IdRanges) {
    const links = this.db.selectFrom('links');
    return countIn(ids) <= FEW_ROWS
      ? links.where('id', 'in', idsIn(ids))
      : links.where('source_id', '=', sourceId);
  }
}
