import { Inject, Injectable } from '@nestjs/common';
import {
  compareText,
  firstNotBefore,
  unpackJson,
  type CodeFacts,
  type FileEntry,
  type FileFacts,
  type IdRanges,
  type Outline,
} from '@portolan/core';
import { isCodeLanguage } from '@portolan/languages';
import { PatchedRows, RecordStore, toEntry, type PackedFacts } from '@portolan/record-store';
import { isProjectFile, type CatalogEntry, type CompactCode, type ProjectFiles } from '@portolan/resolution';
import { LRUCache } from 'lru-cache';

export interface LoadedFile extends FileEntry {
  /** Set for code. */
  packed: PackedFacts | undefined;
  /** Set for files such as `package.json`. */
  text: string | undefined;
}

export interface LoadedProject extends ProjectFiles {
  /** In path order. */
  files: readonly LoadedFile[];
  has(path: string): boolean;
}

/** Presents a snapshot's files to the resolver, which is synchronous: facts are loaded packed and decoded on use. */
@Injectable()
export class ProjectLoader {
  private readonly files = new PatchedRows<LoadedFile>({
    maxSize: 160_000_000,
    sizeOf: ({ packed, text }) =>
      (packed?.outline.length ?? 0) + (packed?.code?.length ?? 0) + (text?.length ?? 0) + 400,
    compare: (a, b) => compareText(a.path, b.path),
    load: (sourceId, ids) => this.read(sourceId, ids),
  });

  private readonly entries = new LRUCache<number, CatalogEntry>({
    maxSize: 1_500_000,
    sizeCalculation: ({ sharedKeys, calledNames }) => sharedKeys.length + calledNames.length + 5,
  });

  private readonly compacted = new LRUCache<number, CompactCode>({
    maxSize: 96_000_000,
    sizeCalculation: ({ bytes }) => bytes,
  });

  constructor(@Inject(RecordStore) private readonly records: RecordStore) {}

  async load(sourceId: number, fileIds: IdRanges): Promise<LoadedProject> {
    const files = await this.files.of(sourceId, fileIds);
    return {
      files,
      paths: files.map((file) => file.path),
      has: (path) => fileAt(files, path) !== undefined,
      text: (path) => fileAt(files, path)?.text,
      facts(path) {
        const packed = fileAt(files, path)?.packed;
        return packed && decode(packed);
      },
      entry: (path, compute) => {
        const id = fileAt(files, path)?.id;
        if (id === undefined) return compute();
        let entry = this.entries.get(id);
        if (!entry) this.entries.set(id, (entry = compute()));
        return entry;
      },
      compact: (path, compute) => {
        const id = fileAt(files, path)?.id;
        if (id === undefined) return compute();
        let code = this.compacted.get(id);
        if (!code) this.compacted.set(id, (code = compute()));
        return code;
      },
    };
  }

  private async read(sourceId: number, ids: IdRanges): Promise<LoadedFile[]> {
    const rows = (await this.records.files.within(sourceId, ids)).filter((row) => row.skipReason === null);
    const code = rows.filter((row) => isCodeLanguage(row.language));
    const packed = byId(code, await this.records.contents.packedFacts(code));
    const projectFiles = rows.filter((row) => isProjectFile(row.path));
    const texts = byId(projectFiles, await this.records.contents.texts(projectFiles));
    return rows.map((row) => ({ ...toEntry(row), packed: packed.get(row.id), text: texts.get(row.id) }));
  }
}

function byId<Value>(files: readonly FileEntry[], values: Value[]): Map<number, Value | undefined> {
  return new Map(files.map(({ id }, index) => [id, values[index]]));
}

/** A search of the sorted list, as a table of all paths would cost a small sync more than its few look-ups. */
function fileAt(files: readonly LoadedFile[], path: string): LoadedFile | undefined {
  const file = files[firstNotBefore(files, (other) => other.path < path)];
  return file?.path === path ? file : undefined;
}

function decode({ code, outline }: PackedFacts): FileFacts {
  return {
    code: code ? (unpackJson(code) as CodeFacts) : undefined,
    outline: unpackJson(outline) as Outline,
  };
}
