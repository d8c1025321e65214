import { externalKey, type Confidence, type Edge, type EdgeKind } from '@portolan/core';
import type { Value } from '../engine/values.js';

/** The edges of one file, each once. */
export class EdgeList {
  readonly edges: Edge[] = [];
  private readonly byLine = new Map<number, Edge[] | Set<string>>();

  add(kind: EdgeKind, from: string, to: string, line: number, confidence: Confidence): void {
    if (from === to && kind !== 'call') return;
    const edge = { kind, from, to, line, confidence };
    if (this.isNew(edge)) this.edges.push(edge);
  }

  // Most lines have a few edges, which are cheaper to compare than to hash; a bundle's one line has thousands.
  private isNew(edge: Edge): boolean {
    const known = this.byLine.get(edge.line);
    if (known instanceof Set) return known.size < known.add(keyOf(edge)).size;
    if (known?.some(({ kind, from, to }) => to === edge.to && kind === edge.kind && from === edge.from))
      return false;
    if (!known) this.byLine.set(edge.line, [edge]);
    else if (known.push(edge) > 16) this.byLine.set(edge.line, new Set(known.map(keyOf)));
    return true;
  }
}

/** The end of an edge to what a name means: a symbol's id, or the key of another package's member. */
export function edgeEnd(meaning: Value): string | undefined {
  if (meaning.kind === 'declared') return meaning.entity.id;
  if (meaning.kind === 'instance') return meaning.type.id;
  const key = meaning.kind === 'external' ? meaning.key : undefined;
  return key && !key.guesses ? externalKey(key.ecosystem, key.module, key.member) : undefined;
}

/** The keys of a name that one of several wildcard imports supplies. */
export function guessedEnds(meaning: Value): string[] {
  const guesses = meaning.kind === 'external' ? meaning.key?.guesses : undefined;
  return guesses?.map(({ ecosystem, module, member }) => externalKey(ecosystem, module, member)) ?? [];
}

function keyOf({ kind, from, to }: Edge): string {
  return `${kind}\n${from}\n${to}`;
}
