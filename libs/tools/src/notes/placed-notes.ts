import { NoteFinder, type PlacedNote } from '@portolan/analysis';
import { symbolId, type IndexReader, type Note, type Snapshot } from '@portolan/core';
import { parseQuery } from '@portolan/ranking';
import { LRUCache } from 'lru-cache';
import { perReader } from '../framework/per-reader.js';

/** Snapshots never change, so a note's place in one holds for as long as the note is the same. */
const placesOf = perReader(
  () => new LRUCache<string, Pick<PlacedNote, 'subject' | 'staleReason'>>({ max: 20_000 }),
);

/** Where each note is in its source's snapshot. Notes of other sources are left out. */
export async function placeNotes(
  reader: IndexReader,
  snapshots: readonly Snapshot[],
  notes: readonly Note[],
): Promise<PlacedNote[]> {
  const cache = placesOf(reader);
  const placed: PlacedNote[] = [];
  const bySource = Map.groupBy(notes, (note) => note.sourceId);
  for (const snapshot of snapshots) {
    const finder = new NoteFinder(reader, snapshot);
    for (const note of bySource.get(snapshot.source.id) ?? []) {
      const key = JSON.stringify([snapshot.id, note.id, note.basis, idOfAnchor(note), note.anchor.hash]);
      const { subject, staleReason } = cache.get(key) ?? (await finder.place(note));
      cache.set(key, { subject, staleReason });
      placed.push({ note, snapshot, subject, staleReason });
    }
  }
  return placed;
}

/** The notes that hold enough of the query's words, best first. */
export function notesMatching(notes: readonly Note[], query: string): Note[] {
  const roots = parseQuery(query).terms.flatMap((term) => (term.role === 'word' ? term.root : []));
  const needed = Math.max(1, Math.ceil(roots.length * 0.6));
  return notes
    .map((note) => ({ note, text: `${note.text} ${idOfAnchor(note)}`.toLowerCase() }))
    .map(({ note, text }) => ({
      note,
      matches:
        roots.length === 0
          ? Number(text.includes(query.trim().toLowerCase()))
          : roots.filter((root) => text.includes(root)).length,
    }))
    .filter(({ matches }) => matches >= needed)
    .sort((a, b) => b.matches - a.matches || b.note.id - a.note.id)
    .map(({ note }) => note);
}

/** The id of its subject now, or where that was last seen. */
export function targetOf({ note, subject }: PlacedNote): string {
  return idOfAnchor(subject ?? note);
}

function idOfAnchor({ anchor }: Pick<Note, 'anchor'>): string {
  return symbolId(anchor.path, anchor.symbol?.qualifiedName);
}
