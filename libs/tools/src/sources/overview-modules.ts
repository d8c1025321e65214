import { batchesOf, compareText, required, splitSymbolId, type IndexReader } from '@portolan/core';
import { bestBuild, moduleOf } from '../targets/builds.js';
import { isCode, isSidelined } from '../targets/file-roles.js';
import type { Area } from './overview.js';

const MODULES = 15;
const SYMBOLS = 4;

export interface CentralModule {
  path: string;
  /** Other files that call, import or refer to it, not counting tests and examples. */
  users: number;
  /** Its most used definitions. */
  symbols: string[];
}

export async function centralModules(
  reader: IndexReader,
  { snapshot, files }: Area,
): Promise<CentralModule[]> {
  const code = files.filter((file) => isCode(file) && !isSidelined(snapshot, file.path));
  // A package's module is one module, in however many builds and declarations it ships.
  const modules = new Map(
    [...Map.groupBy(code, ({ path }) => moduleOf(snapshot, path) ?? path).values()].flatMap((builds) => {
      const file = required(bestBuild(builds, ({ path }) => path)[0], 'build');
      const bytes = Math.max(...builds.map((build) => build.bytes));
      const module = { file, bytes, users: new Set<string>(), uses: new Map<string, number>() };
      return builds.map(({ path }) => [path, module] as const);
    }),
  );
  for (const batch of batchesOf(code, 200)) {
    for (const [user, { edges }] of await reader.links(snapshot, batch)) {
      for (const to of new Set(edges.filter((edge) => edge.confidence !== 'guess').map((edge) => edge.to))) {
        const { path = user, qualifiedName } = splitSymbolId(to, modules) ?? {};
        const using = required(modules.get(user), 'module');
        const used = modules.get(path) === using ? undefined : modules.get(path);
        used?.users.add(using.file.path);
        const [top] = qualifiedName?.split('.') ?? [];
        if (top && !top.startsWith('_')) used?.uses.set(top, (used.uses.get(top) ?? 0) + 1);
      }
    }
  }
  // Size counts too, or small helpers that everything imports would fill the list.
  const weight = (users: number, bytes: number) => Math.sqrt(users + 0.1) * Math.log1p(bytes / 1000);
  return [...new Set(modules.values())]
    .map(({ file, bytes, users, uses }) => ({
      file,
      users: users.size,
      uses,
      weight: weight(users.size, bytes),
    }))
    .sort((a, b) => b.weight - a.weight || compareText(a.file.path, b.file.path))
    .slice(0, MODULES)
    .map(({ file, users, uses }) => ({
      path: file.path,
      users,
      symbols: [...uses]
        .sort((a, b) => b[1] - a[1] || compareText(a[0], b[0]))
        .slice(0, SYMBOLS)
        .map(([name]) => name),
    }));
}
