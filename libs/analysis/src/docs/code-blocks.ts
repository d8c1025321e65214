import type { LineRange, Outline } from '@portolan/core';

export interface CodeBlock extends LineRange {
  language: string;
}

const SPELLINGS = new Map(
  [
    'javascript js jsx mjs cjs node',
    'typescript ts tsx mts',
    'python py python3 pycon ipython',
    'shell sh bash zsh console shell-session shellscript',
    'yaml yml',
    'json jsonc json5',
    'rust rs',
    'ruby rb',
    'go golang',
    'csharp cs c#',
    'cpp c++',
    'kotlin kt',
  ].flatMap((row) => row.split(' ').map((name) => [name, row.replace(/ .*/, '')] as const)),
);

/** One name for the several that people put on a listing. */
export function listingLanguage(typed: string): string {
  const name = typed.trim().toLowerCase().replace(/^\./, '');
  return SPELLINGS.get(name) ?? name;
}

/** A document's listings that name their language. In HTML, a listing has the lines of the chunk that holds it. */
export function codeBlocks(text: string, { language, chunks }: Outline): CodeBlock[] {
  if (language === 'rst') return directiveBlocks(text.split('\n'));
  if (language !== 'html') return fencedBlocks(text.split('\n'));
  return chunks.flatMap(({ text: readable = '', startLine, endLine }) =>
    fencedBlocks(readable.split('\n')).map((block) => ({ ...block, startLine, endLine })),
  );
}

/** At any indentation, since MkDocs indents the fences in its tabs and admonitions. */
function fencedBlocks(lines: readonly string[]): CodeBlock[] {
  const blocks: CodeBlock[] = [];
  let open: { fence: string; language: string; startLine: number } | undefined;
  const close = (endLine: number) => {
    if (open?.language) blocks.push({ language: open.language, startLine: open.startLine, endLine });
    open = undefined;
  };
  for (const [at, line] of lines.entries()) {
    const [, fence, info = ''] = /^[\s>]*(?:(?:[-*+]|\d+[.)]) +)?(`{3,}|~{3,})([^`]*)$/.exec(line) ?? [];
    if (fence === undefined) continue;
    if (!open)
      open = {
        fence,
        language: listingLanguage(/^[\s{.]*([\w+#-]*)/.exec(info)?.[1] ?? ''),
        startLine: at + 1,
      };
    else if (fence.startsWith(open.fence) && info.trim() === '') close(at + 1);
  }
  close(lines.length);
  return blocks;
}

function directiveBlocks(lines: readonly string[]): CodeBlock[] {
  return lines.flatMap((line, at) => {
    const [, indent = '', name] = /^(\s*)\.\. +(?:code-block|sourcecode|code):: *(\S+)/i.exec(line) ?? [];
    if (name === undefined) return [];
    let last = at;
    for (let next = at + 1; next < lines.length; next++) {
      const depth = lines[next]?.search(/\S/) ?? 0;
      if (depth > indent.length) last = next;
      else if (depth >= 0) break;
    }
    return { language: listingLanguage(name), startLine: at + 1, endLine: last + 1 };
  });
}
