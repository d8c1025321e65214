import { dedent, type SyntaxNode } from '../../framework/index.js';

/** A module attribute, such as `@doc "Adds."`. */
export interface Attribute {
  node: SyntaxNode;
  name: string;
  value: SyntaxNode | undefined;
}

export function attributeOf(node: SyntaxNode): Attribute | undefined {
  const call = node.type === 'unary_operator' && node.has('@') ? node.child('operand') : undefined;
  const name = call?.child('target')?.text;
  return name === undefined ? undefined : { node, name, value: argumentsOf(call)[0] };
}

export const argumentsOf = (call: SyntaxNode | undefined): SyntaxNode[] =>
  call?.childOfType('arguments')?.children ?? [];

/** The text that the attributes of this name give. */
export function docIn(attributes: readonly Attribute[], name: string): string {
  const value = attributes.find(
    (each) => each.name === name && /^(?:string|sigil)$/.test(each.value?.type ?? ''),
  )?.value;
  const parts = value?.children.filter(({ type }) => !type.startsWith('sigil_')) ?? [];
  return dedent(parts.map(({ text }) => text).join('')).trim();
}

/** `@doc false` is how a library says that something is no part of its API. */
export const isUndocumented = (attributes: readonly Attribute[], name: string): boolean =>
  attributes.some((each) => each.name === name && each.value?.text === 'false');
