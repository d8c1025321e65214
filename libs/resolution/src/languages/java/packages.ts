import type { Project } from '../../project/project.js';
import type { ExternalName, ModuleTarget } from '../../semantics.js';

const STANDARD =
  /^(java|jdk|sun|kotlin|javax\.(swing|xml|net|crypto|sql|naming|management|lang|tools))(\.|$)/;

/** Java and Kotlin import by qualified name. Another package's name divides where its first type begins, or at `#`. */
export function resolveModule(specifier: string): ModuleTarget[] {
  const members = specifier.split(/[.#]/);
  const own: ModuleTarget = { kind: 'shared', unit: '', members };
  const firstType = specifier.includes('#')
    ? members.length - 1
    : members.findIndex((name) => /^\p{Lu}/u.test(name));
  if (STANDARD.test(specifier))
    return [own, { kind: 'standard', name: firstType < 0 ? undefined : members.at(-1) }];
  if (firstType < 0) return [own, { kind: 'external', ecosystem: 'maven', module: specifier }];
  const [module, member] = [members.slice(0, firstType).join('.'), members.slice(firstType).join('.')];
  return [own, { kind: 'external', ecosystem: 'maven', module, member }];
}

export function publishedAs(path: string, project: Project): ExternalName[] {
  if (/(^|\/)src\/\w*[tT]est\w*\//.test(path)) return [];
  const name = project.file(path)?.group('namespaces')[0]?.name;
  return name === undefined ? [] : [{ ecosystem: 'maven', module: name }];
}
