import MarkdownIt, { type Env, type StateBlock, type Token } from 'markdown-it';
import { oneLine } from '../lines.js';

// Inline markup is parsed only where it is asked for, which is most of the cost of a parse.
const commonMark = new MarkdownIt({ html: true }).disable('inline');
// In MDX a tag does not swallow the lines after it, and indentation never makes code.
const mdx = new MarkdownIt({ html: false }).disable(['inline', 'code']);
mdx.block.ruler.before('table', 'mdx_code', skipMdxCode);
const inline = new MarkdownIt({ html: true });
// Targets are reported as they were typed, not percent-encoded.
inline.normalizeLink = commonMark.normalizeLink = mdx.normalizeLink = (target) => target;

/** An underscore inside a word is never emphasis. */
const MAYBE_MARKUP = /[*`[<&\\~]|(?<![a-z\d])_|_(?![a-z\d])/i;

export interface MarkdownBlocks {
  /** Their `map` counts the lines of the whole file, from 0. */
  tokens: Token[];
  /** Holds the link definitions. */
  env: Env;
}

export function parseBlocks(
  language: string,
  lines: readonly string[],
  frontMatterLines: number,
): MarkdownBlocks {
  const env: Env = {};
  // The parser would count a stray carriage return as a line end.
  const body = '\n'.repeat(frontMatterLines) + lines.slice(frontMatterLines).join('\n').replaceAll('\r', ' ');
  if (language !== 'mdx') return { tokens: commonMark.parse(body, env), env };
  return { tokens: mdx.parse(body.replace(/^[ \t]+(?=#{1,6} |```|~~~)/gm, ''), env), env };
}

export function parseInline(source: string, env: Env): Token[] {
  return inline.parseInline(source, env)[0]?.children ?? [];
}

/** Inline Markdown as a reader sees it, on one line. */
export function plainText(source: string, env: Env): string {
  if (!MAYBE_MARKUP.test(source)) return oneLine(source);
  const parts = parseInline(source, env).map((token) => {
    if (token.type === 'text' || token.type === 'code_inline') return token.content;
    if (token.type.endsWith('break')) return ' ';
    // `Result<T>` and `__init__` are names far more often than they are markup.
    if (token.type === 'html_inline') return /^<[A-Z]\w*>$/.test(token.content) ? token.content : '';
    return token.markup === '__' && /__[a-z_]+__/.test(source) ? '__' : '';
  });
  return oneLine(parts.join(''));
}

/** Passes over comments and module statements, whose lines may look like Markdown. */
function skipMdxCode(state: StateBlock, startLine: number, endLine: number): boolean {
  const lineAt = (line: number) => state.src.slice(state.bMarks[line], state.eMarks[line]).trim();
  const opener = /^(?:\{\/\*|<!--|(?:import|export) )/.exec(lineAt(startLine))?.[0];
  if (opener === undefined) return false;
  const closer = opener === '{/*' ? '*/' : opener === '<!--' ? '-->' : undefined;
  let backticks = 0;
  for (let line = startLine; line < endLine; line++) {
    backticks += lineAt(line).split('`').length - 1;
    const isStatementEnd = backticks % 2 === 0 && (line + 1 === endLine || state.isEmpty(line + 1));
    if (closer === undefined ? isStatementEnd : lineAt(line).includes(closer)) {
      state.line = line + 1;
      return true;
    }
  }
  return false;
}
