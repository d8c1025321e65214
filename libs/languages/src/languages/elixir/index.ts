import type { SymbolKind } from '@portolan/core';
import { shorten, type Extractor, type Syntax, type SyntaxNode } from '../../framework/index.js';
import { argumentsOf, attributeOf, docIn, isUndocumented, type Attribute } from './attributes.js';

const MODULES: Partial<Record<string, SymbolKind>> = {
  defmodule: 'module',
  defprotocol: 'interface',
  defimpl: 'module',
};
const FUNCTION = /^def(?:p|delegate|macrop?|guardp?)?$/;
const TYPE = /^(?:typep?|opaque|(?:macro)?callback)$/;
/** These describe the definition that follows them. */
const DESCRIBING = /^(?:doc|typedoc|spec|impl|deprecated)$/;
const SIGNATURE_CHARACTERS = 400;

/** Definitions only: macros decide what a call means, so no calls are recorded. */
export const elixir: Syntax = {
  outlineOnly: true,
  rules: { source: readBody, do_block: readBody, else_block: readBody },
};

function readBody(body: SyntaxNode, file: Extractor): void {
  let described: Attribute[] = [];
  for (const node of body.children) {
    const attribute = attributeOf(node);
    if (attribute && DESCRIBING.test(attribute.name)) {
      described.push(attribute);
      continue;
    }
    const keyword = node.type === 'call' ? (node.child('target')?.text ?? '') : '';
    const kind = Object.hasOwn(MODULES, keyword) ? MODULES[keyword] : undefined;
    if (attribute) {
      if (!TYPE.test(attribute.name)) continue;
      defineNamed(node, `@${attribute.name}`, attribute.value, described, file);
    } else if (kind) defineModule(node, kind, file);
    else if (FUNCTION.test(keyword)) defineNamed(node, keyword, argumentsOf(node)[0], described, file);
    // What a `quote` holds is defined in another module. An `if` may hold definitions of this one.
    else if (keyword !== 'quote') file.visitChildren(node);
    described = [];
  }
}

function defineModule(node: SyntaxNode, kind: SymbolKind, file: Extractor): void {
  const [alias, options] = argumentsOf(node);
  const body = node.childOfType('do_block');
  if (!alias) return;
  const implementer = /\bfor: *([\w.]+)/.exec(options?.text ?? '')?.[1];
  const parts = [...alias.text.replace(/^__MODULE__\./, '').split('.'), ...(implementer?.split('.') ?? [])];
  if (!parts.every((part) => /^\w+$/.test(part))) return;
  const attributes = body?.children.flatMap((child) => attributeOf(child) ?? []) ?? [];
  const doc = docIn(attributes, 'moduledoc');
  if (!file.enclosingSymbol && doc) file.doc ??= doc;
  const symbol = file.symbol({
    node,
    kind,
    body,
    doc,
    name: parts.at(-1) ?? '',
    nameAt: alias,
    qualifier: parts.slice(0, -1).join('.'),
    visibility: isUndocumented(attributes, 'moduledoc') ? 'internal' : 'public',
  });
  file.inSymbol(symbol, () => file.visit(body));
}

/** A function's clause, a macro, a type or a callback. */
function defineNamed(
  node: SyntaxNode,
  keyword: string,
  head: SyntaxNode | undefined,
  described: readonly Attribute[],
  file: Extractor,
): void {
  let call = head;
  while (call?.type === 'binary_operator' && (call.has('when') || call.has('::'))) call = call.child('left');
  const name = call?.type === 'call' ? call.child('target') : call;
  if (!head || name?.type !== 'identifier' || name.text === 'unquote') return;
  const docName = /^@(?:type|opaque)/.test(keyword) ? 'typedoc' : 'doc';
  // Only the first clause has attributes, and they hold for the rest.
  const previous = file.symbols.at(-1);
  const isClause = described.length === 0 && previous?.name === name.text && previous.kind !== 'module';
  const isInternal = isUndocumented(described, docName) || (isClause && previous.visibility === 'internal');
  file.symbol({
    node: node.startingAt(described[0]?.node.start ?? node.start),
    name,
    kind: docName === 'typedoc' ? 'type' : /^def(?:macro|guard)/.test(keyword) ? 'macro' : 'function',
    signature: shorten(`${keyword} ${file.source.oneLine(head.start, head.end)}`, SIGNATURE_CHARACTERS),
    doc: docIn(described, docName) || undefined,
    decorators: described.filter((each) => each.name !== docName).map((each) => each.node),
    visibility: keyword.endsWith('p') ? 'private' : isInternal ? 'internal' : 'public',
  });
}
