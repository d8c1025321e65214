import { folderOf, joinPath, nearestTo } from '../../project/paths.js';
import type { Project } from '../../project/project.js';
import type { ExternalName, ModuleTarget } from '../../semantics.js';

const MODULE_LINE = /^\s*module\s+"?([^\s"]+)/m;

interface Module {
  name: string;
  folder: string;
}

export function resolveModule(specifier: string, from: string, project: Project): ModuleTarget[] {
  const unit = foldersFor(specifier, from, project).find((folder) =>
    project.pathsIn(folder).some((path) => /\.go$/i.test(path)),
  );
  if (unit !== undefined) return [{ kind: 'shared', unit }];
  const isStandard = !/^[^/]*\./.test(specifier);
  return [isStandard ? { kind: 'standard' } : { kind: 'external', ecosystem: 'go', module: specifier }];
}

export function publishedAs(path: string, project: Project): ExternalName[] {
  if (/_test\.go$|(^|\/)(internal|vendor|testdata)\//.test(path)) return [];
  const module = modulesOf(project)
    .filter(({ folder }) => folder === '' || path.startsWith(`${folder}/`))
    .sort((a, b) => b.folder.length - a.folder.length)[0];
  if (!module) return [];
  return [{ ecosystem: 'go', module: joinPath(module.name, folderOf(path).slice(module.folder.length)) }];
}

export function essenceOf(_path: string, text: string): string {
  return MODULE_LINE.exec(text)?.[0].trim() ?? '';
}

function foldersFor(specifier: string, from: string, project: Project): string[] {
  if (specifier.startsWith('.')) return [joinPath(folderOf(from), specifier)];
  const modules = modulesOf(project);
  // Without a manifest, a path is `host/owner/repository` and then the folder.
  if (!modules.length) return /^[^/]*\.[^/]*\/[^/]+\/[^/]+\/(.+)/.exec(specifier)?.slice(1) ?? [];
  const owners = modules.filter(({ name }) => `${specifier}/`.startsWith(`${name}/`));
  return [...Map.groupBy(owners, ({ name }) => name)]
    .sort(([a], [b]) => b.length - a.length)
    .flatMap(([name, copies]) => {
      const nearest = nearestTo(from, copies, ({ folder }) => folder);
      return nearest ? [joinPath(nearest.folder, specifier.slice(name.length))] : [];
    });
}

function modulesOf(project: Project): Module[] {
  return project.derived(readModules) ?? [];
}

function readModules(_: string, project: Project): Module[] {
  return project.named('go.mod', { withText: true }).flatMap(({ path, text = '' }) => {
    const name = MODULE_LINE.exec(text)?.[1];
    return name === undefined ? [] : [{ name, folder: folderOf(path) }];
  });
}
