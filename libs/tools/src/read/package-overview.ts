import { compareText, keyLabel, type IndexReader, type Snapshot } from '@portolan/core';
import { posix } from 'node:path';
import { bestBuild } from '../targets/builds.js';
import type { Draft } from './draft.js';

const MODULE_COUNTS = [40, 15, 5];
const DESCRIPTIONS: [file: string, pattern: RegExp][] = [
  ['package.json', /^\s*"description":\s*"(.+)"/m],
  ['PKG-INFO', /^Summary: (.+)/m],
  ['Cargo.toml', /^description = "+\s*([^"]+)/m],
  ['hex_metadata.config', /^\{<<"description">>,\s*<<"((?:[^"\\]|\\.)+)"/m],
];

/** Heads each view of a package's top folder with what it is, and the file to read for each module that it offers. */
export async function withPackageOverview(
  drafts: Draft[],
  snapshot: Snapshot,
  reader: IndexReader,
): Promise<Draft[]> {
  const modules = await publicModules(snapshot, reader);
  const title = [
    `${snapshot.source.location} ${snapshot.commit}`,
    ...(await descriptionOf(snapshot, reader)),
  ].join(' — ');
  return drafts.map((draft, index) => {
    const shown = modules.slice(0, MODULE_COUNTS[index] ?? 0);
    const more = modules.length > shown.length ? [` +${modules.length - shown.length}`] : [];
    const listed =
      shown.length > 0 ? ['modules (read one with view "interface"):', ...shown, ...more, 'contents:'] : [];
    return { ...draft, text: [title, ...listed, draft.text].join('\n') };
  });
}

async function publicModules(snapshot: Snapshot, reader: IndexReader): Promise<string[]> {
  const [published, { files }] = await Promise.all([reader.published(snapshot), reader.manifest(snapshot)]);
  const byModule = Map.groupBy(
    published.filter(({ id }) => files.has(id) && !id.endsWith('.json')),
    ({ key }) => keyLabel(key).replace(/^\w+:/, '').replace('#', '.'),
  );
  // Rust declares a module's visibility in its parent.
  const parents = [...byModule.values()]
    .flat()
    .flatMap(({ id }) => (id.endsWith('.rs') ? (files.get(id) ?? []) : []));
  const declarations = (await reader.texts(parents)).join('\n').matchAll(/\bpub mod (\w+)/g);
  const offered = new Set(Array.from(declarations, ([, name]) => name));
  const isHidden = (name: string) => name.startsWith('_') || (parents.length > 0 && !offered.has(name));
  return [...byModule]
    .filter(([module]) => !module.split('.').slice(1).some(isHidden))
    .sort(([a], [b]) => a.split(/[./]/).length - b.split(/[./]/).length || compareText(a, b))
    .map(([module, entries]) => {
      const [path = ''] = bestBuild(
        entries.map(({ id }) => id),
        String,
      );
      // A Go package is a whole folder.
      return ` ${module}: ${path.endsWith('.go') && entries.length > 1 ? `${posix.dirname(path)}/` : path}`;
    });
}

async function descriptionOf(snapshot: Snapshot, reader: IndexReader): Promise<string[]> {
  const { files } = await reader.manifest(snapshot);
  for (const [path, pattern] of DESCRIPTIONS) {
    const file = files.get(path);
    const description = file && pattern.exec((await reader.texts([file])).join(''))?.[1];
    if (description) return [description.replace(/\s+/g, ' ').trim().slice(0, 200)];
  }
  return [];
}
