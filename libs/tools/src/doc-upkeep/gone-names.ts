import { batchesOf, type FileEntry, type IndexReader, type Snapshot } from '@portolan/core';
import { BlindSpots } from '../check/blind-spots.js';
import { isType, splitMember, SymbolIndex } from '../check/symbol-index.js';
import { partsOf } from '../check/symbol-names.js';
import { otherVersions, versionLabel } from '../check/versions.js';
import type { ToolContext } from '../framework/context.js';
import { isProse } from './documents.js';
import { isCompound, isOwnCode, meantBy } from './mentions.js';

export interface GoneName {
  reason: string;
  lastVersion?: string;
}

/** `Next.js` and `flask.json` may be a product, a file or a host. */
const ENDING =
  /\.(?:[cm]?[jt]sx?|py[ci]?|rb|go|rs|java|kt|cs|php|[ch](?:pp)?|swift|json|ya?ml|toml|xml|html?|css|mdx?|txt|cfg|ini|conf|env|lock|log|db|sql|sh|exe|com|org|net|io|dev)$/;
/** A file with one of these can have members that it never spells. */
const OPEN_ENDED =
  /__getattr__|__call(?:Static)?\b|method_missing|import \*|export \*|::\*|\bProxy\b|\bpartial\b/;
const WORD = /[\p{L}_$][\p{L}\d_$]*/gu;

/**
 * `gone` has the names that an earlier version defined, and members that their owner does not even spell.
 * `unknown` has those that no code holds at all, which may as well be another library's.
 */
export async function goneNames(
  { reader, history }: Pick<ToolContext, 'reader' | 'history'>,
  snapshot: Snapshot,
  names: readonly string[],
): Promise<{ gone: Map<string, GoneName>; unknown: Set<string> }> {
  const { earlier } = await otherVersions(history, snapshot);
  const index = new SymbolIndex(reader, [snapshot, ...earlier]);
  const spots = await BlindSpots.of(reader, snapshot);
  const files = [...(await reader.manifest(snapshot)).files.values()];
  const ownWords = await wordsOf(
    reader,
    files.filter((file) => isOwnCode({ snapshot, file })),
  );
  const otherWords = await wordsOf(
    reader,
    files.filter((file) => !isOwnCode({ snapshot, file }) && !isProse(file)),
  );
  const [gone, unknown] = [new Map<string, GoneName>(), new Set<string>()];

  for (const name of ownWords.size === 0 ? [] : names) {
    const parts = partsOf(name);
    const word = parts.at(-1) ?? '';
    // A bare name that the code still spells may now be a parameter, a key or an import.
    if (parts.length === 1 && ownWords.has(word)) continue;
    if (
      (await index.definitions(snapshot, name)).some(isOwnCode) ||
      (await index.modules(snapshot, name)).length > 0
    )
      continue;
    const { owner } = splitMember(name) ?? {};
    const modules =
      owner === undefined
        ? []
        : (await index.modules(snapshot, owner)).filter((file) => isOwnCode({ snapshot, file }));
    // A module may pass on what it imports.
    if ((await wordsOf(reader, modules)).has(word)) continue;
    const found =
      (await inEarlier(index, earlier, name)) ??
      (await missingMember(reader, index, snapshot, name, modules));
    if (found && (await spots.doubtAbout(word, found.path)) === undefined)
      gone.set(name, { reason: found.reason, lastVersion: found.lastVersion });
    else if (parts.length === 1 && isCompound(name) && !otherWords.has(word)) unknown.add(name);
  }
  return { gone, unknown };
}

type Evidence = (GoneName & { path?: string }) | undefined;

async function inEarlier(index: SymbolIndex, earlier: readonly Snapshot[], name: string): Promise<Evidence> {
  for (const version of earlier) {
    const [former] = await meantBy(index, version, name);
    const lastVersion = versionLabel(version);
    if (former)
      return {
        reason: `removed; last in ${lastVersion} as ${former.id}`,
        lastVersion,
        path: former.file.path,
      };
  }
  return undefined;
}

async function missingMember(
  reader: IndexReader,
  index: SymbolIndex,
  snapshot: Snapshot,
  name: string,
  modules: readonly FileEntry[],
): Promise<Evidence> {
  const { owner, member } = splitMember(name) ?? {};
  if (owner === undefined || member === undefined || ENDING.test(name) || /^__\w+__$|^new$/.test(member))
    return undefined;
  const owners = (await index.definitions(snapshot, owner)).filter(isOwnCode);
  if (!owners.every(isType)) return undefined;
  const lineages = await Promise.all(owners.map((type) => index.lineage(type)));
  if (
    lineages.some(({ foreign }) => foreign.length > 0) ||
    owners.some(({ symbol }) => symbol.kind === 'type')
  )
    return undefined;
  const homes = [
    ...lineages.flatMap(({ types }) => types.map(({ file }) => file)),
    // After a package's name, a plain word is as often a setting or an entry point.
    ...(isCompound(member) || /^\p{Lu}/u.test(member) ? modules : []),
  ];
  const texts = await reader.texts(homes);
  const mayHave = (text: string) => OPEN_ENDED.test(text) || (text.match(WORD)?.includes(member) ?? false);
  return homes.length === 0 || texts.some(mayHave) ? undefined : { reason: `${owner} has no ${member}` };
}

async function wordsOf(reader: IndexReader, files: readonly FileEntry[]): Promise<Set<string>> {
  const words = new Set<string>();
  for (const batch of batchesOf(files, 100))
    for (const text of await reader.texts(batch)) for (const word of text.match(WORD) ?? []) words.add(word);
  return words;
}
