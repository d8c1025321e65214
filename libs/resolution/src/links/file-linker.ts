import {
  SiteKind,
  sitesOf,
  unresolvedKey,
  type CallCounts,
  type Confidence,
  type ExpressionId,
  type FileLinks,
} from '@portolan/core';
import { typeMeanings, valueMeanings } from '../engine/declarations.js';
import { meaningOf } from '../engine/names.js';
import { meaningAsType, meaningAsValue } from '../engine/roles.js';
import { NOTHING, type Value } from '../engine/values.js';
import type { CodeFile } from '../project/code-file.js';
import { folderOf } from '../project/paths.js';
import { calleeKey, callTargets, type CallTargets } from './call-targets.js';
import { edgeEnd, EdgeList } from './edge-list.js';
import { linkInheritance } from './inheritance.js';
import { definitionsOf, linkPrototypes } from './prototypes.js';
import { publishedBy } from './published.js';

interface Reference {
  end: string;
  confidence: Confidence;
}

/** Turns the sites of one file into edges. */
export class FileLinker {
  private readonly list = new EdgeList();
  private readonly calls: CallCounts = { resolved: 0, external: 0, unresolved: 0 };
  private readonly callees = new Map<number, { targets: CallTargets; confidence: Confidence }>();
  private readonly references = new Map<number, Reference[]>();
  private readonly ids = new Map<number, string>();

  constructor(private readonly file: CodeFile) {}

  link(): Omit<FileLinks, 'lookups'> {
    const { file } = this;
    for (const [kind, expression, line, symbol] of sitesOf(file.code)) {
      if (kind === SiteKind.Import) this.linkImport(expression, line);
      else if (kind === SiteKind.Value || kind === SiteKind.Type)
        this.linkReference(kind, expression, line, this.idOf(symbol));
      else if (kind === SiteKind.Call || !file.semantics.inertAnnotations)
        this.linkCall(expression, line, this.idOf(symbol));
    }
    linkInheritance(file, this.list);
    linkPrototypes(file, this.list);
    const published = publishedBy(file);
    return { edges: this.list.edges, calls: this.calls, ...(published.length > 0 && { published }) };
  }

  private linkCall(expression: ExpressionId, line: number, from: string): void {
    const { targets, confidence } = this.remembered(this.callees, calleeKey(this.file, expression), () => ({
      targets: callTargets(this.file, expression),
      confidence: this.confidence(),
    }));
    const { outcome, name, ends, isAmbiguous, isAccess, guesses = NOTHING } = targets;
    this.calls[outcome]++;
    for (const end of ends)
      this.list.add(isAccess ? 'reference' : 'call', from, end, line, isAmbiguous ? 'inferred' : confidence);
    for (const end of guesses) this.list.add('call', from, end, line, 'guess');
    if (outcome === 'unresolved' && name !== undefined)
      this.list.add('unresolved', from, unresolvedKey(name), line, 'guess');
  }

  private linkReference(kind: SiteKind, expression: ExpressionId, line: number, from: string): void {
    const key = kind === SiteKind.Type ? ~expression : expression;
    for (const { end, confidence } of this.remembered(this.references, key, () =>
      this.referred(kind, expression),
    ))
      this.list.add('reference', from, end, line, confidence);
  }

  private referred(kind: SiteKind, expression: ExpressionId): Reference[] {
    const references: Reference[] = [];
    const meanings = this.meaningOf(expression, kind === SiteKind.Type ? meaningAsType : meaningAsValue);
    for (const meaning of kind === SiteKind.Type ? typeMeanings(meanings) : valueMeanings(meanings)) {
      const isNamed =
        meaning.kind === 'declared' ||
        (meaning.kind === 'external' && meaning.key?.member !== undefined && !meaning.isAssumed);
      if (!isNamed) continue;
      const confidence = this.confidence();
      for (const target of meaning.kind === 'declared' ? definitionsOf([meaning], this.file) : [meaning]) {
        const end = edgeEnd(target);
        if (end !== undefined) references.push({ end, confidence });
      }
    }
    return references;
  }

  /** A file uses the same few names over and over. */
  private remembered<T>(answers: Map<number, T>, key: number, find: () => T): T {
    const known = answers.get(key);
    if (known) return known;
    const { memo } = this.file.project;
    const { doubts } = memo;
    const answer = find();
    if (memo.doubts === doubts) answers.set(key, answer);
    return answer;
  }

  private linkImport(expression: ExpressionId, line: number): void {
    const { file } = this;
    // A name taken from a module is an import of its own only if it is a module too.
    const isMember = file.expression(expression)[0] === 'member';
    for (const meaning of this.meaningOf(expression))
      for (const end of isMember && meaning.kind !== 'module' ? NOTHING : this.importedPaths(meaning))
        this.list.add('import', file.path, end, line, 'exact');
  }

  private importedPaths(meaning: Value): readonly string[] {
    const { project, semantics } = this.file;
    switch (meaning.kind) {
      case 'module':
        return project.has(meaning.path) ? [meaning.path] : NOTHING;
      case 'declared':
        return meaning.entity.file.isLibrary ? NOTHING : [meaning.entity.file.path];
      case 'namespace':
        // A whole unit that is one folder, as a Go package is, stands for its files.
        return meaning.name !== '' || meaning.unit === folderOf(this.file.path)
          ? NOTHING
          : project
              .pathsIn(meaning.unit)
              .filter(
                (path) => semantics.sourceFiles.test(path) && semantics.unitOf?.(path) === meaning.unit,
              );
      default: {
        const end = edgeEnd(meaning);
        return end === undefined ? NOTHING : [end];
      }
    }
  }

  private meaningOf(expression: ExpressionId, find = meaningOf): readonly Value[] {
    return this.file.project.memo.attempt(() => find(this.file, expression)) ?? NOTHING;
  }

  private confidence(): Confidence {
    return this.file.project.memo.isInferred ? 'inferred' : 'exact';
  }

  private idOf(symbol: number): string {
    let id = this.ids.get(symbol);
    if (id === undefined) this.ids.set(symbol, (id = this.file.idOf(symbol)));
    return id;
  }
}
