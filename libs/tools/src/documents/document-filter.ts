import {
  codeBlocks,
  foldCategory,
  foldTag,
  hasTags,
  isDocumentation,
  listingLanguage,
  type Labels,
} from '@portolan/analysis';
import { required, type FileEntry, type LineRange, type Outline, type Snapshot } from '@portolan/core';
import { isProse } from '../doc-upkeep/documents.js';
import type { ToolContext } from '../framework/context.js';
import { isDocument } from '../targets/file-roles.js';
import { labellerOf } from './labels.js';

interface Placed {
  snapshot: Snapshot;
  file: FileEntry;
}

export type LabelledDocument = Placed & { outline: Outline; labels: Labels };

export interface LabelFilters {
  category?: string | undefined;
  tags?: readonly string[] | undefined;
}

/** The documents among the files that have these labels, in their order. A label that none has gives a warning. */
export async function labelledDocuments(
  context: ToolContext,
  files: readonly Placed[],
  filters: LabelFilters,
): Promise<LabelledDocument[]> {
  const documents: LabelledDocument[] = [];
  for (const [snapshot, own] of Map.groupBy(
    files.filter(({ file }) => isDocument(file)),
    (each) => each.snapshot,
  )) {
    const [label, outlines] = await Promise.all([
      labellerOf(context, snapshot),
      context.reader.outlines(own.map(({ file }) => file)),
    ]);
    for (const [at, { file }] of own.entries()) {
      const outline = required(outlines[at], 'outline');
      if (isDocumentation(outline))
        documents.push({ snapshot, file, outline, labels: label(file.path, outline) });
    }
  }
  const tags = filters.tags?.map(foldTag) ?? [];
  const categories = filters.category?.trim() ? filters.category.split(',').map(foldCategory) : [];
  if (files.length > 0) {
    warnOfAbsent(
      context,
      'has the tag',
      tags,
      documents.flatMap(({ labels }) => labels.tags),
    );
    warnOfAbsent(
      context,
      'is in the category',
      categories,
      documents.map(({ labels }) => labels.category),
    );
  }
  return documents.filter(
    ({ labels }) =>
      hasTags(labels.tags, tags) && (categories.length === 0 || categories.includes(labels.category)),
  );
}

/** By file id: the code blocks of one language, for the documents that have any. */
export async function listingsIn(
  context: ToolContext,
  files: readonly Placed[],
  typed: string,
): Promise<Map<number, LineRange[]>> {
  const prose = files.map(({ file }) => file).filter(isProse);
  const [texts, outlines] = await Promise.all([context.reader.texts(prose), context.reader.outlines(prose)]);
  const blocks = prose.map((_, at) =>
    codeBlocks(required(texts[at], 'text'), required(outlines[at], 'outline')),
  );
  const wanted = listingLanguage(typed);
  if (files.length > 0)
    warnOfAbsent(
      context,
      'has code in',
      [wanted],
      blocks.flat().map(({ language }) => language),
    );
  const found = prose.map(
    ({ id }, at) => [id, blocks[at]?.filter(({ language }) => language === wanted) ?? []] as const,
  );
  return new Map(found.filter(([, own]) => own.length > 0));
}

function warnOfAbsent(
  context: ToolContext,
  what: string,
  wanted: readonly string[],
  held: readonly string[],
): void {
  const present = new Set(held);
  const absent = wanted.find((each) => !present.has(each));
  if (absent !== undefined)
    context.warn(
      `No document ${what} ${JSON.stringify(absent)}. There are: ${[...present].sort().slice(0, 20).join(', ') || 'none'}.`,
    );
}
