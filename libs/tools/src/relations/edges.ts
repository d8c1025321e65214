import {
  isExternalKey,
  messageOf,
  PortolanError,
  required,
  splitSymbolId,
  type Edge,
  type EdgeKind,
  type Snapshot,
  type SymbolFact,
} from '@portolan/core';
import type { ToolContext } from '../framework/context.js';
import { HttpSteps } from './http-steps.js';
import { importedFilesIn } from './imported-files.js';
import type { Node } from './relation.js';
import { packageKeyOf, submoduleKeys } from './python-submodules.js';
import { publishedIn } from './published.js';

/** The most edges that one step of a walk takes from the graph. */
export const MAX_EDGES = 5000;

export type GraphContext = Pick<ToolContext, 'graph' | 'reader' | 'sources' | 'warn'>;

/** An edge whose ends may lie in two sources. */
export interface Step extends Omit<Edge, 'from' | 'to'> {
  from: Node;
  to: Node;
  /** How it gets there, when not by a plain call. */
  note?: string;
}

/** Single steps along edges, within a source and across the sources that the caller may read. */
export class Edges {
  /** Some step had more edges than it took. */
  stopped = false;
  private others: Promise<Snapshot[]> | undefined;

  private readonly http: HttpSteps;

  constructor(private readonly context: GraphContext) {
    this.http = new HttpSteps(context.reader, () => this.everySource());
  }

  /** Edges that end at the nodes, including those of other sources that import them as a package or call them over HTTP. */
  async into(nodes: readonly Node[], kinds: readonly EdgeKind[]): Promise<Step[]> {
    const groups = [...Map.groupBy(nodes, (node) => node.snapshot)];
    const steps = await Promise.all(
      groups.map(async ([snapshot, group]) => {
        const ids = group.map((node) => node.id);
        const found = await Promise.all([
          this.traverse([snapshot], ids, 'in', kinds),
          this.fromOtherSources(
            snapshot,
            ids,
            kinds.filter((kind) => kind !== 'import'),
          ),
          kinds.includes('import') ? this.importersElsewhere(snapshot, ids) : [],
          kinds.includes('call') ? this.http.into(snapshot, group) : [],
        ]);
        return found.flat();
      }),
    );
    return steps.flat();
  }

  /** Edges that start at the nodes. One into a package ends in the source that publishes it, if one does. */
  async outOf(nodes: readonly Node[], kinds: readonly EdgeKind[]): Promise<Step[]> {
    const groups = [...Map.groupBy(nodes, (node) => node.snapshot)];
    const found = await Promise.all(
      groups.map(([snapshot, group]) =>
        this.traverse(
          [snapshot],
          group.map((node) => node.id),
          'out',
          kinds,
        ),
      ),
    );
    const steps: Step[] = [];
    for (const step of found.flat())
      steps.push(...(isExternalKey(step.to.id) ? await this.intoPublishers(step) : [step]));
    for (const [snapshot, group] of kinds.includes('call') ? groups : [])
      steps.push(...(await this.http.outOf(snapshot, group)));
    return steps;
  }

  /** Those of a snapshot's published keys that other sources use. */
  async keysInUse(snapshot: Snapshot, keys: string[]): Promise<Set<string>> {
    const others = await this.besides(snapshot);
    const steps =
      others.length === 0 ? [] : await this.traverse(others, keys, 'in', ['call', 'reference', 'inherits']);
    return new Set(steps.filter(({ confidence }) => confidence !== 'guess').map(({ to }) => to.id));
  }

  async pathOf({ snapshot, id }: Node): Promise<string | undefined> {
    return splitSymbolId(id, (await this.context.reader.manifest(snapshot)).files)?.path;
  }

  async symbolOf({ snapshot, id }: Node): Promise<SymbolFact | undefined> {
    const { files } = await this.context.reader.manifest(snapshot);
    const place = splitSymbolId(id, files);
    const [outline] = place
      ? await this.context.reader.outlines([required(files.get(place.path), 'file')])
      : [];
    return outline?.symbols.find(({ qualifiedName }) => qualifiedName === place?.qualifiedName);
  }

  /** The nodes that can override something or be overridden. */
  async methodsAmong<Item extends Node>(nodes: readonly Item[]): Promise<Item[]> {
    const methods: Item[] = [];
    for (const node of nodes)
      if (/^(method|property)$/.test((await this.symbolOf(node))?.kind ?? '')) methods.push(node);
    return methods;
  }

