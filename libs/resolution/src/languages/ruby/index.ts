import { folderOf, foldersAbove, joinPath } from '../../project/paths.js';
import type { Project } from '../../project/project.js';
import type { ModuleTarget, Semantics } from '../../semantics.js';
import { CORE_NAMES, LIBRARY, STANDARD_FEATURES } from './library.js';

export const ruby: Semantics = {
  family: 'ruby',
  sourceFiles: /\.(rb|rake|gemspec|ru)$|(^|\/)(gem|rake|pod|vagrant)file$/i,
  resolveModule,
  sharesNames: true,
  separatesStatics: true,
  reopensTypes: true,
  globalNames: {
    ecosystem: 'gem',
    isExternal: (name) => /^[A-Z]/.test(name),
    isPublished: (path, project) =>
      foldersAbove(path).some(
        (folder) => path.startsWith(`${joinPath(folder, 'lib')}/`) && project.derived(isGem, folder),
      ),
  },
  library: LIBRARY,
  listType: 'Array',
  isGlobal: (name) => CORE_NAMES.has(name),
};

function resolveModule(specifier: string, from: string, project: Project): ModuleTarget[] {
  const name = specifier.replace(/(\.rb)?$/, '.rb');
  const isRelative = specifier.startsWith('.');
  const folders = isRelative
    ? [folderOf(from)]
    : foldersAbove(from).flatMap((folder) => ['lib', 'test', 'spec'].map((inner) => joinPath(folder, inner)));
  const [top = ''] = specifier.split('/');
  // In a repository of several gems, each lies in a folder of its name.
  const siblings = isRelative
    ? []
    : foldersAbove(from).flatMap((folder) =>
        [top, top.replaceAll('_', '')].map((gem) => joinPath(folder, gem, 'lib')),
      );
  const path = [...folders, ...siblings]
    .map((folder) => joinPath(folder, name))
    .find((candidate) => project.has(candidate));
  if (path !== undefined) return [{ kind: 'file', path }];
  if (isRelative) return [];
  return [
    STANDARD_FEATURES.has(top)
      ? { kind: 'standard' }
      : { kind: 'external', ecosystem: 'gem', module: specifier },
  ];
}

function isGem(folder: string, project: Project): boolean {
  return project.pathsIn(folder).some((path) => path.endsWith('.gemspec'));
}
