import { required } from '@portolan/core';
import { readSettings } from '@portolan/runtime';
import { GitRepository, scratchFolder, type FileTree } from '@portolan/testing';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, globSync, mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from '../../support/process.js';
import { edited, EDITED_FILES, PATTERNS, QUESTIONS } from './corpus.js';
import { familyMegabytes, latency, latencyOf, megabytesIn, timed, type Latency } from './measure.js';

export const PEER_VERSIONS = { codegraph: '1.6.1', semble: '0.7.0' };

export interface PeerFigures {
  codegraph: { indexMs: number; memory: number; disk: number; syncMs: number };
  semble: { indexMs: number; search: Latency };
  ripgrep: Latency;
}

const { cache } = readSettings(process.env);
const TOOLS = `${cache}-bench`;

/** A home of their own, and no calls to anywhere. */
function peerEnvironment(): NodeJS.ProcessEnv {
  return {
    PATH: process.env.PATH,
    HOME: scratchFolder(),
    DO_NOT_TRACK: '1',
    CODEGRAPH_NO_DOWNLOAD: '1',
    HF_HUB_OFFLINE: '1',
    CI: 'true',
  };
}

export async function measurePeers(library: FileTree): Promise<PeerFigures> {
  install();
  const repository = new GitRepository(library);
  const ripgrep = await latency(PATTERNS, 5, (pattern) => {
    const { status } = spawnSync('rg', ['--line-number', '--regexp', pattern, '.'], { cwd: repository.path });
    if (status !== 0) throw new Error(`ripgrep is missing, or found nothing for ${pattern}`);
  });
  return {
    ripgrep,
    semble: measureSemble(repository.path),
    codegraph: await measureCodeGraph(repository),
  };
}

function install(): void {
  const run = (command: string, ...args: string[]) =>
    execFileSync(command, args, { cwd: TOOLS, stdio: ['ignore', 'ignore', 'inherit'] });
  mkdirSync(TOOLS, { recursive: true });
  run(
    'npm',
    'install',
    '--prefix',
    '.',
    '--prefer-offline',
    '--ignore-scripts',
    `@colbymchenry/codegraph@${PEER_VERSIONS.codegraph}`,
  );
  if (!existsSync(join(TOOLS, 'venv'))) run('python3', '-m', 'venv', 'venv');
  run(
    'venv/bin/pip',
    'install',
    '--quiet',
    '--disable-pip-version-check',
    `semble==${PEER_VERSIONS.semble}`,
    'tokenizers<1',
  );
}

function measureSemble(corpus: string): PeerFigures['semble'] {
  const weights = required(
    globSync(join(cache, 'models/wordllama-*/model.safetensors'))[0],
    'default model: start Portolan once',
  );
  const args = [join(ROOT, 'e2e/bench/speed/run_semble.py'), corpus, dirname(weights)];
  const output = execFileSync(join(TOOLS, 'venv/bin/python'), args, {
    env: peerEnvironment(),
    input: JSON.stringify(QUESTIONS),
    encoding: 'utf8',
  });
  const { indexMs, searchMs } = JSON.parse(output) as { indexMs: number; searchMs: number[] };
  return { indexMs, search: latencyOf(searchMs) };
}

async function measureCodeGraph(repository: GitRepository): Promise<PeerFigures['codegraph']> {
  const env = peerEnvironment();
  let memory = 0;
  const run = async (command: string) => {
    const child = spawn(join(TOOLS, 'node_modules/.bin/codegraph'), [command, '.'], {
      cwd: repository.path,
      env,
      stdio: 'ignore',
    });
    const sample = () => familyMegabytes(child.pid, 'VmHWM');
    const timer = setInterval(() => (memory = Math.max(memory, sample())), 200);
    const [code] = (await once(child, 'exit')) as [number];
    clearInterval(timer);
    if (code !== 0) throw new Error(`codegraph ${command} ended with code ${code}`);
  };
  const indexMs = await timed(() => run('init'));
  const disk = megabytesIn(join(repository.path, '.codegraph'));
  const syncs: number[] = [];
  for (const path of EDITED_FILES.slice(0, 3)) {
    repository.commit(edited(repository, path, 'freshly_added'));
    syncs.push(await timed(() => run('sync')));
  }
  return { indexMs, memory, disk, syncMs: latencyOf(syncs).p50 };
}
