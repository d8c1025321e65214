import { batchesOf, shortHash } from '@portolan/core';
import { languageOf, prepareFile } from '@portolan/files';
import { isCodeLanguage } from '@portolan/languages';
import { GitRepository, removeScratch, type FileTree } from '@portolan/testing';
import { globSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Portolan } from '../../support/portolan.js';
import { ROOT } from '../../support/process.js';
import { callTool } from './caller.js';
import { QUESTIONS, smallRepository, standardLibrary } from './corpus.js';
import { latency, megabytesIn, familyMegabytes, timed } from './measure.js';
import { duration, hardware, table, writeSection } from './page.js';
import { plot } from './plot.js';
import { oneFileCommit } from './profile.js';

const SIZES = [5000, 10_000, 20_000];
const SOURCE_COUNTS = [1, 50, 100, 200];
const FILES_PER_SMALL_SOURCE = 20;
const MAX_FILE_BYTES = 40_000;

type Files = [path: string, bytes: Uint8Array][];

/** Distinct files of code, whole folders at a time, in an order that mixes the roots evenly. */
function realCode(roots: readonly string[]): Files {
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

/** A one-file sync and a search on one fixed small source, whatever else the server holds. */
async function probe(
  portolan: Portolan,
  small: GitRepository,
): Promise<{ syncMs: number; searchMs: number }> {
  const edit = (name: string): FileTree => ({ 'edited.py': `def ${name}(value):\n    return value\n` });
  const searchMs = (
    await latency(QUESTIONS, 5, (query) => callTool(portolan, 'search', { source: 'probe', query }))
  ).p50;
  return { searchMs, syncMs: await oneFileCommit(portolan, 'probe', small, [edit, edit, edit, edit, edit]) };
}

const peak = (portolan: Portolan) => familyMegabytes(portolan.processes[0]?.process.child.pid, 'VmHWM');
const start = () => Portolan.start('embedded', { PORTOLAN_POLL_SECONDS: '0' });

async function oneLargeSource(files: Files, small: GitRepository) {
  const repository = new GitRepository(Object.fromEntries(files));
  const portolan = await start();
  try {
    const indexMs = await timed(() => portolan.addSource('large', repository.path));
    const size = {
      files: files.length,
      input: files.reduce((sum, [, bytes]) => sum + bytes.length, 0) / 2 ** 20,
      memory: peak(portolan),
      disk: megabytesIn(portolan.dataDir),
    };
    const searchLargeMs = (
      await latency(QUESTIONS, 2, (query) => callTool(portolan, 'search', { source: 'large', query }))
    ).p50;
    const edit = (name: string): FileTree => ({ 'edited.py': `def ${name}(value):\n    return value\n` });
    const syncLargeMs = await oneFileCommit(portolan, 'large', repository, [edit, edit, edit]);
    await portolan.addSource('probe', small.path);
    return { ...size, indexMs, searchLargeMs, syncLargeMs, ...(await probe(portolan, small)) };
  } finally {
    await portolan.stop();
  }
}

async function manySources(files: Files, small: GitRepository) {
  const portolan = await start();
  try {
    await portolan.addSource('probe', small.path);
    const rows = [];
    const batches = batchesOf(files, FILES_PER_SMALL_SOURCE);
    let [count, indexMs] = [1, 0];
    for (const sources of SOURCE_COUNTS) {
      for (; count < sources; count++) {
        const { path } = new GitRepository(Object.fromEntries(batches[count] ?? []));
        indexMs += await timed(() => portolan.addSource(`source-${count}`, path));
      }
      const searchAllMs = (await latency(QUESTIONS, 1, (query) => callTool(portolan, 'search', { query })))
        .p50;
      rows.push({ sources, indexMs, searchAllMs, memory: peak(portolan), ...(await probe(portolan, small)) });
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
  const sized = [];
  for (const size of SIZES)
    console.error(JSON.stringify(sized[sized.push(await oneLargeSource(files.slice(0, size), small)) - 1]));
  const counted = await manySources(files, small);

  const mb = (size: number) => `${Math.round(size)} MB`;
  const probed = ['Small source: one-file sync', 'Small source: `search` p50'];
  const text = [
    table([
      [
        'Files in one source',
        'Text',
        'Cold index',
        'Peak memory',
        'Disk',
        'One-file sync',
        '`search` p50',
        ...probed,
      ],
      ...sized.map((row) => [
        String(row.files),
        mb(row.input),
        duration(row.indexMs),
        mb(row.memory),
        mb(row.disk),
        ...[row.syncLargeMs, row.searchLargeMs, row.syncMs, row.searchMs].map(duration),
      ]),
    ]),
    table([
      ['Sources', 'Time to add them', 'Peak memory', '`search` of all, p50', ...probed],
      ...counted.map((row) => [
        String(row.sources),
        duration(row.indexMs),
        mb(row.memory),
        ...[row.searchAllMs, row.syncMs, row.searchMs].map(duration),
      ]),
    ]),
    '![Time, memory and latency against size](scale.svg)',
    hardware(),
  ].join('\n\n');
  const chart = plot([
    {
      title: 'Cold index, seconds',
      xLabel: 'MB of text',
      points: sized.map((row) => [row.input, row.indexMs / 1000]),
    },
    { title: 'Peak memory, MB', xLabel: 'MB of text', points: sized.map((row) => [row.input, row.memory]) },
    {
      title: 'Search of another source, ms',
      xLabel: 'MB of text',
      points: sized.map((row) => [row.input, row.searchMs]),
    },
    {
      title: 'Time to add, seconds',
      xLabel: 'sources',
      points: counted.map((row) => [row.sources, row.indexMs / 1000]),
    },
    {
      title: 'One-file sync of one source, ms',
      xLabel: 'sources',
      points: counted.map((row) => [row.sources, row.syncMs]),
    },
    {
      title: 'Search of one source, ms',
      xLabel: 'sources',
      points: counted.map((row) => [row.sources, row.searchMs]),
    },
  ]);
  writeFileSync(join(ROOT, 'docs/scale.svg'), chart);
  writeSection('scale', text);
  console.log(text);
} finally {
  removeScratch();
}
