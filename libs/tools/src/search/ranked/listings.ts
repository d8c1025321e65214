import type { ToolContext } from '../../framework/context.js';
import { touchesListing, type Scope } from '../scope.js';
import type { Candidate } from './candidates.js';

/** Keeps only the evidence of chunks with a wanted code block, and the files that then have any. */
export async function withinListings(
  { reader }: ToolContext,
  scope: Scope,
  ranked: readonly Candidate[],
): Promise<Candidate[]> {
  const outlines = await reader.outlines(ranked.map(({ file }) => file));
  return ranked.flatMap((candidate, at) => {
    const isKept = outlines[at]?.chunks.map((chunk) => touchesListing(scope, candidate.file, chunk)) ?? [];
    const chunkScores = candidate.chunkScores?.map((score, chunk) => (isKept[chunk] ? score : 0));
    const chunkBonuses = new Map([...candidate.chunkBonuses].filter(([chunk]) => isKept[chunk]));
    const hasEvidence = chunkBonuses.size > 0 || chunkScores?.some((score) => score > 0);
    return hasEvidence ? { ...candidate, chunkScores, chunkBonuses } : [];
  });
}
