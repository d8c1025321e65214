import { Flag, hasFlag, type Declaration } from '@portolan/core';
import type { ExternalName, Semantics } from '../semantics.js';
import { CONSTRUCTORS } from './layout.js';
import { baseName } from './paths.js';

/** In place of a member's name: the bases that an extension or a part adds to its type. */
export const BASES = '@bases';

export const TOP_RANK = 7;

/** What files are found by without being imported. `unit` is empty where a whole family is searched. */
export const sharedKeys = {
  /** The declarations of a shared name. Of a reopened type, they are its members that are no types. */
  name: (family: string, unit: string, qualifiedName: string) => `n:${family}:${unit}:${qualifiedName}`,
  /** Whether any file declares a namespace or a reopened type. */
  namespace: (family: string, unit: string, qualifiedName: string) => `p:${family}:${unit}:${qualifiedName}`,
  /** The parts of a reopened type: all, or those of one `rankOf`. */
  parts: (family: string, qualifiedName: string, rank?: number) =>
    `r:${family}:${qualifiedName}:${rank ?? ''}`,
  /** The extensions of a type of this name: all, or those that have a member. */
  extension: (family: string, unit: string, typeName: string, member?: string) =>
    `x:${family}:${unit}:${typeName}${member === undefined ? '' : `:${member}`}`,
  /** The interfaces that have this method. */
  shape: (family: string, method: string) => `i:${family}:${method}`,
};

export interface Offer {
  key: string;
  /** The index of what is found; none for a key that only tells that something exists. */
  declaration?: number;
}

/** Everything that other files find in this one without importing it. */
export function offersOf(path: string, declarations: readonly Declaration[], semantics: Semantics): Offer[] {
  const { family, sharesNames, extensions, structuralInterfaces, reopensTypes } = semantics;
  if (!makesOffers(semantics)) return [];
  const offers: Offer[] = [];
  const offer = (key: string, declaration?: number): void => void offers.push({ key, declaration });
  const unit = semantics.unitOf?.(path) ?? '';
  const extensionUnit = extensions === 'unit' ? unit : '';
  const named = new Set<number | undefined>([undefined]);
  const sharedScopes = new Map<number | undefined, string>(sharesNames ? [[undefined, '']] : []);
  declarations.forEach((declaration, index) => {
    const { name, kind, parent, bases } = declaration;
    if (hasFlag(declaration, Flag.Local) || !named.has(parent)) return;
    named.add(index);
    const owner = parent === undefined ? undefined : declarations[parent];
    const isConstructor = hasFlag(declaration, Flag.Constructor);
    if (structuralInterfaces && owner && hasFlag(owner, Flag.Interface))
      offer(sharedKeys.shape(family, name), parent);
    if (extensions && kind === 'extension')
      for (const member of bases ? [undefined, BASES] : [undefined])
        offer(sharedKeys.extension(family, extensionUnit, name, member), index);
    if (extensions && owner?.kind === 'extension')
      offer(sharedKeys.extension(family, extensionUnit, owner.name, name), parent);

    let scope = sharedScopes.get(parent);
    if (scope === undefined) return;
    if (kind === 'namespace') {
      for (const part of name.split('.'))
        offer(sharedKeys.namespace(family, unit, (scope = qualify(scope, part))));
      sharedScopes.set(index, scope);
    } else if (reopensTypes && hasFlag(declaration, Flag.Partial)) {
      const type = qualify(scope, name);
      offer(sharedKeys.namespace(family, unit, type));
      offer(sharedKeys.parts(family, type), index);
      offer(sharedKeys.parts(family, type, rankOf(path, declaration)), index);
      if (bases) offer(sharedKeys.name(family, unit, qualify(type, BASES)), index);
      sharedScopes.set(index, type);
    } else if (isShared(declaration) || owner?.kind === 'type')
      for (const member of isConstructor ? [name, CONSTRUCTORS] : [name])
        offer(sharedKeys.name(family, unit, qualify(scope, member)), index);
  });
  return offers;
}

export function makesOffers({ sharesNames, extensions, structuralInterfaces }: Semantics): boolean {
  return [sharesNames, extensions, structuralInterfaces].some(Boolean);
}

/** How well a part stands for a reopened type: best if it has a symbol, the file of its name, and a base. */
export function rankOf(
  path: string,
  { name, symbol, bases }: Pick<Declaration, 'name' | 'symbol' | 'bases'>,
): number {
  const isHome = baseName(path).replace(/_|\..*/g, '') === name.toLowerCase();
  return (symbol === undefined ? 0 : 4) + (isHome ? 2 : 0) + (bases ? 1 : 0);
}

/** Whether the other files of its namespace see a declaration. */
export function isShared(declaration: Pick<Declaration, 'kind' | 'flags'>): boolean {
  if (declaration.kind === 'alias') return hasFlag(declaration, Flag.Exported);
  return (
    declaration.kind !== 'extension' &&
    declaration.kind !== 'namespace' &&
    !hasFlag(declaration, Flag.FilePrivate)
  );
}

export function qualify(outer: string, name: string): string {
  return outer === '' ? name : `${outer}.${name}`;
}

/** The key of a dotted name, where its first part is all that tells of its package. */
export function globalKey(ecosystem: string, qualifiedName: string): ExternalName {
  const [module = '', ...members] = qualifiedName.split('.');
  return { ecosystem, module, ...(members.length > 0 && { member: members.join('.') }) };
}
