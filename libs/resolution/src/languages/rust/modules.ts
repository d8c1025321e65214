import { baseName, folderOf, foldersAbove, joinPath } from '../../project/paths.js';
import type { Project } from '../../project/project.js';
import type { ExternalName, ModuleTarget } from '../../semantics.js';
import { crateAt, dependencyOf } from './crates.js';

const STANDARD = /^(std|core|alloc|proc_macro|test)$/;
/** Within a package, the files that Cargo builds as crates of their own. */
const TARGET = /^(build|(src\/bin|tests|examples|benches)\/[^/]+)\.rs$/;

/** `crate`, `super::super`, `self::child` for a `mod child;`, `./file.rs` for a `#[path]`, or a crate's name. */
export function resolveModule(specifier: string, from: string, project: Project): ModuleTarget[] {
  const file = (path: string | undefined): ModuleTarget[] =>
    path !== undefined && project.has(path) ? [{ kind: 'file', path }] : [];
  const [first = '', ...rest] = specifier.split('::');
  if (specifier.startsWith('./')) return file(joinPath(folderOf(from), specifier));
  if (first === 'crate') return file(ancestry(from, project).at(-1));
  if (first === 'super') return file(ancestry(from, project)[rest.length + 1]);
  if (first === 'self') {
    const stem = joinPath(childFolder(from, project), ...rest);
    return [...file(`${stem}.rs`), ...file(`${stem}/mod.rs`)];
  }
  if (STANDARD.test(first)) return [{ kind: 'standard' }];
  const crate = project.derived(crateAt, folderOf(from));
  if (crate?.name === first) return file(crate.libraryRoot);
  const dependency = crate ? dependencyOf(crate, first, project) : { name: first };
  return dependency
    ? [
        ...file(dependency.crate?.libraryRoot),
        { kind: 'external', ecosystem: 'cargo', module: dependency.name },
      ]
    : [];
}

export function publishedAs(path: string, project: Project): ExternalName[] {
  const crate = project.derived(crateAt, folderOf(path));
  const modules = ancestry(path, project);
  if (!crate || modules.pop() !== crate.libraryRoot) return [];
  const member = modules.reverse().map(moduleName).join('.');
  return [{ ecosystem: 'cargo', module: crate.name, ...(member !== '' && { member }) }];
}

/** A module's private names are visible in the modules below it. */
export function seesPrivateNames(user: string, owner: string, project: Project): boolean {
  return ancestry(user, project).includes(owner);
}

/** A file's module and those above it, up to its crate's root. */
function ancestry(path: string, project: Project): string[] {
  const paths: string[] = [];
  for (
    let module: string | undefined = path;
    module !== undefined && !paths.includes(module);
    module = project.derived(parentOf, module)
  )
    paths.push(module);
  return paths;
}

/** The nearest file that is placed to hold this one as a module; of several, the one that declares it. */
function parentOf(path: string, project: Project): string | undefined {
  if (isRoot(path, project)) return undefined;
  const name = moduleName(path);
  const crate = project.derived(crateAt, folderOf(path));
  for (const folder of foldersAbove(path).slice(baseName(path) === 'mod.rs' ? 1 : 0)) {
    const usual = [`${folder}.rs`, ...['mod.rs', 'lib.rs', 'main.rs'].map((file) => joinPath(folder, file))];
    const placed = [crate?.libraryRoot ?? [], ...(crate?.otherRoots ?? [])]
      .flat()
      .filter((root) => folderOf(root) === folder);
    const candidates = [...new Set([...usual, ...placed])].filter((candidate) => project.has(candidate));
    const declaring =
      candidates.length > 1
        ? candidates.find((candidate) => project.file(candidate)?.topLevel.has(name))
        : undefined;
    if (candidates.length || folder === crate?.folder) return declaring ?? candidates[0];
  }
  return undefined;
}

function isRoot(path: string, project: Project): boolean {
  const crate = project.derived(crateAt, folderOf(path));
  if (/^(lib|main)\.rs$/.test(baseName(path))) return true;
  if (!crate) return false;
  return (
    path === crate.libraryRoot ||
    crate.otherRoots.includes(path) ||
    TARGET.test(crate.folder === '' ? path : path.slice(crate.folder.length + 1))
  );
}

function childFolder(path: string, project: Project): string {
  return baseName(path) === 'mod.rs' || isRoot(path, project) ? folderOf(path) : path.slice(0, -3);
}

function moduleName(path: string): string {
  return baseName(path.replace(/(\/mod)?\.rs$/, ''));
}
