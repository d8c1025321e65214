import {
  noteGist,
  type NewNote,
  type Note,
  type NoteAnchor,
  type NoteBasis,
  type NoteBook,
  type Source,
} from '@portolan/core';
import type { Selectable } from 'kysely';
import { inBatches, type Database, type Queries } from '../database/database.js';
import { bySources } from '../database/precompiled.js';
import type { TeamTables } from './tables.js';

export class Notes implements NoteBook {
  private readonly db: Queries;
  private readonly ofSources;

  constructor(private readonly database: Database) {
    this.db = database.db;
    this.ofSources = bySources(this.db, (ids) =>
      this.db.selectFrom('notes').selectAll().where('source_id', 'in', ids),
    );
  }

  async of(sources: readonly Source[]): Promise<Note[]> {
    const rows = await this.ofSources(sources.map(({ id }) => id));
    return rows.map(toNote).sort((a, b) => a.id - b.id);
  }

  async near(source: Source, snapshotId: number, paths: readonly string[]): Promise<Note[]> {
    const rows = await select(this.db, source)
      .where((row) => row.or([row('snapshot_id', '!=', snapshotId), row('path', 'in', ['', ...paths])]))
      .execute();
    return rows.map(toNote);
  }

  add(
    source: Source,
    { kind, text, author, authorId, basis, anchor }: NewNote,
  ): Promise<{ note: Note; added: boolean }> {
    return this.database.locked(`notes:${source.id}`, async (trx) => {
      const neighbours = (await select(trx, source).where('path', '=', anchor.path).execute()).map(toNote);
      const twin = neighbours.find(
        (note) =>
          note.anchor.symbol?.qualifiedName === anchor.symbol?.qualifiedName &&
          noteGist(note.text) === noteGist(text),
      );
      if (twin) return { note: twin, added: false };
      const row = await trx
        .insertInto('notes')
        .values({
          source_id: source.id,
          location: source.location,
          kind,
          text,
          author,
          author_id: authorId,
          created_at: Date.now(),
          ...placement(basis, anchor),
        })
        .returningAll()
        .executeTakeFirstOrThrow();
      return { note: toNote(row), added: true };
    });
  }

  async confirm(
    source: Source,
    id: number,
    { basis, anchor, confirmedBy }: Parameters<NoteBook['confirm']>[2],
  ): Promise<void> {
    await this.db
      .updateTable('notes')
      .set({ ...placement(basis, anchor), confirmed_by: confirmedBy, snapshot_id: 0 })
      .where('source_id', '=', source.id)
      .where('id', '=', id)
      .execute();
  }

  async remove(source: Source, ids: readonly number[]): Promise<void> {
    await inBatches(ids, (batch) =>
      this.db.deleteFrom('notes').where('source_id', '=', source.id).where('id', 'in', batch).execute(),
    );
  }

  /** Sources whose default ref has been published since some note of theirs was last placed. */
  async sourcesBehind(): Promise<number[]> {
    const rows = await this.db
      .selectFrom('notes')
      .innerJoin('sources', 'sources.id', 'notes.source_id')
      .innerJoin('refs', (join) =>
        join.onRef('refs.source_id', '=', 'sources.id').onRef('refs.name', '=', 'default_ref'),
      )
      .select('sources.id')
      .distinct()
      .whereRef('notes.snapshot_id', '!=', 'refs.snapshot_id')
      .execute();
    return rows.map(({ id }) => id);
  }

  /** Records where the note is in a snapshot, unless someone confirmed it meanwhile. */
  async place(note: Note, snapshotId: number, basis: NoteBasis, anchor: NoteAnchor): Promise<void> {
    await this.db
      .updateTable('notes')
      .set({ ...placement(basis, anchor), snapshot_id: snapshotId })
      .where('id', '=', note.id)
      .where('basis', '=', JSON.stringify(note.basis))
      .execute();
  }

  /** Removing a source and adding it again is one way to reindex, and must not cost the team its notes. */
  async adoptOrphans(source: Source): Promise<void> {
    const removed = this.db.selectFrom('sources').select('id').where('removed_at', 'is not', null);
    await this.db
      .updateTable('notes')
      .set({ source_id: source.id })
      .where('location', '=', source.location)
      .where((row) => row.or([row('source_id', 'is', null), row('source_id', 'in', removed)]))
      .execute();
  }
}

function select(db: Queries, source: Source) {
  return db.selectFrom('notes').selectAll().where('source_id', '=', source.id).orderBy('id');
}

function placement(basis: NoteBasis, anchor: NoteAnchor): { basis: string; anchor: string; path: string } {
  return { basis: JSON.stringify(basis), anchor: JSON.stringify(anchor), path: anchor.path };
}

function toNote(row: Selectable<TeamTables['notes']>): Note {
  return {
    id: row.id,
    sourceId: row.source_id ?? 0,
    kind: row.kind,
    text: row.text,
    authorId: row.author_id,
    author: row.author,
    createdAt: row.created_at,
    confirmedBy: row.confirmed_by,
    basis: JSON.parse(row.basis) as NoteBasis,
    anchor: JSON.parse(row.anchor) as NoteAnchor,
  };
}
