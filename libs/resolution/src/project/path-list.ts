import { compareText, firstNotBefore } from '@portolan/core';
import { baseName, extensionOf } from './paths.js';

/** A snapshot's paths in order. Most questions are binary searches, so a small run does not pay for the rest. */
export class PathList {
  readonly all: readonly string[];
  private readonly byFolder = new Map<string, string[]>();
  private readonly holdings = new Map<string, boolean>();
  private byName?: Map<string, string[]>;

  constructor(paths: readonly string[]) {
    const isSorted = paths.every((path, at) => at === 0 || (paths[at - 1] ?? '') < path);
    this.all = isSorted ? paths : paths.toSorted(compareText);
  }

  has(path: string): boolean {
    return this.all[this.firstFrom(path)] === path;
  }

  inFolder(folder: string): readonly string[] {
    let paths = this.byFolder.get(folder);
    if (!paths) {
      paths = this.below(folder).filter((path) => !path.includes('/', folder === '' ? 0 : folder.length + 1));
      this.byFolder.set(folder, paths);
    }
    return paths;
  }

  named(name: string): readonly string[] {
    return (this.byName ??= Map.groupBy(this.all, baseName)).get(name) ?? [];
  }

  /** Whether a file with an ending such as `.py` lies anywhere below a folder. */
  holds(folder: string, extension: string): boolean {
    const question = `${folder}/*${extension}`;
    let holds = this.holdings.get(question);
    if (holds === undefined) {
      holds = this.below(folder).some((path) => path.endsWith(extension) && extensionOf(path) === extension);
      this.holdings.set(question, holds);
    }
    return holds;
  }

  // `0` is the character after the slash.
  private below(folder: string): readonly string[] {
    return folder === ''
      ? this.all
      : this.all.slice(this.firstFrom(`${folder}/`), this.firstFrom(`${folder}0`));
  }

  private firstFrom(text: string): number {
    return firstNotBefore(this.all, (path) => path < text);
  }
}
