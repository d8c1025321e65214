import { batchesOf } from '@portolan/core';
import { GitRepository, removeScratch, type FileTree } from '@portolan/testing';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Portolan, PROFILES, type Profile } from '../../support/portolan.js';
import { ROOT } from '../../support/process.js';
import { callTool } from './caller.js';
import { QUESTIONS, smallRepository, standardLibrary } from './corpus.js';
import { latency, megabytesIn, timed } from './measure.js';
import { writeSection } from './page.js';
import { oneFileCommit, peakMegabytes } from './profile.js';
import { settled } from './settled.js';
import { realCode, type Files } from './real-code.js';
import { scaleChart, scaleTables, type Counted, type Probe, type Sized } from './scale-report.js';

const SIZES = [5000, 10_000, 20_000];
const SOURCE_COUNTS = [1, 50, 100, 200];
const FILES_PER_SMALL_SOURCE = 20;
const EDITS = new Array<(name: string) => FileTree>(9).fill((name) => ({
  'edited.py': `def ${name}(value):\n    return value\n`,
}));

const start = (profile: Profile) => Portolan.start(profile, { PORTOLAN_POLL_SECONDS: '0' });

const searchMs = async (portolan: Portolan, source: string | undefined, passes: number) =>
  (await latency(QUESTIONS, passes, (query) => callTool(portolan, 'search', { source, query }))).p50;

/** A one-file sync and a search on one fixed small source, whatever else the server holds. */
async function probe(portolan: Portolan, small: GitRepository): Promise<Probe> {
  return {
    searchMs: await searchMs(portolan, 'probe', 5),
    syncMs: await oneFileCommit(portolan, 'probe', small, EDITS),
  };
}

async function oneLargeSource(profile: Profile, files: Files, small: GitRepository): Promise<Sized> {
  const repository = new GitRepository(Object.fromEntries(files));
  const portolan = await start(profile);
  try {
    const indexMs = await timed(() => portolan.addSource('large', repository.path));
    const size = {
      files: files.length,
      input: files.reduce((sum, [, bytes]) => sum + bytes.length, 0) / 2 ** 20,
      memory: peakMegabytes(portolan),
      disk: profile === 'embedded' ? megabytesIn(portolan.dataDir) : undefined,
    };
    await portolan.addSource('probe', small.path);
    await settled();
    const own = {
      searchMs: await searchMs(portolan, 'large', 2),
      syncMs: await oneFileCommit(portolan, 'large', repository, EDITS),
    };
    return { profile, ...size, indexMs, own, other: await probe(portolan, small) };
  } finally {
    await portolan.stop();
  }
}

async function manySources(profile: Profile, files: Files, small: GitRepository): Promise<Counted[]> {
  const portolan = await start(profile);
  try {
    await portolan.addSource('probe', small.path);
    const rows: Counted[] = [];
    const batches = batchesOf(files, FILES_PER_SMALL_SOURCE);
    let [count, indexMs] = [1, 0];
    for (const sources of SOURCE_COUNTS) {
      for (; count < sources; count++) {
        const { path } = new GitRepository(Object.fromEntries(batches[count] ?? []));
        indexMs += await timed(() => portolan.addSource(`source-${count}`, path));
      }
      await settled();
      const searchAllMs = await searchMs(portolan, undefined, 1);
      const memory = peakMegabytes(portolan);
      rows.push({ profile, sources, indexMs, searchAllMs, memory, other: await probe(portolan, small) });
    }
    return rows;
  } finally {
    await portolan.stop();
  }
}

try {
  const files = realCode((process.argv[2] ?? '').split(':').filter(Boolean));
  if (files.length < Math.max(...SIZES))
    throw new Error(`CODE holds ${files.length} distinct files of code; ${Math.max(...SIZES)} are needed.`);
  const small = smallRepository(standardLibrary());
  const [sized, counted] = [[] as Sized[], [] as Counted[]];
  for (const profile of PROFILES) {
    for (const size of SIZES) {
      sized.push(await oneLargeSource(profile, files.slice(0, size), small));
      console.error(JSON.stringify(sized.at(-1)));
    }
    counted.push(...(await manySources(profile, files, small)));
    console.error(JSON.stringify(counted.slice(-SOURCE_COUNTS.length)));
  }
  const text = scaleTables(sized, counted);
  writeFileSync(join(ROOT, 'docs/scale.svg'), scaleChart(sized, counted));
  writeSection('scale', text);
  console.log(text);
} finally {
  removeScratch();
}
