import { Inject, Injectable } from '@nestjs/common';
import { isLayerRef, required, RESOLVER_VERSION, toRanges, type GraphIndex } from '@portolan/core';
import {
  newLinks,
  RecordStore,
  type ClaimedJob,
  type JobOutcome,
  type LinkRow,
  type NewLinks,
} from '@portolan/record-store';
import { Resolver } from '@portolan/resolution';
import { GRAPH_INDEX, type JobContext, type JobHandler } from '@portolan/runtime';
import { asFromCompiler, compilerOverlay } from './compiler-overlay.js';
import { inOverlappedBatches } from './overlapped-batches.js';
import { ProjectLoader } from './project-loader.js';
import { ValidLinks } from './valid-links.js';

const FILES_PER_WRITE = 150;

/** Gives every file of a run's draft its edges, resolving only those that a change can have reached. */
@Injectable()
export class ResolveHandler implements JobHandler<'resolve'> {
  constructor(
    @Inject(RecordStore) private readonly records: RecordStore,
    @Inject(GRAPH_INDEX) private readonly graph: GraphIndex,
    @Inject(ProjectLoader) private readonly projects: ProjectLoader,
    @Inject(ValidLinks) private readonly validLinks: ValidLinks,
  ) {}

  async handle(job: ClaimedJob<'resolve'>, { signal, log }: JobContext): Promise<JobOutcome> {
    const run = required(job.run, 'run');
    const draft = required(run.draft, 'draft');
    const source = required(await this.records.sources.unscopedById(run.sourceId), 'source');
    const project = await this.projects.load(source.id, draft.fileIds);
    const { files } = project;
    const base = await this.records.snapshots.baseFor(
      source,
      run.ref,
      ({ resolverVersion }) => resolverVersion === RESOLVER_VERSION,
    );
    const valid = base ? await this.validLinks.of(base, draft.fileIds, project) : [];
    // Uncommitted work has its base's commit, but not its text.
    const compiler = isLayerRef(run.ref)
      ? undefined
      : await compilerOverlay(this.records, run.sourceId, draft.commit, files);
    const compiled = new Set(files.filter(({ path }) => compiler?.edges.covers(path)).map(({ id }) => id));
    const chosen = valid.filter((row) => !compiled.has(row.fileId));

    const settled = new Set(chosen.map((row) => row.fileId));
    const open = files.filter((file) => file.packed?.code && !settled.has(file.id));
    const resolver = new Resolver(project);
    await inOverlappedBatches(open, {
      size: FILES_PER_WRITE,
      signal,
      compute(file) {
        const links = resolver.resolve(file.path);
        return compiler && compiled.has(file.id)
          ? asFromCompiler(newLinks(file, compiler.edges.replace(file.path, links), project))
          : newLinks(file, links, project);
      },
      write: async (sets) => void chosen.push(...(await this.store(run.sourceId, sets))),
    });
    log.info({ files: files.length, resolvedFiles: open.length }, 'Edges resolved');

    const total = (kind: 'resolved' | 'external' | 'unresolved') =>
      chosen.reduce((sum, row) => sum + row[kind], 0);
    const calls = {
      resolved: total('resolved'),
      external: total('external'),
      unresolved: total('unresolved'),
    };
    const linkIds = toRanges(chosen.map((row) => row.id));
    const resolved = { linkIds, calls, resolverVersion: RESOLVER_VERSION, scip: compiler?.use };
    return { draft: { ...draft, resolved } };
  }

  private async store(sourceId: number, sets: NewLinks[]): Promise<LinkRow[]> {
    const stored = await this.records.links.ofFiles(
      sourceId,
      sets.map(({ fileId }) => fileId),
    );
    const byContent = new Map(stored.map((row) => [`${row.fileId} ${row.hash}`, row]));
    const existing = (set: NewLinks) => byContent.get(`${set.fileId} ${set.hash}`);
    const added = await this.records.links.add(
      sourceId,
      sets.filter((set) => !existing(set)),
    );
    const rows = [...sets.flatMap((set) => existing(set) ?? []), ...added];

    const edgesByFile = new Map(sets.map((set) => [set.fileId, set.links.edges]));
    const unwritten = rows.filter((row) => !row.projected);
    await this.graph.write(
      sourceId,
      unwritten.map((row) => ({ linkId: row.id, edges: required(edgesByFile.get(row.fileId), 'edges') })),
    );
    await this.records.links.markProjected(unwritten.map((row) => row.id));
    return rows;
  }
}
