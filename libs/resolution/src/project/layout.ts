// How a file's declarations are divided for look-ups. Readers and `surfaceOf` must agree on it.
import { FILE_SCOPE, Flag, hasFlag, type CodeFacts, type Declaration } from '@portolan/core';

/** In place of a member's name: a type's constructors, whatever they are called. */
export const CONSTRUCTORS = '@constructors';

/** Of a function or variable, what is looked up apart from its head. */
export const DETAILS = ['type', 'values', 'signature'] as const;
export type DeclarationDetail = (typeof DETAILS)[number];

export const GROUP_NAMES = ['namespaces', 'interfaces', 'wildcards'] as const;
/** Declarations that are looked up by what they are, and not by name. */
export type Group = (typeof GROUP_NAMES)[number];

const GROUPS: Record<Group, (declaration: Declaration) => boolean> = {
  namespaces: ({ kind }) => kind === 'namespace',
  interfaces: (declaration) => hasFlag(declaration, Flag.Interface),
  wildcards: ({ kind, name }) => kind === 'alias' && name === '*',
};

export function hasDetails({ kind }: Pick<Declaration, 'kind'>): boolean {
  return kind === 'function' || kind === 'value';
}

export function groupOf({ declarations }: CodeFacts, group: Group): number[] {
  const indexes: number[] = [];
  declarations.forEach((declaration, index) => {
    if (GROUPS[group](declaration)) indexes.push(index);
  });
  return indexes;
}

/** The declarations that are no locals, by their parent. */
export function membersByScope({ declarations }: CodeFacts): Map<number, number[]> {
  const scopes = new Map<number, number[]>();
  declarations.forEach((declaration, index) => {
    if (hasFlag(declaration, Flag.Local)) return;
    const { parent = FILE_SCOPE } = declaration;
    const members = scopes.get(parent);
    if (members) members.push(index);
    else scopes.set(parent, [index]);
  });
  return scopes;
}

/** What an extractor says of the whole file, in declarations named like `@package main`. */
export function notesOf({ declarations }: CodeFacts): string[] {
  return declarations
    .filter(({ name, parent }) => parent === undefined && /^@\w+ /.test(name))
    .map(({ name }) => name);
}
