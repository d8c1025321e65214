import type { Semantics } from '../../semantics.js';
import { GLOBALS, LIBRARY } from './library.js';
import { resolveModule } from './modules.js';
import { essenceOf, publishedAs } from './packages.js';

export const typescript: Semantics = {
  family: 'javascript',
  sourceFiles: /\.[cm]?[jt]sx?$/i,
  projectFiles:
    /(^|\/)(package|[^/]*[jt]sconfig[^/]*|[^/]*[jt]sconfigs?\/[^/]+|typescript-config\/[^/]+)\.json$/,
  essenceOf,
  resolveModule,
  publishedAs,
  explicitExports: true,
  library: LIBRARY,
  listType: 'Array',
  textType: 'Primitive',
  protocols: {
    '@element': [
      ['[Symbol.iterator]', '@element'],
      ['[Symbol.asyncIterator]', '@element'],
    ],
  },
  isGlobal: (name) => GLOBALS.has(name),
};
