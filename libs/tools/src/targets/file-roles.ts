import { holdsPackage, type FileEntry, type Snapshot } from '@portolan/core';
import { sidelines } from '@portolan/ranking';

const DOCUMENT_LANGUAGES = new Set(['markdown', 'mdx', 'rst', 'html', 'json', 'yaml', 'xml']);
const CODE_LANGUAGES = new Set(
  `typescript tsx javascript python go java rust c cpp csharp php ruby kotlin swift vue svelte elixir erlang scala
  clojure haskell ocaml fsharp lua perl julia dart zig objective-c solidity`.split(/\s+/),
);

export function isCode(file: FileEntry): boolean {
  return CODE_LANGUAGES.has(file.language);
}

export function isDocument(file: FileEntry): boolean {
  return DOCUMENT_LANGUAGES.has(file.language);
}

const distanceFromImplementation = sidelines();

/** Tests, examples, benchmarks, and vendored or generated code. */
export function isSidelined(snapshot: Snapshot, path: string): boolean {
  return distanceFromImplementation(rolePath(snapshot, path)) > 0.5;
}

/** The path to judge a file's role by. A package's build output and declarations are its content. */
export function rolePath({ source }: Snapshot, path: string): string {
  if (!holdsPackage(source)) return path;
  return path
    .replace(/(?<=^|\/)(dist|_*generated_*)\//g, '')
    .replace(/\.d(?=\.[cm]?ts$)|(?<=\.py)i$|[._](pb2?|gen|generated)(?=\.\w+$)/, '');
}

export function isTestPath(path: string): boolean {
  return /(^|\/)(tests?|__tests__|spec|testdata|fixtures)\/|(^|\/)test_|[._](test|spec)\.|Tests?\.\w+$/.test(
    path,
  );
}
