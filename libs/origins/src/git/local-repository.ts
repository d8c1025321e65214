import { readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { PortolanError } from '@portolan/core';
import { firstCommit } from './objects.js';
import { fullNamesOf, mayBeCommitId, namedRefs, unknownRef } from './ref-names.js';
import type { RefListing, Repository } from './repository.js';
import { readGit } from './run-git.js';

/** A checkout, work tree or bare repository on this machine, read in place and never written to. */
export class LocalRepository implements Repository {
  private constructor(
    readonly gitDir: string,
    private readonly path: string,
    private readonly signal: AbortSignal,
  ) {}

  static async open(path: string, signal: AbortSignal): Promise<LocalRepository> {
    const gitDir = await gitDirOf(path);
    if (!gitDir)
      throw new PortolanError(
        'source_failed',
        `${path} does not exist, cannot be read, or is no longer a git repository.`,
      );
    return new LocalRepository(gitDir, path, signal);
  }

  async resolve(ref: string): Promise<string> {
    // A fresh clone has most branches only as origin/name.
    const names = [
      ...fullNamesOf(ref),
      ...(ref === 'HEAD' ? [] : [`refs/remotes/${ref}`, `refs/remotes/origin/${ref}`]),
    ];
    const commit = await firstCommit(this.gitDir, mayBeCommitId(ref) ? [...names, ref] : names, this.signal);
    if (!commit) throw unknownRef(ref, this.path, await this.listRefs());
    return commit;
  }

  async headBranch(): Promise<string | undefined> {
    const head = await readFile(join(this.gitDir, 'HEAD'), 'utf8').catch(() => '');
    if (/^[0-9a-f]+\s*$/.test(head)) return undefined;
    // Work trees and reftable repositories keep it elsewhere, which costs a process.
    return /^ref: refs\/heads\/([^.\s]\S*)/.exec(head)?.[1] ?? (await this.listRefs()).defaultRef;
  }

  async listRefs(): Promise<RefListing> {
    const format = '--format=%(refname) %(objectname) %(*objectname) %(HEAD)';
    const output = await readGit(
      this.gitDir,
      ['for-each-ref', format, 'refs/heads', 'refs/tags'],
      '',
      this.signal,
    );
    const commits = new Map<string, string>();
    let defaultRef: string | undefined;
    for (const line of output.toString().split('\n')) {
      const [name = '', id = '', peeled = '', mark] = line.split(' ');
      commits.set(name, peeled || id);
      if (mark === '*') defaultRef = name.slice('refs/heads/'.length);
    }
    return { defaultRef, refs: namedRefs(commits) };
  }
}

/** The git folder (or a work tree's `.git` file) of a repository whose top is this folder. */
export async function gitDirOf(folder: string): Promise<string | undefined> {
  const statOf = (name: string) => stat(join(folder, name)).catch(() => undefined);
  if ((await statOf('.git/HEAD')) ?? (await statOf('.git'))?.isFile()) return join(folder, '.git');
  const [head, objects, refs] = await Promise.all(['HEAD', 'objects', 'refs'].map(statOf));
  return head?.isFile() && objects?.isDirectory() && refs?.isDirectory() ? folder : undefined;
}
