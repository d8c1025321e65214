const IMPORTS: [RegExp, string][] = [
  [/^from\s+(\S+)\s+import\s+(\w+)(?:\s+as\s+\w+)?$/, '$1.$2'],
  [/^import\s+(?:type\s+)?\{\s*(?:type\s+)?([\w$]+)(?:\s+as\s+[\w$]+)?\s*\}\s*from\s*["'](.+)["']$/, '$2#$1'],
  [/^(?:import(?:\s+static)?|use(?:\s+function|\s+const)?|using|new)\s+(\S+?)(?:\s+as\s+\w+)?$/, '$1'],
];

/** A symbol's name without what code puts around it: an import statement, arguments, type arguments, an arity. */
export function plainName(typed: string): string {
  const statement = typed.replace(/\s*;$/, '').replace(/(?<=[\w$>])\(.*\)$/s, '');
  const [pattern, name] = IMPORTS.find(([form]) => form.test(statement)) ?? [/^/, ''];
  return statement
    .replace(pattern, name)
    .replace(/^(?:npm|pypi|go|crate|hex):(?!:)/, '')
    .replace(/(?<=\w)<[^<>]*>/g, '')
    .replace('.prototype.', '.')
    .replace(/^([A-Z][\w.]*\.\w+[?!]?)\/\d+$/, '$1')
    .normalize();
}

export function partsOf(name: string): string[] {
  return name.split(/::|->|[./#\\]/).filter((part) => part !== '');
}

/** Package names use `-` where module names must use `_`. */
export function endsWith(parts: readonly string[], tail: readonly string[]): boolean {
  const offset = parts.length - tail.length;
  return (
    offset >= 0 &&
    tail.every((part, at) => parts[offset + at]?.replaceAll('-', '_') === part.replaceAll('-', '_'))
  );
}

const NAMESPACE = /^[ \t]*(?:<\?php\s+)?(?:namespace|package)\s+([\w.\\]+)/gm;
const DECLARES_NAMESPACE = new Set(['php', 'java', 'kotlin', 'csharp', 'go']);

/** The names by which an import reaches a file's top level, each as its parts. */
export async function modulesOf(
  { path, language }: { path: string; language: string },
  text: () => Promise<string>,
): Promise<string[][]> {
  const byPath = [
    path,
    path.replace(/(?:\.d)?\.[^./]*$/, '').replace(/\/(?:index|__init__|mod|lib|main)$/, ''),
  ];
  if (!DECLARES_NAMESPACE.has(language)) return byPath.map(partsOf);
  const declared = [...(await text()).matchAll(NAMESPACE)].map(([, name = '']) => name);
  return [path, ...declared, ...(language === 'go' ? [path.replace(/[^/]*$/, '')] : [])].map(partsOf);
}
