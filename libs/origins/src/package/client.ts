import { execFile } from 'node:child_process';
import { readFile, stat } from 'node:fs/promises';
import { PortolanError } from '@portolan/core';
import { redactSecrets } from '@portolan/files';
import { overLimit } from './archive.js';
import type { Download } from './registry.js';
import { labelOf } from './spec.js';

const TIMEOUT_MS = 10 * 60_000;

export interface ClientCall {
  /** The names that the client goes by; the first that is installed is used. */
  programs: readonly string[];
  args: readonly string[];
  /** An empty folder, so that no project's own configuration applies. */
  cwd: string;
  env?: NodeJS.ProcessEnv;
  /** Finds the cause of a failure in what the client printed. */
  cause: RegExp | ((output: string) => string | undefined);
}

/** Runs an ecosystem's own client, which knows the registry, credentials, proxy and certificates. */
export async function runClient(call: ClientCall, { release, signal }: Download): Promise<string> {
  const options = {
    cwd: call.cwd,
    env: { ...process.env, ...call.env },
    signal,
    timeout: TIMEOUT_MS,
    maxBuffer: 2 ** 26,
  };
  for (const program of call.programs) {
    const { error, stdout, stderr } = await new Promise<{
      error: { code?: unknown; message: string } | null;
      stdout: string;
      stderr: string;
    }>((resolve) => {
      execFile(program, call.args, options, (error, stdout, stderr) =>
        resolve({ error, stdout, stderr }),
      ).stdin?.end();
    });
    signal.throwIfAborted();
    if (!error) return stdout;
    if (error.code === 'ENOENT') continue;
    const output = `${stdout}\n${stderr}`;
    const found = typeof call.cause === 'function' ? call.cause(output) : call.cause.exec(output)?.[1];
    const cause = found ?? (stderr.trim() || error.message).slice(-300);
    throw new PortolanError(
      'source_failed',
      `${program} could not download ${labelOf(release)}: ${redactSecrets(cause)}`,
    );
  }
  throw new PortolanError(
    'source_failed',
    `No registry is known for ${labelOf(release)}. Set PORTOLAN_${release.ecosystem.toUpperCase()}_REGISTRY_URL, ` +
      `or install ${call.programs[0] ?? ''} on the server.`,
  );
}

export async function readDownloaded(
  path: string | undefined,
  { release, settings }: Download,
): Promise<Buffer> {
  if (path === undefined)
    throw new PortolanError('source_failed', `The client left no archive of ${labelOf(release)}.`);
  if ((await stat(path)).size > settings.maxPackageBytes) throw overLimit(settings.maxPackageBytes);
  return readFile(path);
}
