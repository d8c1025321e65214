import type { TextFile } from '@portolan/core';
import type { PackedFacts } from '@portolan/record-store';

export interface ParseTask {
  path: string;
  language: string;
  parserKey: string;
  text: string;
  /** The packed outline, when this text was parsed before. */
  cachedOutline?: Uint8Array;
  /** Why parsing failed before: the file is then indexed by lines. */
  failure?: string;
  /** Leaves the terms empty, for a later task. */
  onlyFacts?: boolean;
}

export interface ParseResult {
  facts?: PackedFacts;
  symbolNames: string[];
  chunkCount: number;
  problem: string | undefined;
  terms: TextFile['chunks'];
}
