import { GitRepository, scratchFolder, writeFiles, type FileTree } from '@portolan/testing';
import { setTimeout as sleep } from 'node:timers/promises';
import { connectBridge } from '../../support/bridge.js';
import { Portolan, type Profile } from '../../support/portolan.js';
import { callTool } from './caller.js';
import {
  edited,
  EDITED_FILES,
  manualOf,
  marked,
  PATTERNS,
  QUESTIONS,
  smallRepository,
  withNewSignature,
} from './corpus.js';
import { measureLoad, type LoadFigures } from './load.js';
import { familyMegabytes, latency, latencyOf, megabytesIn, timed, type Latency } from './measure.js';
import { settled } from './settled.js';
import { storedMegabytes } from './stored-size.js';

export interface ProfileFigures {
  indexMs: number;
  /** Megabytes at the peak of the largest process. */
  memory: number;
  /** Of the data folder; absent for a team. */
  disk?: number;
  oneFileMs: number;
  signatureMs: number;
  noChangeMs: number;
  /** Shares of the cold index. */
  branch: { time: number; disk: number };
  searchSmall: Latency;
  searchLarge: Latency;
  /** The first time that each question is asked. */
  searchFirst: Latency;
  read: Latency;
  relations: Latency;
  context: Latency;
  regex: Latency;
  searchBusy: Latency;
  markdownMs: number;
  saveMs: number;
  load: LoadFigures;
}

interface Hits {
  hits: { id: string }[];
}

export async function measureProfile(
  profile: Profile,
  library: FileTree,
  loadSeconds: number,
): Promise<ProfileFigures> {
  const [large, small] = [new GitRepository(library), smallRepository(library)];
  const portolan = await Portolan.start(profile, { PORTOLAN_POLL_SECONDS: '0' });
  const step = async <Figure>(name: string, measure: () => Promise<Figure>): Promise<Figure> => {
    const figure = await measure();
    console.error(profile, name, JSON.stringify(figure));
    return figure;
  };
  const search = (source: string) => (query: string) => callTool<Hits>(portolan, 'search', { source, query });
  try {
    const indexMs = await step('index', () => timed(() => portolan.addSource('large', large.path)));
    const memory = peakMegabytes(portolan);
    const disk = profile === 'embedded' ? megabytesIn(portolan.dataDir) : undefined;
    const stored = await storedMegabytes(portolan);
    await portolan.addSource('small', small.path);
    await settled();

    const searchSmall = await step('search, small', () => latency(QUESTIONS, 10, search('small')));
    const [ids, firsts] = [new Set<string>(), [] as number[]];
    for (const query of QUESTIONS)
      firsts.push(
        await timed(async () =>
          (await search('large')(query)).hits.slice(0, 3).forEach(({ id }) => ids.add(id)),
        ),
      );
    const symbols = [...ids].filter((id) => id.includes('#'));
    const onLarge = (tool: string, argsOf: (input: string) => object) => (input: string) =>
      callTool(portolan, tool, { source: 'large', ...argsOf(input) });
    return {
      indexMs,
      memory,
      disk,
      searchSmall,
      searchFirst: latencyOf(firsts),
      searchLarge: await step('search, large', () => latency(QUESTIONS, 5, search('large'))),
      read: await step('read', () =>
        latency(
          symbols,
          2,
          onLarge('read', (id) => ({ targets: [id] })),
        ),
      ),
      relations: await step('relations', () =>
        latency(
          symbols,
          2,
          onLarge('relations', (target) => ({ target, kind: 'callers', depth: 3 })),
        ),
      ),
      context: await step('context', () =>
        latency(
          QUESTIONS,
          2,
          onLarge('context', (question) => ({ question })),
        ),
      ),
      regex: await step('regex', () =>
        latency(
          PATTERNS,
          5,
          onLarge('search', (query) => ({ query, mode: 'regex', limit: 500, budget: 50_000 })),
        ),
      ),
      noChangeMs: await step(
        'no change',
        async () => (await latency(['large'], 15, (name) => portolan.sync(name))).p50,
      ),
      oneFileMs: await step('one file', () =>
        oneFileCommit(
          portolan,
          'large',
          large,
          EDITED_FILES.slice(0, 7).map((path) => (name) => edited(large, path, name)),
        ),
      ),
      signatureMs: await step('signature', () =>
        oneFileCommit(
          portolan,
          'large',
          large,
          new Array<(name: string) => FileTree>(3).fill((name) => withNewSignature(large, name)),
        ),
      ),
      branch: await step('branch', () => newBranch(portolan, large, { indexMs, stored })),
      saveMs: await step('save', () => savedFile(portolan, large)),
      markdownMs: await step('markdown', () => markdown(portolan, library)),
      searchBusy: await step('search while indexing', () =>
        whileIndexing(portolan, library, search('large')),
      ),
      load: await step('load', () => measureLoad(portolan, symbols, loadSeconds)),
    };
  } finally {
    await portolan.stop();
  }
}

