import type { CodeFile } from '../../project/code-file.js';
import type { Entity } from '../../project/entity.js';
import { baseName } from '../../project/paths.js';

const UNIXES = 'linux darwin freebsd openbsd netbsd dragonfly solaris illumos aix android ios'.split(' ');
const SYSTEMS = [...UNIXES, ...'windows plan9 js wasip1 zos'.split(' ')];
const ARCHITECTURES =
  'amd64 arm64 386 arm wasm riscv64 s390x ppc64 ppc64le loong64 mips mipsle mips64 mips64le'.split(' ');
const MAX_CUSTOM_TAGS = 4;

type Tags = ReadonlySet<string>;

interface Build {
  packageName: string;
  isTest: boolean;
  /** The tokens of its constraint, with those that its file name implies. */
  constraint: string[];
  /** The first set of tags under which the file is compiled. */
  tags?: Tags;
}

// A build follows from a file's notes, which every look-up that reaches the file covers.
const builds = new WeakMap<CodeFile, Build>();

/** Of a folder's declarations of one name, those that are compiled with a file: for linux/amd64, if it allows. */
export function inSameBuild(candidates: readonly Entity[], from: CodeFile): readonly Entity[] {
  if (candidates.length < 2) return candidates;
  const own = buildOf(from);
  const tags = (own.tags ??= tagsFor(own.constraint));
  const tests: ((file: CodeFile) => boolean)[] = [
    (file) => file === from,
    (file) => isPackageOf(file, from),
    (file) => buildOf(file).packageName === own.packageName,
    (file) => own.isTest || !buildOf(file).isTest,
    (file) => holds(buildOf(file).constraint, tags),
  ];
  return tests.reduce((left, passes) => {
    const passed = left.filter(({ file }) => passes(file));
    return passed.length ? passed : left;
  }, candidates);
}

/** Whether some build compiles a file for the use of another. */
export function mayCombine(file: CodeFile, from: CodeFile): boolean {
  const [other, own] = [buildOf(file), buildOf(from)];
  if (other.isTest || !other.constraint.length || !isPackageOf(file, from)) return false;
  return holds(own.constraint, (other.tags ??= tagsFor(other.constraint)));
}

/** A folder may also hold programs and outside tests, which are packages of their own. */
function isPackageOf(file: CodeFile, from: CodeFile): boolean {
  const { packageName } = buildOf(file);
  return file.unit === from.unit && packageName === buildOf(from).packageName
    ? true
    : !/^main$|_test$/.test(packageName);
}

function buildOf(file: CodeFile): Build {
  let build = builds.get(file);
  if (build) return build;
  const note = (prefix: string): string | undefined =>
    file.code.notes.find((text) => text.startsWith(prefix))?.slice(prefix.length);
  const suffixes = baseName(file.path)
    .replace(/(_test)?\.go$/i, '')
    .split('_')
    .slice(1);
  const architecture = ARCHITECTURES.includes(suffixes.at(-1) ?? '') ? suffixes.pop() : undefined;
  const system = SYSTEMS.find((name) => name === suffixes.at(-1));
  const parts = [note('@build '), system, architecture].flatMap((part) => (part ? [`(${part})`] : []));
  build = {
    packageName: note('@package ') ?? '',
    isTest: /_test\.go$/i.test(file.path),
    constraint:
      parts
        .join('&&')
        .match(/[\w.]+|&&|\|\||[!()]/g)
        ?.slice(0, 200) ?? [],
  };
  builds.set(file, build);
  return build;
}

function tagsFor(constraint: readonly string[]): Tags {
  const custom = [...new Set(constraint)]
    .filter((token) => /^\w/.test(token) && ![...SYSTEMS, ...ARCHITECTURES, 'unix'].includes(token))
    .slice(0, MAX_CUSTOM_TAGS);
  const tagsOf = (system: string, architecture: string, toggled: number): Tags =>
    new Set([
      system,
      architecture,
      'gc',
      'cgo',
      ...(UNIXES.includes(system) ? ['unix'] : []),
    ]).symmetricDifference(new Set(custom.filter((_, at) => toggled & (1 << at))));
  for (const system of SYSTEMS)
    for (const architecture of ARCHITECTURES)
      for (let toggled = 0; toggled < 1 << custom.length; toggled++)
        if (holds(constraint, tagsOf(system, architecture, toggled)))
          return tagsOf(system, architecture, toggled);
  return tagsOf('linux', 'amd64', 0);
}

function holds(constraint: readonly string[], tags: Tags): boolean {
  let at = 0;
  const take = (token: string): boolean => constraint[at] === token && ++at > 0;
  const list = (operator: string, item: () => boolean): boolean[] => {
    const values = [item()];
    while (take(operator)) values.push(item());
    return values;
  };
  const either = (): boolean => list('||', () => list('&&', operand).every(Boolean)).some(Boolean);
  const operand = (): boolean => {
    if (take('!')) return !operand();
    if (take('(')) return [either(), take(')')][0] ?? false;
    const tag = constraint[at++] ?? '';
    // Release tags hold unless a build toggles them, as the newest toolchain is assumed.
    return tags.has(tag) !== tag.startsWith('go1.');
  };
  return !constraint.length || either();
}
