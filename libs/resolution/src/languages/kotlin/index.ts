import { Flag } from '@portolan/core';
import type { CodeFile } from '../../project/code-file.js';
import type { Entity } from '../../project/entity.js';
import type { Semantics } from '../../semantics.js';
import { LANGUAGE_TYPES } from '../java/library.js';
import { publishedAs, resolveModule } from '../java/packages.js';
import { LIBRARY, STANDARD_NAMES } from './library.js';
import { onSamePlatform } from './source-sets.js';

export const kotlin: Semantics = {
  family: 'jvm',
  sourceFiles: /\.kts?$/i,
  resolveModule,
  publishedAs,
  sharesNames: true,
  overloads: true,
  separateNames: true,
  inertAnnotations: true,
  extensions: 'project',
  seesExtension,
  builds: { choose: onSamePlatform },
  importsExtensions: true,
  library: LIBRARY,
  rootType: 'Any',
  listType: 'List',
  textType: 'String',
  protocols: {
    '@call': [['invoke']],
    '@index': [['get']],
    '@element': [['iterator', 'next']],
    '@delegated': [['getValue']],
  },
  isGlobal: (name) => STANDARD_NAMES.test(name) || LANGUAGE_TYPES.test(name),
};

/** An extension is visible in its own package, and where it is imported by name or with a wildcard. */
function seesExtension(member: Entity, from: CodeFile): boolean {
  if (member.file === from) return true;
  const owner = member.parent?.parent;
  if (member.is(Flag.FilePrivate)) return false;
  if (owner && owner.kind !== 'namespace') return true;
  const [own] = from.group('namespaces');
  if (own?.name === owner?.name) return true;
  const imports = own?.members ?? from.topLevel;
  return [...(imports.get(member.name) ?? []), ...(imports.get('*') ?? [])].some(({ values }) => {
    const imported = from.expression(values[0] ?? 0);
    return imported[0] === 'import' && imported[1].split('#')[0] === owner?.name;
  });
}
