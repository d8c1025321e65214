import type { IndexReader, Snapshot } from '@portolan/core';
import { centrality, fileGraph, neighbourSupport, type FileGraph } from '@portolan/ranking';
import { LRUCache } from 'lru-cache';
import { perReader } from '../../framework/per-reader.js';
import type { Candidate } from './candidates.js';

const LEADERS = 5;

const graphsOf = perReader(() => new LRUCache<number, Promise<FileGraph>>({ maxSize: 300_000 }));

/** Takes the candidates best first. Edges come from the record store, so the graph server may be down. */
export async function addGraphEvidence(reader: IndexReader, ranked: readonly Candidate[]): Promise<void> {
  const best = ranked[0]?.score ?? 0;
  const leaders = ranked.slice(0, LEADERS);
  for (const [snapshot, candidates] of Map.groupBy(ranked, (candidate) => candidate.snapshot)) {
    const graph = await graphOf(reader, snapshot);
    const support = neighbourSupport(
      graph,
      leaders
        .filter((leader) => leader.snapshot === snapshot)
        .map(({ file, score }) => ({ path: file.path, strength: Math.exp(score - best) })),
    );
    for (const { file, signals } of candidates) {
      signals.centrality = centrality(graph, file.path);
      signals.neighbours = Math.min(1, support.get(file.path) ?? 0);
    }
  }
}

function graphOf(reader: IndexReader, snapshot: Snapshot): Promise<FileGraph> {
  const graphs = graphsOf(reader);
  let graph = graphs.get(snapshot.id);
  if (!graph) {
    graph = reader.usedFiles(snapshot).then(fileGraph);
    graphs.set(snapshot.id, graph, { size: snapshot.stats.files + 20 });
    graph.catch(() => graphs.delete(snapshot.id));
  }
  return graph;
}
