import { messageOf, PortolanError } from '@portolan/core';
import { gitEnvironment, STALL_SECONDS, type Remote } from './environment.js';
import { gitFailure } from './failures.js';
import { startGitHere, type GitCall, type GitStarter } from './git-process.js';
import { GitLauncher } from './launcher.js';

let startGit: GitStarter = startGitHere;

/** Has this thread's git processes started by a launcher, until the function that it returns is called. */
export function useGitLauncher(script = new URL('git-launcher.js', import.meta.url)): () => void {
  const launcher = new GitLauncher(script);
  startGit = (call, signal) => launcher.start(call, signal);
  return () => {
    startGit = startGitHere;
    launcher.close();
  };
}

/** Runs a command that talks to a remote or changes our clone, and returns its output. */
export async function runGit(
  gitDir: string,
  args: string[],
  remote: Remote,
  signal: AbortSignal,
): Promise<string> {
  // Connectivity checks and repacking can be silent for long on a large repository.
  const silenceMs = (args[0] === 'fetch' ? 5 : 1) * STALL_SECONDS * 1000;
  const call = { args, ...gitEnvironment(gitDir, remote), silenceMs };
  return Buffer.concat(await Array.fromAsync(outputOf(call, gitDir, remote, signal))).toString();
}

/** Streams a reading command's bytes. */
export function streamGit(
  gitDir: string,
  args: string[],
  input = '',
  signal?: AbortSignal,
): AsyncGenerator<Buffer> {
  return outputOf({ args, env: gitEnvironment(gitDir).env, input }, gitDir, undefined, signal);
}

export async function readGit(
  gitDir: string,
  args: string[],
  input?: string,
  signal?: AbortSignal,
): Promise<Buffer> {
  return Buffer.concat(await Array.fromAsync(streamGit(gitDir, args, input, signal)));
}

async function* outputOf(
  call: GitCall,
  gitDir: string,
  remote: Remote | undefined,
  signal: AbortSignal | undefined,
): AsyncGenerator<Buffer> {
  signal?.throwIfAborted();
  try {
    yield* startGit(call, signal);
  } catch (error) {
    signal?.throwIfAborted();
    throw error instanceof PortolanError ? error : gitFailure(messageOf(error), gitDir, remote);
  }
}
