import { baseName, folderOf, joinPath, nearestTo } from '../../project/paths.js';
import type { Project } from '../../project/project.js';
import type { ExternalName } from '../../semantics.js';
import { findFile, sourcesOf } from './files.js';
import { asObject, asStrings, bestMatch, matchPattern, parseObject, type JsonObject } from './json.js';

/** Packages in such folders are stand-ins, which must not capture imports from outside them. */
const STAND_IN = /^(.*\/)?(node_modules|fixtures?|__fixtures__|__mocks__|testdata)\//;

const READ_FIELDS = ['name', 'exports', 'imports', 'source', 'module', 'main', 'types', 'typings'];

export interface Manifest {
  folder: string;
  json: JsonObject;
}

/** The package of this project that a bare specifier names, and the rest of the specifier as `./rest`. */
export function workspacePackage(
  specifier: string,
  from: string,
  project: Project,
): { manifest: Manifest; subpath: string } | undefined {
  const name = /^(@[^/]+\/)?[^/]+/.exec(specifier)?.[0] ?? '';
  const candidates = (project.derived(manifestsByName)?.get(name) ?? []).filter(({ folder }) =>
    from.startsWith(STAND_IN.exec(`${folder}/`)?.[0].replace(/node_modules\/$/, '') ?? ''),
  );
  const manifest = nearestTo(from, candidates, ({ folder }) => folder);
  return manifest && { manifest, subpath: `.${specifier.slice(name.length)}` };
}

export function essenceOf(path: string, text: string): string {
  if (baseName(path) !== 'package.json') return text;
  const json = parseObject(text);
  return JSON.stringify(Object.fromEntries(READ_FIELDS.map((field) => [field, json[field]])));
}

/** The nearest `package.json` at or above a folder. */
export function manifestFor(folder: string, project: Project): Manifest | undefined {
  const path = joinPath(folder, 'package.json');
  if (project.has(path)) return { folder, json: parseObject(project.text(path)) };
  return folder === '' ? undefined : project.derived(manifestFor, folderOf(folder));
}

/** The source file of a package's entry point `.` or `./sub`, or of one of its own `#imports`. */
export function entryFile({ folder, json }: Manifest, subpath: string, project: Project): string | undefined {
  const match = bestMatch(
    subpath.startsWith('#') ? (asObject(json.imports) ?? {}) : exportMap(json),
    subpath,
  );
  const mapped = targetsOf(match?.target).map((target) => target.replaceAll('*', () => match?.star ?? ''));
  const fields = [json.source, json.module, json.main, json.types, json.typings].flatMap(asStrings);
  const candidates = [...mapped, ...(subpath === '.' ? [...fields, 'index'] : [subpath])].flatMap(sourcesOf);
  let declarations: string | undefined;
  for (const candidate of candidates) {
    const file = findFile(joinPath(folder, candidate), project);
    if (file !== undefined && !/\.d\.[cm]?ts$/.test(file)) return file;
    declarations ??= file;
  }
  return declarations;
}

export function publishedAs(path: string, project: Project): ExternalName[] {
  const manifest = project.derived(manifestFor, folderOf(path));
  const name = manifest?.json.name;
  if (!manifest || typeof name !== 'string' || STAND_IN.test(path)) return [];
  const listed = project.derived(listedEntries, manifest.folder)?.get(path) ?? [];
  const subpaths = [
    ...listed,
    ...patternEntries(path, manifest).filter((subpath) => entryFile(manifest, subpath, project) === path),
  ];
  return [...new Set(subpaths)].map((subpath) => ({ ecosystem: 'npm', module: name + subpath.slice(1) }));
}

function listedEntries(folder: string, project: Project): Map<string | undefined, string[]> {
  const manifest = project.derived(manifestFor, folder);
  const subpaths = ['.', ...Object.keys(exportMap(manifest?.json ?? {})).filter((key) => !key.includes('*'))];
  return Map.groupBy(subpaths, (subpath) => manifest && entryFile(manifest, subpath, project));
}

/** The subpaths under which patterns such as `./*` might export a file. */
function patternEntries(path: string, { folder, json }: Manifest): string[] {
  const withoutEnding = (name: string): string => name.replace(/(\.d)?\.[cm]?[jt]sx?$/, '');
  return Object.entries(exportMap(json))
    .filter(([key]) => key.includes('*'))
    .flatMap(([key, target]) =>
      targetsOf(target)
        .flatMap(sourcesOf)
        .flatMap((source) => matchPattern(withoutEnding(joinPath(folder, source)), withoutEnding(path)) ?? [])
        .map((star) => key.replace('*', () => star)),
    );
}

function manifestsByName(_key: string, project: Project): Map<unknown, Manifest[]> {
  const manifests = project
    .named('package.json', { withText: true })
    .map(({ path, text }) => ({ folder: folderOf(path), json: parseObject(text) }));
  return Map.groupBy(manifests, ({ json }) => json.name);
}

function exportMap({ exports }: JsonObject): JsonObject {
  const map = asObject(exports);
  if (map && Object.keys(map).some((key) => key.startsWith('.'))) return map;
  return exports === undefined ? {} : { '.': exports };
}

/** Every path of a target, under whichever conditions. */
function targetsOf(target: unknown): string[] {
  if (typeof target === 'string') return [target];
  return typeof target === 'object' && target !== null ? Object.values(target).flatMap(targetsOf) : [];
}
