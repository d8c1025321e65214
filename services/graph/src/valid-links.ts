import { Inject, Injectable } from '@nestjs/common';
import { inRanges, subtractRanges, unpackJson, type IdRanges, type Snapshot } from '@portolan/core';
import { PatchedRows, RecordStore, type LinkRow } from '@portolan/record-store';
import { affectedPaths } from '@portolan/resolution';
import { isFromCompiler } from './compiler-overlay.js';
import { ProjectLoader, type LoadedProject } from './project-loader.js';

interface ConsultingLink extends LinkRow {
  lookups: string[];
}

/** Finds the link rows of a published snapshot that still hold for another set of files. */
@Injectable()
export class ValidLinks {
  private readonly links = new PatchedRows<ConsultingLink>({
    maxSize: 64_000_000,
    sizeOf: ({ lookups }) => lookups.reduce((sum, packed) => sum + packed.length, 250),
    compare: (a, b) => a.id - b.id,
    load: (sourceId, ids) => this.read(sourceId, ids),
  });

  constructor(
    @Inject(RecordStore) private readonly records: RecordStore,
    @Inject(ProjectLoader) private readonly projects: ProjectLoader,
  ) {}

  async of(base: Snapshot, fileIds: IdRanges, after: LoadedProject): Promise<LinkRow[]> {
    const before = await this.projects.load(base.source.id, base.fileIds);
    const [gone, added] = [subtractRanges(base.fileIds, fileIds), subtractRanges(fileIds, base.fileIds)];
    const changed = new Set(
      [
        ...before.files.filter(({ id }) => inRanges(gone, id)),
        ...after.files.filter(({ id }) => inRanges(added, id)),
      ].map(({ path }) => path),
    );
    const byFile = new Map<number, ConsultingLink>();
    for (const row of await this.links.of(base.source.id, base.linkIds))
      if (!isFromCompiler(row)) byFile.set(row.fileId, row);
    const lookups = new Map<string, string[]>();
    for (const { id, path } of after.files) {
      const row = byFile.get(id);
      if (row) lookups.set(path, row.lookups);
    }
    const affected = affectedPaths({ before, after, changed, lookups });
    for (const { id, path } of before.files) if (inRanges(gone, id) || affected.has(path)) byFile.delete(id);
    return [...byFile.values()];
  }

  private async read(sourceId: number, ids: IdRanges): Promise<ConsultingLink[]> {
    const rows = await this.records.links.withLookups(sourceId, ids);
    return rows.map((row) => ({ ...row, lookups: unpackJson(row.lookups) as string[] }));
  }
}
