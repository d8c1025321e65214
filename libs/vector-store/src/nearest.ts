import { countIn, type ScoredChunk, type VectorQuery } from '@portolan/core';

/** Ties go to the earlier chunk, so that an answer does not depend on the order of writing. */
export function bestFirst(a: ScoredChunk, b: ScoredChunk): number {
  return b.score - a.score || a.fileId - b.fileId || a.chunk - b.chunk;
}

/** A vector of zeros, from a text without words, is near to nothing. */
export function matchesNothing({ limit, sourceIds, fileIds, vector }: VectorQuery): boolean {
  return (
    limit < 1 || sourceIds.length === 0 || countIn(fileIds) === 0 || vector.every((value) => value === 0)
  );
}

/** Keeps the best of the chunks that it is offered. */
export class Nearest {
  /** No chunk that scores less can be among the best. */
  floor = -Infinity;
  private kept: ScoredChunk[] = [];

  private room: number;

  constructor(private readonly limit: number) {
    this.room = 2 * limit;
  }

  add(chunk: ScoredChunk): void {
    if (this.kept.push(chunk) >= this.room) this.prune();
  }

  best(): ScoredChunk[] {
    this.prune();
    return this.kept.sort(bestFirst).slice(0, this.limit);
  }

  /** A typed array sorts several times faster than the chunks would. */
  private prune(): void {
    if (this.kept.length <= this.limit) return;
    const scores = new Float64Array(this.kept.length);
    this.kept.forEach(({ score }, at) => (scores[at] = score));
    this.floor = scores.sort().at(-this.limit) ?? this.floor;
    this.kept = this.kept.filter(({ score }) => score >= this.floor);
    // Ties all stay, so the room must grow with them.
    this.room = 2 * this.kept.length;
  }
}
