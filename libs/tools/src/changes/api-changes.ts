import {
  breakingChanges,
  familyOf,
  publishedApi,
  reExports,
  visibleApi,
  withoutPrivateModules,
  type BreakingChange,
  type PublicApi,
  type SymbolChange,
} from '@portolan/analysis';
import { keyLabel, required, splitSymbolId, type IndexReader, type Snapshot } from '@portolan/core';
import { isCode, isSidelined } from '../targets/file-roles.js';
import type { Comparison } from './compare.js';
import { typesAround } from './types-around.js';

type Sides = Pick<Comparison, 'base' | 'head' | 'before' | 'after' | 'symbols'>;

/** Those of these published keys that other sources use. */
export type KeysInUse = (keys: string[]) => Promise<ReadonlySet<string>>;

const BARREL = /(?:^|\/)(?:index|__init__|mod|lib)\.\w+$/;

/** The public API is what a source publishes as packages or, in a language where it publishes nothing, exports. */
export async function apiChanges(
  reader: IndexReader,
  sides: Sides,
  skipped: ReadonlySet<string>,
  keysInUse?: KeysInUse,
): Promise<BreakingChange[]> {
  const { base, head, before, after, symbols } = sides;
  const [old, now] = await Promise.all([publishedPlaces(reader, base), publishedPlaces(reader, head)]);
  const packaged = new Set(old.map(({ family }) => family));
  // An edit to a barrel or a manifest changes the names of symbols whose own files stay the same.
  const [oldIds, newIds] = [old, now].map((entries) => new Map(entries.map(({ key, id }) => [key, id])));
  const renamed = [...old, ...now].filter(({ key }) => oldIds?.get(key) !== newIds?.get(key));
  const paths = new Set([...before.keys(), ...after.keys(), ...renamed.map(({ path }) => path)]).difference(
    skipped,
  );

  const apiOf = async (snapshot: Snapshot, published: typeof old): Promise<PublicApi> => {
    const manifest = await reader.manifest(snapshot);
    const files = [...paths]
      .flatMap((path) => manifest.files.get(path) ?? [])
      .filter((file) => isCode(file) && !isSidelined(snapshot, file.path));
    const loaded = await reader.outlines(files);
    const outlines = new Map(files.map(({ path }, index) => [path, required(loaded[index], 'outline')]));
    const loose = new Map([...outlines].filter(([, { language }]) => !packaged.has(familyOf(language))));
    const types = await typesAround(reader, snapshot, files, snapshot === base ? before : after);
    return new Map([...publishedApi(published, outlines, types), ...visibleApi(loose, types)]);
  };
  const lostKeys = old.map(({ key }) => key).filter((key) => !newIds?.has(key));
  const inUse = new Set([...((await keysInUse?.(lostKeys)) ?? [])].map(keyLabel));
  const isForwarded = ({ before: origin, definition }: SymbolChange, publicName: string): boolean => {
    const name = definition.symbol.qualifiedName.replace(/\..*/, '');
    const offers = (path: string, files: Sides['before'], from: string) => {
      const file = files.get(path);
      return file !== undefined && reExports(file, name, from);
    };
    if (!origin || origin.symbol.qualifiedName !== definition.symbol.qualifiedName) return false;
    const family = familyOf(before.get(origin.path)?.outline.language ?? '');
    // Published names already account for re-exports, except those of a Python module that is no package.
    if (packaged.has(family) && family !== 'python') return false;
    if (offers(origin.path, after, definition.path)) return true;
    // A barrel is no help to those who import from the old module itself.
    if (inUse.has(publicName)) return false;
    return [...after.keys()].some(
      (path) =>
        BARREL.test(path) && offers(path, before, origin.path) && offers(path, after, definition.path),
    );
  };
  return breakingChanges({
    before: await apiOf(base, old),
    after: await apiOf(head, now),
    changes: symbols,
    isForwarded,
    inUse,
  });
}

async function publishedPlaces(reader: IndexReader, snapshot: Snapshot) {
  const [published, { files }] = await Promise.all([reader.published(snapshot), reader.manifest(snapshot)]);
  const modules = [...new Set(published.map(({ id }) => id))].flatMap(
    (id) => (id.endsWith('.rs') && files.get(id)) || [],
  );
  const texts = new Map((await reader.texts(modules)).map((text, at) => [modules[at]?.path, text]));
  return withoutPrivateModules(published, (path) => texts.get(path)).flatMap(({ key, id }) => {
    const file = files.get(splitSymbolId(id, files)?.path ?? '');
    return file && !isSidelined(snapshot, file.path)
      ? { key, id, path: file.path, family: familyOf(file.language) }
      : [];
  });
}
