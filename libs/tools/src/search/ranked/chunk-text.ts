import type { LineRange, Outline } from '@portolan/core';

/** Where the lines start, as far as they have been needed. It lasts as long as the reader keeps the outline. */
const lineStarts = new WeakMap<Outline, number[]>();

export function chunkText(text: string, outline: Outline, { startLine, endLine }: LineRange): string {
  const starts = lineStarts.get(outline) ?? [0];
  lineStarts.set(outline, starts);
  for (let start = starts.at(-1) ?? 0; starts.length <= endLine && start < text.length;)
    starts.push((start = text.indexOf('\n', start) + 1 || text.length));
  return text.slice(starts[startLine - 1] ?? text.length, starts[endLine] ?? text.length);
}
