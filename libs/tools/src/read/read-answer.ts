import { symbolId } from '@portolan/core';
import type { Page } from '../framework/page.js';
import { countTokens } from '../framework/tokens.js';
import { excerptOf, type Excerpt } from './excerpt.js';
import type { Failure, Passage } from './passages.js';
import { shareBudget, type Fitter } from './share-budget.js';
import { clipped } from './symbol-lines.js';
import { useRows } from './uses.js';

interface Shown {
  block: string;
  excerpt?: Excerpt;
  truncated: boolean;
}

/** Writes the text answer, and returns one JSON item for each target, holding what the text shows of it. */
export function renderItems(items: readonly (Passage | Failure)[], page: Page): { items: object[] } {
  const shown = fitToPage(items.map(fitterOf), page).map((it) =>
    it && page.tryAdd(it.block) ? it : undefined,
  );
  const missing = items.flatMap((_, index) => (shown[index] ? [] : index + 1));
  if (missing.length > 0) page.cut(`no room for ${positions(missing)}; ask again or raise budget`);
  else if (shown.some((it) => it?.truncated)) page.cut('as noted; or raise budget');
  return {
    items: items.map((item, index) =>
      'error' in item ? failureJson(item) : passageJson(item, shown[index]?.excerpt),
    ),
  };
}

/** Clients also cap an answer's characters, which a large budget can reach first. */
function fitToPage(fitters: readonly Fitter<Shown>[], page: Page): (Shown | undefined)[] {
  for (let room = page.room; ;) {
    const shown = shareBudget(fitters, room);
    const characters = shown.reduce((total, it) => total + (it ? it.block.length + 1 : 0), 0);
    if (characters <= page.characterRoom) return shown;
    room = Math.floor(room * Math.min(0.9, page.characterRoom / characters));
  }
}

function fitterOf(item: Passage | Failure): Fitter<Shown> {
  if (!('error' in item))
    return (tokens) => {
      const excerpt = excerptOf(item, tokens);
      return excerpt && { block: excerpt.block, excerpt, truncated: excerpt.truncated };
    };
  const rows = item.error.message.split('\n');
  const forms = rows.map((_, dropped) => ({
    block: `== ${clipped(item.target, 80)} failed\n${rows.slice(0, rows.length - dropped).join('\n')}${dropped > 0 ? ' …' : ''}`,
    truncated: dropped > 0,
  }));
  return (tokens) => forms.find(({ block }) => countTokens(`${block}\n`) <= tokens);
}

function positions(missing: readonly number[]): string {
  const [first = 0] = missing;
  if (missing.length === 1) return `target ${first}`;
  const last = missing.at(-1) ?? first;
  return last - first + 1 === missing.length
    ? `targets ${first}-${last}`
    : `${missing.length} targets, from number ${first}`;
}

function failureJson({ target, error }: Failure): object {
  return { target, error: error.message, problem: error.problem, candidates: error.candidates };
}

function passageJson(
  { target, resolved, uses, url, names, labels }: Passage,
  excerpt: Excerpt | undefined,
): object {
  const { id, snapshot } = resolved;
  const path = resolved.kind === 'folder' ? id : resolved.file.path;
  const { startLine, endLine } =
    excerpt?.lines ?? (resolved.kind === 'folder' ? { startLine: 0, endLine: 0 } : resolved);
  const place = {
    target,
    source: snapshot.source.name,
    commit: snapshot.commit,
    id,
    path,
    url,
    startLine,
    endLine,
  };
  if (!excerpt) return { ...place, text: '', truncated: true, next: target };

  const { draft, text, truncated, next, usesShown } = excerpt;
  const symbols = draft.symbols?.map(({ qualifiedName, kind, signature, startLine, endLine }) => ({
    id: symbolId(path, qualifiedName),
    kind,
    signature,
    startLine,
    endLine,
  }));
  const used = uses.slice(0, usesShown);
  const namesakes =
    resolved.kind === 'symbol' && resolved.namesakes.length > 0 ? resolved.namesakes : undefined;
  return {
    ...place,
    view: draft.view,
    text: [text, ...useRows(used)].join('\n'),
    truncated,
    next,
    symbols,
    uses: uses.length > 0 ? used : undefined,
    namesakes,
    names: names.length > 0 ? names : undefined,
    ...labels,
  };
}
