import { required } from '@portolan/core';
import type { Outline } from '@portolan/core';
import { WEIGHTS } from '@portolan/ranking';
import type { ToolContext } from '../../framework/context.js';
import { hitId, type Hit } from '../hit.js';
import type { Candidate } from './candidates.js';
import { chunkText } from './chunk-text.js';
import { focusOn, isNamedIn, type Sought } from './focus.js';

export interface RankedHit extends Hit {
  score: number;
  signals: NonNullable<Hit['signals']>;
  /** The whole chunk that matched. */
  text: string;
}

interface Passage {
  candidate: Candidate;
  chunk: number;
  repeat: number;
  score: number;
}

interface Request extends Sought {
  count: number;
}

/** Turns ranked files into hits. A file's further chunks come back lower, so the first hits cover many files. */
export async function bestPassages(
  context: ToolContext,
  ranked: readonly Candidate[],
  request: Request,
): Promise<RankedHit[]> {
  const queue = ranked
    .slice(0, request.count)
    .flatMap((candidate) => passagesOf(candidate, request))
    .sort((a, b) => b.score - a.score);
  const hits = new Map<string, RankedHit>();
  // Chunks of one long symbol make one hit, so a round may fall short.
  while (hits.size < request.count && queue.length > 0) {
    const round = queue.splice(0, request.count - hits.size);
    const files = round.map(({ candidate }) => candidate.file);
    const [outlines, texts] = await Promise.all([
      context.reader.outlines(files),
      context.reader.texts(files),
    ]);
    round.forEach((passage, at) => {
      const hit = describe(passage, required(outlines[at], 'outline'), texts[at] ?? '', request);
      const key = `${hit.file.id} ${hit.id}`;
      if (!hits.has(key)) hits.set(key, hit);
    });
  }
  return [...hits.values()];
}

function passagesOf(candidate: Candidate, { count }: Request): Passage[] {
  const { chunkBonuses, chunkScores = [], score } = candidate;
  const strongest: { chunk: number; strength: number }[] = [];
  const offer = (chunk: number, strength: number): void => {
    let place = strongest.length;
    for (let other; (other = strongest[place - 1]); place--)
      if (other.strength > strength || (other.strength === strength && other.chunk < chunk)) break;
    if (place >= count * 2) return;
    strongest.splice(place, 0, { chunk, strength });
    if (strongest.length > count * 2) strongest.pop();
  };
  for (const [chunk, bonus] of chunkBonuses) offer(chunk, Math.max(0, chunkScores[chunk] ?? 0) + bonus);
  for (let chunk = 0; chunk < chunkScores.length; chunk++) {
    const strength = chunkScores[chunk] ?? 0;
    if (strength > 0 && !chunkBonuses.has(chunk)) offer(chunk, strength);
  }
  // A file may be found by its path alone.
  if (strongest.length === 0) offer(0, 1);
  const best = strongest[0]?.strength ?? 1;
  return strongest.map(({ chunk, strength }, place) => {
    const repeat = place === 0 ? 0 : (1 - (0.4 * (strength / (best || 1))) / place) * Math.max(1, score);
    return { candidate, chunk, repeat, score: score + WEIGHTS.repeat * repeat };
  });
}

function describe(passage: Passage, outline: Outline, fileText: string, request: Request): RankedHit {
  const { snapshot, file, signals } = passage.candidate;
  const chunk = outline.chunks[passage.chunk] ?? { startLine: 1, endLine: 1 };
  const text = chunk.text ?? chunkText(fileText, outline, chunk);
  const { symbol, preview } = focusOn(chunk, text, outline, request);
  const { startLine, endLine } = symbol && isNamedIn(chunk, symbol) ? symbol : chunk;
  return {
    snapshot,
    file,
    symbol,
    id: hitId(file.path, symbol, chunk),
    startLine,
    endLine,
    text,
    preview,
    score: passage.score,
    signals: { ...signals, repeat: passage.repeat },
  };
}
