import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, expect, it } from '@jest/globals';
import { bundleProgram, eventually, GitRepository, removeScratch } from '@portolan/testing';
import { readGit, streamGit, useGitLauncher } from './run-git.js';

const release = useGitLauncher(
  pathToFileURL(await bundleProgram(new URL('launcher-process.ts', import.meta.url))),
);
const LARGE = 'line\n'.repeat(400_000);
const gitDir = join(new GitRepository({ 'large.txt': LARGE }).path, '.git');

afterAll(() => {
  release();
  removeScratch();
});

/** A git that keeps running, with its own process id and that of the process that started it. */
async function longGit(signal?: AbortSignal) {
  const alias = 'alias.stay=!echo $PPID $(cut -d" " -f4 /proc/$PPID/stat); exec sleep 60';
  const output = streamGit(gitDir, ['-c', alias, 'stay'], '', signal);
  const [pid = 0, parent = 0] = String((await output.next()).value)
    .split(' ')
    .map(Number);
  return { output, pid, parent };
}

const isGone = (pid: number) => eventually(() => expect(() => process.kill(pid, 0)).toThrow('ESRCH'));

it('passes input, output and failures through, for several commands at once', async () => {
  const [shown, batch] = await Promise.all([
    readGit(gitDir, ['show', 'HEAD:large.txt']),
    readGit(gitDir, ['cat-file', '--batch-check'], 'HEAD:large.txt\n'),
  ]);
  expect(shown.toString()).toBe(LARGE);
  expect(batch.toString()).toMatch(/ blob 2000000\n$/);
  await expect(readGit(gitDir, ['show', 'HEAD:absent'])).rejects.toMatchObject({
    code: 'source_failed',
    message: expect.stringContaining("path 'absent' does not exist"),
  });
});

it('ends git when the reader leaves or the job is cancelled', async () => {
  const left = await longGit();
  expect(left.parent).not.toBe(process.pid);
  await left.output.return(undefined);
  await isGone(left.pid);

  const job = new AbortController();
  const cancelled = await longGit(job.signal);
  job.abort(new Error('cancelled'));
  await expect(cancelled.output.next()).rejects.toThrow('cancelled');
  await isGone(cancelled.pid);
});

it('fails as passing when the launcher is killed, and starts another', async () => {
  const { output, pid, parent } = await longGit();
  process.kill(parent, 'SIGKILL');
  await expect(output.next()).rejects.toMatchObject({ code: 'unavailable' });
  process.kill(pid);
  expect((await readGit(gitDir, ['cat-file', '-t', 'HEAD'])).toString()).toBe('commit\n');
});
