import type { CodeLanguage } from '../grammar-files.js';
import type { Expr } from './drafts.js';
import type { Extractor } from './extractor.js';
import type { SyntaxNode } from './syntax-tree.js';

/**
 * Reads one kind of node, and must visit whatever within it can hold code. An expression's rule
 * returns what it stands for. `expected` is a value of the type that its place asks for.
 */
export type Rule =
  | ((node: SyntaxNode, file: Extractor, expected?: Expr) => Expr | undefined)
  | ((node: SyntaxNode, file: Extractor, expected?: Expr) => void);

/** Rules by node type. The children of a node that has no rule are visited in order. */
export type Rules = Record<string, Rule>;

export interface Syntax {
  rules: Rules;
  /** Its files get symbols, and no edges. */
  outlineOnly?: boolean;
  /** Tried before `rules` where a type is expected. */
  typeRules?: Rules;
  /**
   * Where a type's members are visible by bare name: throughout it (`implicit`, the default), only
   * outside its methods (`body`), or nowhere (`explicit`).
   */
  memberAccess?: 'implicit' | 'body' | 'explicit';
  /** Whether a local variable is in scope before its declaration. */
  hoistsLocals?: boolean;
  /** Another language that a file is in despite its name, as a `.h` file may be C++. */
  dialectOf?(text: string): CodeLanguage | undefined;
  /** Rewrites what the grammar cannot read. It must keep every offset and line end. */
  prepare?(text: string): string;
  /** Like `prepare`, but tried only after a syntax error, and kept if the first error then comes later. */
  repair?(text: string): string;
  /** The text of a node is what the file says there, and not what was rewritten. */
  keepsSpelling?: boolean;
}
