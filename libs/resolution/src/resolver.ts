import type { FileLinks } from '@portolan/core';
import { packLookups } from './incremental/lookups.js';
import { SEMANTICS } from './languages/index.js';
import { FileLinker } from './links/file-linker.js';
import { Catalog, type ProjectFiles } from './project/catalog.js';
import { Project, sizeOf, WORKING_SET } from './project/project.js';

/** Forgetting waits until this share of what is loaded has been resolved, which keeps all loading linear in the input. */
const RESOLVED_SHARE = 1 / 3;

/** Resolves the files of one snapshot. A file's links never depend on which were resolved before it. */
export class Resolver {
  private readonly catalog: Catalog;
  private project: Project;
  private resolvedSize = 0;

  /** Decoded files and what is known of them are forgotten once they outgrow `workingSet`. */
  constructor(
    private readonly files: ProjectFiles,
    private readonly workingSet = WORKING_SET,
  ) {
    this.catalog = new Catalog(files, SEMANTICS);
    this.project = new Project(files, SEMANTICS, this.catalog);
  }

  resolve(path: string): FileLinks {
    this.forgetIfFull();
    const { project } = this;
    const { result, keys } = project.memo.session(path, () =>
      project.visit(path, (file) => {
        this.resolvedSize += sizeOf(file.code);
        return new FileLinker(file).link();
      }),
    );
    const links = result ?? { edges: [], calls: { resolved: 0, external: 0, unresolved: 0 } };
    return { ...links, lookups: packLookups(keys) };
  }

  private forgetIfFull(): void {
    const { size } = this.project;
    if (size <= this.workingSet || this.resolvedSize < size * RESOLVED_SHARE) return;
    this.project = new Project(this.files, SEMANTICS, this.catalog);
    this.resolvedSize = 0;
  }
}
