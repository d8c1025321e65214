import type { Semantics } from '../semantics.js';
import { c, cpp } from './c/index.js';
import { csharp } from './csharp/index.js';
import { go } from './go/index.js';
import { java } from './java/index.js';
import { kotlin } from './kotlin/index.js';
import { php } from './php/index.js';
import { python } from './python/index.js';
import { ruby } from './ruby/index.js';
import { rust } from './rust/index.js';
import { swift } from './swift/index.js';
import { typescript } from './typescript/index.js';

export const SEMANTICS: Readonly<Record<string, Semantics>> = {
  typescript,
  tsx: typescript,
  javascript: typescript,
  python,
  go,
  java,
  rust,
  c,
  cpp,
  csharp,
  php,
  ruby,
  kotlin,
  swift,
};

const PROJECT_FILES = [
  ...new Set(Object.values(SEMANTICS).flatMap(({ projectFiles }) => projectFiles ?? [])),
];

/** Whether resolution reads this file's text: a manifest or a compiler's configuration. */
export function isProjectFile(path: string): boolean {
  return PROJECT_FILES.some((pattern) => pattern.test(path));
}
