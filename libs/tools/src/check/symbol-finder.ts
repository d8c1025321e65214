import { keyLabel, symbolId, type IndexReader, type Snapshot } from '@portolan/core';
import { publishedIn } from '../relations/published.js';
import { isDocument, isSidelined, isTestPath } from '../targets/file-roles.js';
import { nearNames } from '../targets/near-names.js';
import type { SymbolTarget } from '../targets/target.js';
import { MAX_SUGGESTIONS, Rank, type Finder, type Match, type Miss } from './match.js';
import { passedOn } from './passed-on.js';
import { isType, splitMember, SymbolIndex } from './symbol-index.js';
import { partsOf, plainName } from './symbol-names.js';

const MAKES_MEMBERS = /^(?:__getattr__|__call|__callStatic|__get|method_missing)$/;

/** Symbols and modules in code, and the items of API references. */
export class SymbolFinder implements Finder {
  private readonly index: SymbolIndex;

  constructor(
    private readonly reader: IndexReader,
    private readonly snapshots: readonly Snapshot[],
  ) {
    this.index = new SymbolIndex(reader, snapshots);
  }

  async find(snapshot: Snapshot, typed: string): Promise<Match[]> {
    const name = plainName(typed);
    const own = await this.index.definitions(snapshot, name);
    const targets = own.length > 0 ? own : await this.fromOtherSources(snapshot, name);
    const modules = (await this.index.modules(snapshot, name)).slice(0, 1);
    return [
      ...targets.map((target) => matchOf(target, name)),
      ...(targets.length + modules.length === 0 ? await this.fromOtherModules(snapshot, name) : []),
      ...modules.map(({ path }) => ({
        snapshot,
        kind: 'module',
        id: path,
        path,
        line: 1,
        signature: name,
        rank: Rank.exact,
      })),
    ];
  }

  async miss(snapshot: Snapshot, typed: string): Promise<Miss> {
    const name = plainName(typed);
    const { owner, member = name } = splitMember(name) ?? {};
    const lineages = await this.lineagesOf(snapshot, owner);
    const members = lineages
      .flatMap(({ types }) => types)
      .flatMap(({ outline, symbol: type }) =>
        outline.symbols.filter(
          ({ name: own, qualifiedName }) => qualifiedName === `${type.qualifiedName}.${own}`,
        ),
      )
      .map((symbol) => symbol.name);
    const respelled = (other: string) => name.slice(0, -member.length) + other;
    const suggestions = nearNames(member, members, MAX_SUGGESTIONS).map(respelled);

    const nearest = nearNames(member, await this.reader.symbolNames(snapshot), MAX_SUGGESTIONS * 2);
    // The right name under another owner says more than any near one.
    for (const near of nearest.includes(member) ? [member] : nearest) {
      if (owner !== undefined && (await this.index.definitions(snapshot, respelled(near))).length > 0)
        suggestions.push(respelled(near));
      else if (lineages.length === 0 || near.toLowerCase() === member.toLowerCase())
        suggestions.push(
          ...(await this.waysToName(snapshot, near, {
            isQualified: owner !== undefined,
            takesAside: near === member,
          })),
        );
    }
    const [base] = lineages.flatMap(({ foreign }) => foreign);
    const magic = members.find((other) => MAKES_MEMBERS.test(other));
    const doubts = [
      base && `also inherits from ${base}, outside its source`,
      magic && `has ${magic}, which makes members at run time`,
    ];
    const ofOwner = doubts.flatMap((doubt) => (doubt ? `${owner ?? ''} ${doubt}` : []));
    return { suggestions, doubts: [...ofOwner, ...(await this.headingsFor(snapshot, name))] };
  }

  /** Many references are prose with headings such as `fs.readFile(path)`, which prove nothing but are worth reading. */
  private async headingsFor(snapshot: Snapshot, name: string): Promise<string[]> {
    if (/[*?]/.test(name)) return [];
    const found = await this.reader.symbols([snapshot], { name: `${name}(*`, glob: true, limit: 20 });
    return found
      .filter(({ symbol }) => symbol.kind === 'section' && symbol.name.startsWith(name))
      .slice(0, 1)
      .map(({ file, symbol }) => `the heading ${symbolId(file.path, symbol.qualifiedName)} documents it`);
  }

