import { shareOfHeap } from '@portolan/core';
import { DomHandler, Parser } from 'htmlparser2';
import MarkdownIt from 'markdown-it';
import { TooLarge } from '../http/http-client.js';

export type Nodes = DomHandler['dom'];

/** The parser's time grows with the square of the depth. */
const MAX_DEPTH = 10_000;
const BYTES_PER_ELEMENT = 800;
/** Rendering Markdown takes up to two hundred times its size, so more than this is rendered in pieces. */
const PIECE_CHARS = 2 ** 17;
const FENCE = /^(`{3,}(?!.*`)|~{3,})/;
const LINK_DEFINITION = /^ {0,3}\[[^\]\n]+\]:.*$/gm;

const markdown = new MarkdownIt({ html: true, linkify: true });
markdown.linkify.set({ fuzzyLink: false });

export function htmlTree(html: string): Nodes {
  const tree = new BoundedTree();
  new Parser(tree).end(html);
  return tree.dom;
}

/** One tree, or for a long text several that hold its links but not its layout. */
export function* markdownTrees(text: string): Generator<Nodes> {
  if (text.length <= PIECE_CHARS) {
    yield htmlTree(markdown.render(text));
    return;
  }
  const definitions = {};
  for (const [line] of text.matchAll(LINK_DEFINITION)) markdown.parse(line, definitions);
  let piece = '';
  for (const line of proseLines(text)) {
    piece += line;
    if (piece.length < PIECE_CHARS) continue;
    yield htmlTree(markdown.render(piece, definitions));
    piece = '';
  }
  yield htmlTree(markdown.render(piece, definitions));
}

/** Without fenced code or indents, so that a piece may start at any of them. A vast line comes in parts. */
function* proseLines(text: string): Generator<string> {
  let fence: string | undefined;
  for (const [whole] of text.matchAll(/[^\n]*\n|[^\n]+/g)) {
    const line = whole.trimStart() || '\n';
    const marks = FENCE.exec(line)?.[1];
    if (fence !== undefined) fence = marks?.startsWith(fence) ? undefined : fence;
    else if (marks !== undefined) fence = marks;
    else for (let at = 0; at < line.length; at += PIECE_CHARS) yield line.slice(at, at + PIECE_CHARS);
  }
}

class BoundedTree extends DomHandler {
  private readonly maxElements = Math.floor(shareOfHeap(1 / 2) / BYTES_PER_ELEMENT);
  private elements = 0;

  override onopentag(name: string, attribs: Record<string, string>): void {
    if (this.tagStack.length > MAX_DEPTH)
      throw new TooLarge('source_failed', `too large: its elements are nested over ${MAX_DEPTH} deep`);
    if (++this.elements > this.maxElements)
      throw new TooLarge('source_failed', `too large: the heap has room for ${this.maxElements} elements`);
    super.onopentag(name, attribs);
  }
}