  private async fromOtherSources(
    snapshot: Snapshot,
    ids: string[],
    kinds: readonly EdgeKind[],
  ): Promise<Step[]> {
    const others = await this.besides(snapshot);
    if (others.length === 0 || kinds.length === 0) return [];
    const { keysById, idByKey } = await publishedIn(this.context.reader, snapshot);
    const keys = ids.flatMap((id) => keysById.get(id) ?? []);
    const steps = await this.traverse(others, keys, 'in', kinds);
    // The importer may use another version than the one that is indexed.
    return steps.map((step) => ({
      ...step,
      confidence: 'inferred',
      to: { snapshot, id: required(idByKey.get(step.to.id), 'published id') },
    }));
  }

  private async importersElsewhere(snapshot: Snapshot, paths: string[]): Promise<Step[]> {
    const others = await this.besides(snapshot);
    if (others.length === 0) return [];
    const { keysByPath, pathsByKey, modulesByKey } = await importedFilesIn(this.context.reader, snapshot);
    const wanted = new Set(paths);
    const keys = new Set(paths.flatMap((path) => [...(keysByPath.get(path) ?? [])]));
    const packages = new Set(
      [...keys].flatMap((key) => (modulesByKey.has(key) ? (packageKeyOf(key) ?? []) : [])),
    );
    const steps: Step[] = [];
    for (const step of await this.traverse(others, [...keys.union(packages)], 'in', ['import'])) {
      const submodules = packages.has(step.to.id) ? await submoduleKeys(this.context.reader, step) : [];
      const imported = [
        ...(pathsByKey.get(step.to.id) ?? []),
        ...submodules.flatMap((key) => modulesByKey.get(key) ?? []),
      ];
      for (const id of wanted.intersection(new Set(imported)))
        steps.push({ ...step, confidence: 'inferred', to: { snapshot, id } });
    }
    return steps;
  }

  /** What a snapshot publishes under the key that a step ends at: files for an import, otherwise a symbol. */
  private async publishedFor(step: Step, snapshot: Snapshot): Promise<string[]> {
    const { reader } = this.context;
    const { kind, to } = step;
    if (kind === 'import') {
      const { pathsByKey, modulesByKey } = await importedFilesIn(reader, snapshot);
      const submodules = (await submoduleKeys(reader, step)).flatMap((key) => modulesByKey.get(key) ?? []);
      return [...new Set([...(pathsByKey.get(to.id) ?? []), ...submodules])];
    }
    const id = (await publishedIn(reader, snapshot)).idByKey.get(to.id);
    return id === undefined ? [] : [id];
  }

  /** Carries a step that ends at an external key on to what publishes it. Needs no graph server. */
  async intoPublishers(step: Step): Promise<Step[]> {
    const ends: Node[] = [];
    const locked = await this.context.sources.dependenciesOf(step.from.snapshot);
    const isUnlocked = (other: Snapshot) => locked.every(({ source }) => source.id !== other.source.id);
    // The importer's locked version settles it.
    for (const publishers of [locked, (await this.besides(step.from.snapshot)).filter(isUnlocked)]) {
      if (ends.length > 0) break;
      for (const snapshot of publishers)
        for (const id of await this.publishedFor(step, snapshot)) ends.push({ snapshot, id });
    }
    // A guess at which package supplies a name is worth showing only once a publisher bears it out.
    if (ends.length === 0 && step.confidence === 'guess') return [];
    // Two publishers are two versions or forks of one package, and only one of them is meant.
    const confidence = new Set(ends.map(({ snapshot }) => snapshot.id)).size === 1 ? 'inferred' : 'guess';
    return ends.length === 0 ? [step] : ends.map((to) => ({ ...step, to, confidence }));
  }

  private async besides(snapshot: Snapshot): Promise<Snapshot[]> {
    return (await this.everySource()).filter((other) => other.source.id !== snapshot.source.id);
  }

  private everySource(): Promise<Snapshot[]> {
    return (this.others ??= this.context.sources.all());
  }

  private async traverse(
    snapshots: Snapshot[],
    start: string[],
    direction: 'in' | 'out',
    kinds: readonly EdgeKind[],
  ): Promise<Step[]> {
    if (start.length === 0) return [];
    const scopes = snapshots.map(({ source, linkIds }) => ({ sourceId: source.id, linkIds }));
    const { edges, truncated } = await this.context.graph
      .traverse({ scopes, start, direction, kinds, depth: 1, limit: MAX_EDGES })
      .catch((cause: unknown) => {
        throw new PortolanError(
          'unavailable',
          `The call graph is unavailable (${messageOf(cause)}). search and read still answer.`,
          { cause },
        );
      });
    this.stopped ||= truncated;
    const bySource = new Map(snapshots.map((snapshot) => [snapshot.source.id, snapshot]));
    return edges.map(({ sourceId, kind, from, to, line, confidence }) => {
      const snapshot = required(bySource.get(sourceId), 'snapshot');
      return { kind, line, confidence, from: { snapshot, id: from }, to: { snapshot, id: to } };
    });
  }
}