  private async waysToName(
    snapshot: Snapshot,
    ownName: string,
    { isQualified, takesAside }: { isQualified: boolean; takesAside: boolean },
  ): Promise<string[]> {
    const { keysById } = await publishedIn(this.reader, snapshot);
    return (await this.index.namesakes(snapshot, ownName))
      .map((target) => matchOf(target, ownName))
      .filter(({ rank }) => takesAside || rank !== Rank.aside)
      .sort((a, b) => a.rank - b.rank)
      .slice(0, 2)
      .map(({ id, path }) => {
        const qualifiedName = id.slice(path.length + 1);
        const keys = isQualified && qualifiedName === ownName ? (keysById.get(id) ?? []) : [];
        const [shortest] = keys.toSorted((a, b) => a.length - b.length);
        return shortest === undefined
          ? qualifiedName
          : keyLabel(shortest).replace(/^\w+:/, '').replace('#', '.');
      });
  }

  private async fromOtherModules(snapshot: Snapshot, name: string): Promise<Match[]> {
    const { owner, member = '' } = splitMember(name) ?? {};
    const modules = owner === undefined ? [] : await this.index.modules(snapshot, owner);
    const texts = await this.reader.texts(modules);
    return modules.flatMap((file, at) => {
      const { line, from } = passedOn(file, texts[at] ?? '', member) ?? {};
      const { path } = file;
      return line === undefined
        ? []
        : {
            snapshot,
            kind: 'import',
            id: `${path}:${line}`,
            path,
            line,
            signature: `${member} from ${from ?? ''}`,
            rank: Rank.member,
          };
    });
  }

  /** A member that a type inherits from a dependency. */
  private async fromOtherSources(snapshot: Snapshot, name: string): Promise<SymbolTarget[]> {
    const { owner, member = '' } = splitMember(name) ?? {};
    const others = this.snapshots.filter(({ source }) => source.id !== snapshot.source.id);
    const found: SymbolTarget[] = [];
    for (const { foreign } of others.length > 0 ? await this.lineagesOf(snapshot, owner) : [])
      for (const base of foreign)
        for (const other of others)
          found.push(...(await this.index.definitions(other, `${base.replace(/^\w+:/, '')}.${member}`)));
    return found;
  }

  private async lineagesOf(snapshot: Snapshot, owner: string | undefined) {
    const types = owner === undefined ? [] : (await this.index.definitions(snapshot, owner)).filter(isType);
    return Promise.all(types.slice(0, 10).map((type) => this.index.lineage(type)));
  }
}

function matchOf({ snapshot, id, file, outline, symbol, overloads }: SymbolTarget, name: string): Match {
  const owner = outline.symbols[symbol.parent ?? -1];
  const live = overloads.filter(({ deprecated }) => deprecated === undefined);
  const [shown = symbol] = live;
  const standing = (): Pick<Match, 'rank' | 'note'> => {
    if (isDocument(file)) return { rank: Rank.documented, note: 'known from documentation only' };
    if (isSidelined(snapshot, file.path) || isTestPath(file.path))
      return { rank: Rank.aside, note: 'only in tests, examples or vendored code' };
    if (shown.visibility === 'private') return { rank: Rank.private, note: 'private' };
    return { rank: partsOf(name).length < partsOf(symbol.qualifiedName).length ? Rank.member : Rank.exact };
  };
  const { rank, note } = standing();
  const overloaded =
    overloads.length > 1 &&
    `${overloads.length} declarations${live.length > 0 && live.length < overloads.length ? ', some deprecated' : ''}`;
  return {
    snapshot,
    kind: symbol.kind,
    id,
    path: file.path,
    line: shown.nameLine,
    signature: shown.signature,
    doc: shown.doc?.split('\n\n', 1)[0],
    deprecated: live.length === 0 ? symbol.deprecated : owner?.deprecated,
    rank,
    note: [note, overloaded].filter(Boolean).join('; ') || undefined,
  };
}
