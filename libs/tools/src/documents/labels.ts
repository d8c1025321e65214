import { labeller, type Labels } from '@portolan/analysis';
import type { FileEntry, Outline, Snapshot } from '@portolan/core';
import { documentPurpose } from '@portolan/documents';
import { isProse, rulesOf } from '../doc-upkeep/documents.js';
import type { ToolContext } from '../framework/context.js';
import { cachedByFile } from '../framework/file-cache.js';

type Context = Pick<ToolContext, 'reader' | 'warn'>;

/** Labels by the rules of the snapshot's own file, and then by those in its source's settings. */
export async function labellerOf(
  { reader, warn }: Context,
  snapshot: Snapshot,
): Promise<(path: string, outline: Outline) => Labels> {
  const { rules, base, rulesError } = await rulesOf(reader, snapshot);
  if (rulesError) warn(`Its label rules are not applied: ${rulesError.message}`);
  return labeller([...rules.labels, ...(snapshot.source.options.labels ?? [])], base);
}

const statedPurposes = cachedByFile(async (file, text) => {
  const purpose = isProse(file) ? await documentPurpose(file.language, text) : undefined;
  return purpose === undefined ? [] : [{ purpose }];
});

/** A document's own purpose comes before a rule's. */
export async function withStatedPurpose(
  { reader }: Context,
  file: FileEntry,
  labels: Labels,
): Promise<Labels> {
  const [stated] = (await statedPurposes(reader, [file])).flat();
  return { ...labels, ...stated };
}

const MAX_PURPOSE_CHARACTERS = 200;

export function labelLine({ category, tags, purpose }: Labels): string {
  const shortPurpose = purpose?.replace(/\s+/g, ' ').slice(0, MAX_PURPOSE_CHARACTERS).toWellFormed();
  return [category, tags.length > 0 && `tags ${tags.join(', ')}`, shortPurpose].filter(Boolean).join('; ');
}
