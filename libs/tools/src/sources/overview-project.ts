import { symbolId, type FileEntry, type IndexReader } from '@portolan/core';
import { clipped } from '../read/symbol-lines.js';
import { isCode, isSidelined } from '../targets/file-roles.js';
import { BUILD_FILES, type Command, type EntryPoint } from './overview-build-files.js';
import type { Area } from './overview.js';

const MAX_ENTRY_POINTS = 10;
const MAX_COMMANDS = 14;
/** What a newcomer needs first, in order. */
const USUAL_COMMANDS = ['test', 'build', 'lint', 'start', 'dev', 'check'];
const ENTRY_FILES: [RegExp, string][] = [
  [/(^|\/)(__main__|manage|wsgi|asgi)\.py$|(^|\/)(Program\.cs|main\.swift|config\.ru)$/, 'program'],
  [
    /(^|\/)src\/lib\.rs$|^((src|lib)\/)?(index|main)\.[cm]?[jt]sx?$|^((src|lib)\/)?([^/]+\/)?__init__\.py$/,
    'library',
  ],
  [/^packages\/[^/]+\/(src\/)?index\.[cm]?[jt]s$/, 'package'],
];

/** Where a project starts and how it is built, from its build files and from conventions. Nothing is run. */
export async function projectFacts(
  reader: IndexReader,
  area: Area,
): Promise<{ entryPoints: EntryPoint[]; commands: Command[] }> {
  const { snapshot, files, prefix } = area;
  const relative = ({ path }: FileEntry) => path.slice(prefix.length);
  const { skipped } = await reader.manifest(snapshot);
  const paths = new Set([...files, ...skipped].map(({ path }) => path));
  const has = (name: string) => paths.has(prefix + name);

  const entryPoints: EntryPoint[] = [];
  const commands: Command[] = [];
  for (const { name, read } of BUILD_FILES) {
    for (const text of await reader.texts(files.filter((file) => name.test(relative(file))).slice(0, 1))) {
      const facts = read(text, has);
      entryPoints.push(...(facts.entryPoints ?? []));
      commands.push(...facts.commands);
    }
  }
  const own = files.filter((file) => !isSidelined(snapshot, relative(file)));
  const ids = new Set(own.filter(isCode).map(({ id }) => id));
  for (const { file, symbol } of await reader.symbols([snapshot], { name: 'main', limit: 200 }))
    if (ids.has(file.id) && (symbol.kind === 'function' || /\bstatic\b/.test(symbol.signature)))
      entryPoints.push({ target: symbolId(file.path, symbol.qualifiedName), why: 'main' });
  for (const [pattern, why] of ENTRY_FILES)
    for (const file of own) if (pattern.test(relative(file))) entryPoints.push({ target: file.path, why });

  const rank = ({ command }: Command) => {
    const at = USUAL_COMMANDS.findIndex((usual) =>
      command.replace('pytest', 'test').split(' ').includes(usual),
    );
    return at < 0 ? USUAL_COMMANDS.length : at;
  };
  return {
    entryPoints: firstOfEach(entryPoints, ({ target }) => target.replace(/^\.\//, '')).slice(
      0,
      MAX_ENTRY_POINTS,
    ),
    commands: firstOfEach(commands, ({ command }) => command)
      .sort((a, b) => rank(a) - rank(b))
      .slice(0, MAX_COMMANDS)
      .map(({ command, runs }) => ({
        command,
        ...(runs && { runs: clipped(runs.replace(/\s+/g, ' '), 70) }),
      })),
  };
}

function firstOfEach<T>(items: readonly T[], keyOf: (item: T) => string): T[] {
  return [...Map.groupBy(items, keyOf).values()].flatMap((group) => group.slice(0, 1));
}
