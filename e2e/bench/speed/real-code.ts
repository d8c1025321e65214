import { shortHash } from '@portolan/core';
import { languageOf, prepareFile } from '@portolan/files';
import { isCodeLanguage } from '@portolan/languages';
import { globSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';

const MAX_FILE_BYTES = 40_000;

export type Files = [path: string, bytes: Uint8Array][];

/** Distinct files of code, whole folders at a time, in an order that mixes the roots evenly. */
export function realCode(roots: readonly string[]): Files {
  const hashes = new Set<string>();
  const files = roots.flatMap((root, index) =>
    globSync('**/*', { cwd: root })
      .sort()
      .flatMap((path): Files => {
        const stats = isCodeLanguage(languageOf(path))
          ? statSync(join(root, path), { throwIfNoEntry: false })
          : undefined;
        if (!stats?.isFile() || stats.size > MAX_FILE_BYTES) return [];
        const bytes = readFileSync(join(root, path));
        const prepared = prepareFile(path, bytes, {});
        return 'text' in prepared && hashes.size < hashes.add(prepared.contentHash).size
          ? [[`part${index}/${path}`, bytes]]
          : [];
      }),
  );
  const folders = [...Map.groupBy(files, ([path]) => shortHash(dirname(path)))];
  return folders.sort(([a], [b]) => (a < b ? -1 : 1)).flatMap(([, inFolder]) => inFolder);
}
