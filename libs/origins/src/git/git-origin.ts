import { isAbsolute } from 'node:path';
import { fileURLToPath } from 'node:url';
import { PortolanError, required, splitAncestry, type Origin, type OriginRequest } from '@portolan/core';
import { isDamage } from './failures.js';
import { LocalRepository } from './local-repository.js';
import { firstCommit, readObjects } from './objects.js';
import { checkRef, isUnknownRef } from './ref-names.js';
import { RemoteRepository } from './remote-repository.js';
import { parseRemoteUrl } from './remote-url.js';
import type { Repository } from './repository.js';
import { treeChanges } from './tree-changes.js';
import { listTree, MISSING_OBJECT } from './tree.js';
import { isVersion, tagOfVersion } from './version-tags.js';

export const gitOrigin: Origin = {
  async open(request) {
    const { source, ref, signal } = request;
    const ancestry = splitAncestry(ref);
    if (!ancestry) checkRef(ref);
    const repository = await repositoryOf(request);
    const commit = await (ancestry
      ? ancestorIn(repository, ancestry, signal)
      : commitOf(repository, request));
    const repairOrThrow = async (error: unknown): Promise<never> => {
      if (isDamage(error)) await repository.repair?.();
      throw error;
    };
    return {
      commit,
      branch: ref === 'HEAD' ? await repository.headBranch() : undefined,
      warnings: [],
      async list() {
        const entries = await listTree(repository.gitDir, commit, source.options, signal).catch(
          repairOrThrow,
        );
        if (entries.some(({ skipReason }) => skipReason === MISSING_OBJECT)) await repository.repair?.();
        return entries;
      },
      // The earlier commit may be gone, as after a forced push.
      changesSince: (from) =>
        treeChanges(repository.gitDir, { from, to: commit }, source.options, signal).catch(() => undefined),
      async *read(entries) {
        const ids = entries.map(({ version }) => version);
        let index = 0;
        try {
          for await (const bytes of readObjects(repository.gitDir, ids, signal)) {
            const entry = required(entries[index++], 'entry for a git object');
            if (!bytes) await repository.repair?.();
            yield bytes ? { entry, bytes } : { entry, problem: MISSING_OBJECT };
          }
        } catch (error) {
          await repairOrThrow(error);
        }
      },
    };
  },
};

async function ancestorIn(
  repository: Repository,
  { commit, steps }: { commit: string; steps: string },
  signal: AbortSignal,
): Promise<string> {
  const ancestor = await firstCommit(repository.gitDir, [(await repository.resolve(commit)) + steps], signal);
  if (ancestor) return ancestor;
  throw new PortolanError(
    'source_failed',
    `The commit ${commit.slice(0, 7)} has no ancestor ${steps}: its history is shorter, or the clone is shallow.`,
  );
}

export async function repositoryOf({
  source,
  credential,
  cacheDir,
  signal,
}: Omit<OriginRequest, 'ref'>): Promise<Repository> {
  const { location } = source;
  if (isAbsolute(location)) return LocalRepository.open(location, signal);
  if (location.startsWith('file://')) return LocalRepository.open(fileURLToPath(location), signal);
  // Checked again, since a stored location may not have come through `parseLocation`.
  return new RemoteRepository({ url: parseRemoteUrl(location).location, credential }, cacheDir, signal);
}

async function commitOf(repository: Repository, { source, ref }: OriginRequest): Promise<string> {
  try {
    return await repository.resolve(ref);
  } catch (error) {
    if (!isUnknownRef(error) || !isVersion(ref)) throw error;
    const names = (await repository.listRefs()).refs.map(({ name }) => name);
    const tag = tagOfVersion(ref, names, source);
    if (tag === undefined) throw error;
    return repository.resolve(tag);
  }
}