/** Of the largest service, with the processes that it has started. */
export function peakMegabytes({ processes }: Portolan): number {
  return Math.max(...processes.map(({ process }) => familyMegabytes(process.child.pid, 'VmHWM')));
}

/** The median time from asking for a sync until search finds the function that the commit added. */
export async function oneFileCommit(
  portolan: Portolan,
  source: string,
  repository: GitRepository,
  edits: ((name: string) => FileTree)[],
): Promise<number> {
  const samples: number[] = [];
  for (const [index, edit] of edits.entries()) {
    const query = `freshly_added_${index}_${Date.now()}`;
    repository.commit(edit(query));
    samples.push(
      await timed(async () => {
        await portolan.sync(source);
        const { hits } = await callTool<Hits>(portolan, 'search', { source, query });
        if (!hits[0]?.id.endsWith(query)) throw new Error(`${query} was not found after the sync`);
      }),
    );
  }
  return latencyOf(samples).p50;
}

async function newBranch(
  portolan: Portolan,
  repository: GitRepository,
  cold: { indexMs: number; stored: number },
): Promise<ProfileFigures['branch']> {
  repository.git('checkout', '--quiet', '-b', 'ten-files');
  repository.commit(
    Object.fromEntries(
      EDITED_FILES.flatMap((path) => Object.entries(edited(repository, path, 'on_a_branch'))),
    ),
  );
  repository.git('checkout', '--quiet', 'main');
  const before = await storedMegabytes(portolan);
  const ms = await timed(() => portolan.sync('large', 'ten-files'));
  return { time: ms / cold.indexMs, disk: ((await storedMegabytes(portolan)) - before) / cold.stored };
}

/** The median time from writing a file until `portolan mcp` answers from it. */
async function savedFile(portolan: Portolan, repository: GitRepository): Promise<number> {
  const agent = await connectBridge(repository.path, {
    PORTOLAN_URL: portolan.url,
    PORTOLAN_TOKEN: portolan.token,
  });
  const { p50 } = await latency([0], 7, async () => {
    const query = `just_saved_${Date.now()}`;
    writeFiles(repository.path, edited(repository, 'shutil.py', query));
    if (!(await agent.call('search', { query })).text.includes(`#${query}`))
      throw new Error(`${query} was not found after the save`);
  });
  await agent.close();
  return p50;
}

/** From adding a folder with 1 MB of Markdown, made of the library's docstrings, until search answers from it. */
function markdown(portolan: Portolan, library: FileTree): Promise<number> {
  const folder = scratchFolder({ 'manual.md': manualOf(library) });
  return timed(async () => {
    await portolan.addSource('manual', folder);
    const { hits } = await callTool<Hits>(portolan, 'search', { source: 'manual', query: 'event loop' });
    if (hits.length === 0) throw new Error('The manual was not found');
  });
}

async function whileIndexing(
  portolan: Portolan,
  library: FileTree,
  search: (query: string) => Promise<unknown>,
): Promise<Latency> {
  const run = { isOver: false };
  const indexing = portolan
    .addSource('other', new GitRepository(marked(library, /^test\/test_[a-h]/, 'other')).path)
    .finally(() => (run.isOver = true));
  const samples: number[] = [];
  while (!run.isOver) {
    samples.push(await timed(() => search(QUESTIONS[samples.length % QUESTIONS.length] ?? '')));
    await sleep(20);
  }
  await indexing;
  return latencyOf(samples);
}
