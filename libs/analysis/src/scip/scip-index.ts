import { ScipBudget } from './scip-budget.js';

/** What edges need of a SCIP index. It is stored as JSON, so its shape must stay readable. */
export interface ScipIndex {
  /** The indexers that wrote it, such as `scip-typescript 0.4.0`. */
  tools: string[];
  documents: ScipDocument[];
}

export interface ScipDocument {
  /** Relative to the repository. */
  path: string;
  /** What columns count: 1 UTF-8 bytes, 2 UTF-16 units, 3 code points, 0 if the indexer does not say. */
  encoding: number;
  /** The SCIP symbols that the rest refers to by position. */
  symbols: string[];
  occurrences: Occurrence[];
  implementations: [symbol: number, base: number][];
}

/** Lines count from 1 and columns from 0. */
export type Occurrence = [line: number, start: number, end: number, symbol: number, roles: number];

export const Role = { Definition: 1, Import: 2 } as const;

/** Adds an index to that of the same commit, such as one for another language. The newer wins for a file. */
export function mergeIndexes(older: ScipIndex | undefined, newer: ScipIndex): ScipIndex {
  const documents = new Map(
    [...(older?.documents ?? []), ...newer.documents].map((document) => [document.path, document]),
  );
  const budget = new ScipBudget();
  for (const document of documents.values()) budget.spendOn(document);
  const isReplaced = documents.size === newer.documents.length;
  return {
    tools: [...new Set([...(isReplaced ? [] : (older?.tools ?? [])), ...newer.tools])],
    documents: [...documents.values()],
  };
}
