import type { FileFacts, Outline } from '@portolan/core';
import { chunkLines } from '../chunker.js';
import { Extractor } from './extractor.js';
import { packFacts } from './pack-facts.js';
import { SourceText } from './source-text.js';
import type { SyntaxTree } from './syntax-tree.js';
import type { Syntax } from './syntax.js';

export function extractFacts(language: string, syntax: Syntax, tree: SyntaxTree, text: string): FileFacts {
  const source = new SourceText(text, tree.comments);
  const file = new Extractor(language, syntax, source);
  file.read(tree.root);

  const problems: string[] = [];
  if (tree.errorAt !== undefined) problems.push(`Syntax error at line ${source.lineAt(tree.errorAt)}`);
  if (file.tooDeepAt !== undefined)
    problems.push(`Code at line ${source.lineAt(file.tooDeepAt)} is nested too deeply to read`);
  const { symbols, imports } = file;
  const chunks = chunkLines(text, symbols);
  const outline: Outline = { language, lineCount: source.lineCount, symbols, chunks, imports, problems };
  const firstCode = tree.root.children.find((node) => !node.text.startsWith('#!'));
  const doc = file.doc ?? source.fileComment(firstCode?.start ?? text.length);
  if (doc) outline.doc = doc;
  return syntax.outlineOnly ? { outline } : { outline, code: packFacts(file) };
}
