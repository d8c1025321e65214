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
  /** The best scores as a heap, with the lowest first. */
  private readonly scores: Float64Array;
  private readonly offered: ScoredChunk[] = [];

  constructor(limit: number) {
    this.scores = new Float64Array(limit).fill(-Infinity);
  }

  /** Takes a chunk that scores at least the floor. */
  add(chunk: ScoredChunk): void {
    this.offered.push(chunk);
    const { scores } = this;
    let at = 0;
    for (let child = 1; child < scores.length; child = 2 * at + 1) {
      if (child + 1 < scores.length && (scores[child + 1] ?? 0) < (scores[child] ?? 0)) child++;
      if ((scores[child] ?? 0) >= chunk.score) break;
      scores[at] = scores[child] ?? 0;
      at = child;
    }
    scores[at] = chunk.score;
    this.floor = scores[0] ?? 0;
  }

  best(): ScoredChunk[] {
    const kept = this.offered.filter(({ score }) => score >= this.floor);
    return kept.sort(bestFirst).slice(0, this.scores.length);
  }
}
