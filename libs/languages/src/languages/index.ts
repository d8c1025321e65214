import type { Syntax } from '../framework/index.js';
import type { CodeLanguage } from '../grammar-files.js';
import { c } from './c/index.js';
import { cpp } from './cpp/index.js';
import { csharp } from './csharp/index.js';
import { elixir } from './elixir/index.js';
import { go } from './go/index.js';
import { java } from './java/index.js';
import { kotlin } from './kotlin/index.js';
import { php } from './php/index.js';
import { python } from './python/index.js';
import { ruby } from './ruby/index.js';
import { rust } from './rust/index.js';
import { swift } from './swift/index.js';
import { typescript } from './typescript/index.js';

export const SYNTAXES: Record<CodeLanguage, Syntax> = {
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
  elixir,
};
