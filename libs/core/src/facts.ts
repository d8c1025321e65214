import type { CodeFacts } from './code-facts.js';

/** Raise this when the same text would give other facts: the next sync of each source then parses again. */
export const EXTRACTOR_VERSION = 2;

/** Lines count from 1 and include both ends. */
export interface LineRange {
  startLine: number;
  endLine: number;
}

export const SYMBOL_KINDS = [
  'function',
  'method',
  'constructor',
  'class',
  'interface',
  'struct',
  'enum',
  'trait',
  'type',
  'module',
  'constant',
  'variable',
  'property',
  'macro',
  'section',
  'operation',
] as const;
export type SymbolKind = (typeof SYMBOL_KINDS)[number];

/** `internal` is visible within its package, `private` within its class or file. */
export type Visibility = 'public' | 'protected' | 'internal' | 'private';

/** A definition in code or a section of a document. Its lines include its doc comment and decorators. */
export interface SymbolFact extends LineRange {
  name: string;
  /** The id after `#`: `Class.method` in code, `Install/Linux` in documents. Overloads share one. */
  qualifiedName: string;
  kind: SymbolKind;
  nameLine: number;
  /** The declaration on one line, without its body. */
  signature: string;
  visibility: Visibility;
  /** Index of the enclosing symbol, which comes earlier in the list. */
  parent?: number;
  /** Without comment markers. */
  doc?: string;
  decorators?: string[];
  /** The deprecation notice; empty when it gives no reason. */
  deprecated?: string;
  /** Readable text to show in place of the lines, for formats such as HTML and OpenAPI. Members have their own. */
  text?: string;
}

/**
 * The unit of search. A file's chunks are in order and together cover every line that is not blank, except
 * for markup and navigation in files whose chunks all have `text`.
 */
export interface Chunk extends LineRange {
  /** Index of the innermost symbol that holds or begins the chunk. */
  symbol?: number;
  /** Readable text to index in place of the lines. */
  text?: string;
}

export interface ImportFact {
  module: string;
  line: number;
}

/** What tools need to know of one file. It depends on the file's text and language, never on its path. */
export interface Outline {
  language: string;
  lineCount: number;
  /** In order of appearance. */
  symbols: SymbolFact[];
  chunks: Chunk[];
  imports: ImportFact[];
  /** Why the outline may be incomplete, such as a syntax error. */
  problems: string[];
  /** The file's own doc comment, or a document's title. */
  doc?: string;
  /** From a document's front matter. */
  tags?: string[];
}

export interface FileFacts {
  outline: Outline;
  /** Read only by resolution; absent for documents and plain text. */
  code?: CodeFacts;
}
