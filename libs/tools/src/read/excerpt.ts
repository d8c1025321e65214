import { required, type LineRange } from '@portolan/core';
import { firstFew } from '../analyze/report.js';
import { labelLine } from '../documents/labels.js';
import { countTokens } from '../framework/tokens.js';
import { lineLabel } from '../targets/index.js';
import type { Draft } from './draft.js';
import type { Passage } from './passages.js';
import { useRows } from './uses.js';

/** Real text stays far below this, so longer text need not be counted. */
const MAX_CHARACTERS_PER_TOKEN = 24;
/** What the uses may take from a body that does not fit. */
const USES_SHARE = 0.3;
const NAMES_SHOWN = 6;
const NAMESAKES_SHOWN = 2;

/** The part of a passage that one answer shows. */
export interface Excerpt {
  draft: Draft;
  /** The body alone. */
  text: string;
  lines: LineRange | undefined;
  usesShown: number;
  truncated: boolean;
  /** The target that goes on where this stops. */
  next: string | undefined;
  /** As the text answer shows it: heading, body, uses and notes. */
  block: string;
}

/** The richest form of a passage within `tokens`, or undefined when not even its first words fit. */
export function excerptOf(passage: Passage, tokens: number): Excerpt | undefined {
  const within = (limit: number) => (excerpt: Excerpt) =>
    excerpt.block.length <= limit * MAX_CHARACTERS_PER_TOKEN && countTokens(`${excerpt.block}\n`) <= limit;
  const allUses = passage.uses.length;
  const withUses = (draft: Draft, end: number) =>
    largest(allUses, (count) => compose(passage, draft, end, count), within(tokens));

  for (const draft of passage.drafts) {
    const whole = withUses(draft, draft.text.length);
    if (whole) return whole;
  }
  const draft = required(passage.drafts.at(-1), 'draft');
  const reserved =
    allUses > 0 ? Math.min(tokens * USES_SHARE, countTokens(useRows(passage.uses).join('\n'))) : 0;
  const fits = within(tokens - reserved);
  const horizon = draft.text.slice(passage.offset, passage.offset + tokens * MAX_CHARACTERS_PER_TOKEN);
  const lineEnds = [...horizon.matchAll(/(?<=[^\n])\n/g)].map(({ index }) => passage.offset + index);
  const longest = (ends: readonly number[]) =>
    largest(
      ends.length - 1,
      (at) => required(ends[at], 'end'),
      (end) => fits(compose(passage, draft, end, 0)),
    );
  // A line is split only when it alone is too long.
  const end =
    longest(lineEnds) ??
    longest(characterEnds(horizon.slice(0, (lineEnds[0] ?? Infinity) - passage.offset), passage.offset));
  return end === undefined ? undefined : withUses(draft, end);
}

function compose(passage: Passage, draft: Draft, end: number, usesShown: number): Excerpt {
  const { resolved, sourcePrefix, offset, uses } = passage;
  const isCut = end < draft.text.length;
  const text = draft.text.slice(offset, end);
  const lines = draft.verbatim
    ? { startLine: lineAt(draft, offset), endLine: lineAt(draft, end) }
    : draft.lines;
  const next = isCut ? sourcePrefix + resumeAt(passage, draft, end) : undefined;

  const notes: string[] = [];
  if (next !== undefined)
    notes.push(`next: ${JSON.stringify(next)}${draft.view === 'full' ? '' : ` with view "${draft.view}"`}`);
  else if (draft.omission) notes.push(draft.omission);
  if (usesShown < uses.length) notes.push(`${uses.length - usesShown} more uses; raise budget`);
  const truncated = notes.length > 0;
  if (resolved.kind === 'symbol' && resolved.namesakes.length > 0) {
    const more = resolved.namesakes.length - NAMESAKES_SHOWN;
    notes.push(
      `same name: ${resolved.namesakes.slice(0, NAMESAKES_SHOWN).join(', ')}${more > 0 ? `, +${more}` : ''}`,
    );
  }
  if (resolved.kind !== 'folder' && draft.view !== 'full')
    notes.push(...resolved.outline.problems.slice(0, 1).map((problem) => `may be incomplete: ${problem}`));
  const { names, labels } = passage;
  if (names.length > 0 && !isCut)
    notes.push(
      `names: ${firstFew(
        names.map((id) => sourcePrefix + id),
        NAMES_SHOWN,
      )}`,
    );
  if (labels && draft.view !== 'full' && !isCut) notes.push(labelLine(labels));

  const rows = [headingOf(passage, draft, lines), text, ...useRows(uses.slice(0, usesShown))];
  const block = [...rows, ...notes.map((note) => `[${note}]`)].join('\n');
  return { draft, text, lines, usesShown, truncated, next, block };
}

function headingOf(
  { resolved, sourcePrefix, url }: Passage,
  draft: Draft,
  lines: LineRange | undefined,
): string {
  if (resolved.kind === 'folder' || !lines) return `== ${sourcePrefix}${resolved.id} overview`;
  const name = resolved.kind === 'symbol' ? resolved.id : resolved.file.path;
  const view = draft.view === 'full' ? '' : ` ${draft.view}, ids are path#name`;
  return `== ${sourcePrefix}${name} ${lineLabel(lines)}${view}${url ? ` ${url}` : ''}`;
}

function resumeAt({ resolved }: Passage, draft: Draft, end: number): string {
  const start = draft.text[end] === '\n' ? end + 1 : end;
  if (!draft.verbatim || resolved.kind === 'folder') return `${resolved.id}@${start}`;
  const column = start - (draft.text.lastIndexOf('\n', start - 1) + 1);
  const range = `${lineAt(draft, start)}-${required(draft.lines, 'lines').endLine}`;
  return `${resolved.file.path}:${range}${column > 0 ? `@${column}` : ''}`;
}

function lineAt({ text, lines }: Draft, offset: number): number {
  let line = lines?.startLine ?? 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) line++;
  return line;
}

/** Every place in a text that does not split a character. */
function characterEnds(text: string, offset: number): number[] {
  return [...text.matchAll(/[^]/gu)].map(({ index, 0: character }) => offset + index + character.length);
}

/** By bisection, the value made from the highest number in `0..max` that passes. The highest is tried first. */
function largest<T>(max: number, make: (count: number) => T, passes: (value: T) => boolean): T | undefined {
  let best: T | undefined;
  for (let low = 0, high = max, count = max; low <= high; count = Math.floor((low + high) / 2)) {
    const value = make(count);
    if (passes(value)) [best, low] = [value, count + 1];
    else high = count - 1;
  }
  return best;
}
