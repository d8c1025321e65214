import { Flag } from '@portolan/core';
import type { CodeFile } from '../project/code-file.js';
import { qualify } from '../project/shared-keys.js';
import type { ExternalName } from '../semantics.js';
import { invoke, NO_ARGUMENTS } from './calls.js';
import { asValue, boundOf, contentOf, libraryInstance } from './declarations.js';
import { extensionMembers } from './extensions.js';
import { along, substitute } from './generics.js';
import { lineageOf, membersOfParts } from './lineage.js';
import { moduleMembers, sharedMembers } from './modules.js';
import { follow, libraryMeaning } from './names.js';
import { keepWanted, type Wanted } from './roles.js';
import {
  combine,
  FOREIGN,
  instance,
  isDeclared,
  NOTHING,
  SELF,
  type External,
  type Instance,
  type Value,
} from './values.js';

/** How often a look-up may pass from one value to another, as from a type parameter to its bound. */
const MAX_STEPS = 8;

interface Query {
  name: string;
  from: CodeFile;
  isStatic: boolean;
  steps: number;
  wanted: Wanted | undefined;
}

/** What `receiver.name` means in the file `from`. */
export function membersOf(
  receiver: Value | undefined,
  name: string,
  from: CodeFile,
  wanted?: Wanted,
): readonly Value[] {
  const found = find(receiver, { name, from, isStatic: false, steps: 0, wanted });
  if (!from.semantics.rootType || !receiver || found.some(isDeclared)) return found;
  const root = from.project.library(from.semantics).topLevel.get(from.semantics.rootType);
  const isValue =
    receiver.kind !== 'namespace' && (receiver.kind !== 'external' || receiver.role !== 'module');
  const common = isValue ? root?.[0]?.members.get(name) : undefined;
  return common ? follow(common, new Map([[SELF, receiver]])) : found;
}

function find(receiver: Value | undefined, query: Query): readonly Value[] {
  if (!receiver || query.steps > MAX_STEPS) return NOTHING;
  const { name, from } = query;
  const isSyntax = name.startsWith('@') || isPosition(name);
  if (receiver.kind === 'parameter' && (name === '@await' || name === '@result')) {
    const names = [...(receiver.path?.names ?? NOTHING), name];
    return names.length > 3 ? [receiver] : [{ ...receiver, path: { names, from } }];
  }
  if (name === '@result') return [invoke(receiver, NO_ARGUMENTS, from) ?? NOTHING].flat();
  switch (receiver.kind) {
    case 'instance':
      return isSyntax ? syntaxMember(receiver, query) : instanceMembers(receiver, query);
    case 'union':
      return unionMembers(receiver.options, next(query));
    case 'intersection':
      return firstMembers(receiver.options, next(query));
    case 'tuple': {
      const item = isPosition(name) ? receiver.items[Number(name)] : undefined;
      const list = (): Value | undefined =>
        libraryInstance(from, from.semantics.listType, [combine('union', receiver.items)]);
      if (isPosition(name) && Number(name) < receiver.items.length) return item ? [item] : NOTHING;
      return name === '@await' ? [receiver] : find(list(), next(query));
    }
    default:
      if (name === '@await') return [receiver];
  }
  switch (receiver.kind) {
    case 'module':
      return moduleMembers(receiver, name, from);
    case 'namespace':
      return sharedMembers(receiver, name, from);
    case 'external':
      return externalMembers(receiver, query);
    case 'class':
      return isSyntax ? NOTHING : staticMembers(receiver.instance, query);
    case 'parameter':
      return find(along(boundOf(receiver.entity), receiver.path), next(query));
    case 'function': {
      const owners = receiver.overloads.map(({ entity, bindings }) => instance(entity, bindings));
      const own = firstMembers(owners, { ...next(query), isStatic: true });
      return own.length || isSyntax ? own : [{ kind: 'external', role: 'contents', isAssumed: true }];
    }
    case 'declared':
      return find(asValue([receiver]), next(query));
  }
}

function staticMembers(type: Value, query: Query): readonly Value[] {
  const own = find(type, { ...next(query), isStatic: true });
  if (!query.from.semantics.separatesStatics || type.kind !== 'instance' || own.some(isDeclared)) return own;
  const mixins = lineageOf(type.type).flatMap((ancestor) =>
    ancestor.kind === 'instance' ? membersOfParts(ancestor.type, '@static') : NOTHING,
  );
  const added = firstMembers(
    mixins.flatMap((mixin) => contentOf(mixin) ?? NOTHING),
    { ...next(query), isStatic: false },
  );
  return added.some(isDeclared) ? added : own;
}

/** What a smart pointer holds, for a member that the pointer lacks. */
function delegatedMembers(receiver: Instance, query: Query): readonly Value[] | undefined {
  const methods = query.from.semantics.protocols?.['@delegate'];
  if (!methods || query.name === '@delegate' || methods.flat().includes(query.name)) return undefined;
  const [delegate] = syntaxMember(receiver, { ...next(query), name: '@delegate', wanted: undefined });
  return delegate && find(delegate, next(query));
}

function instanceMembers(receiver: Instance, query: Query): readonly Value[] {
  const { name, from } = query;
  const found: Value[] = [];
  let assigned: readonly Value[] = NOTHING;
  let assumed: readonly Value[] = NOTHING;
  const lineage = lineageOf(receiver.type);
  for (let at = receiver.role === 'super' ? 1 : 0; at < lineage.length; at++) {
    const ancestor = lineage[at];
    if (ancestor?.kind !== 'instance') {
      const inherited = find(substitute(ancestor, receiver.bindings), next(query));
      if (inherited.some(isDeclared)) found.push(...inherited);
      else if (!assumed.length) assumed = inherited;
    } else {
      const members = keepWanted(ownMembers(ancestor, receiver, query, at === 0), query.wanted);
      if (
        members.length &&
        members.every((member) => isDeclared(member) && member.entity.is(Flag.Assigned))
      ) {
        if (!asValue(assigned)) assigned = members;
      } else found.push(...(found.length ? members.filter(isFunction) : members));
      if (ancestor.type.file.isLibrary && !assumed.length && !name.startsWith('@')) assumed = [FOREIGN];
    }
    if (found.length && !(from.semantics.overloads && found.some(isFunction))) break;
  }
  if (found.length) return assigned.length && !asValue(found) ? [...found, ...assigned] : found;
  if (assigned.length) return assigned;
  if (receiver.type.members.has('@any') && !name.startsWith('@'))
    return [asValue(instanceMembers(receiver, { ...query, name: '@any' })) ?? NOTHING].flat();
  const delegated = delegatedMembers(receiver, query);
  if (delegated?.length) return delegated;
  const general = keepWanted(extensionMembers('*', receiver, name, from), query.wanted);
  return general.length || delegated
    ? general
    : assumed.map((meaning) => (meaning.kind === 'external' ? { ...meaning, isAssumed: true } : meaning));
}

/** The members that one type of a receiver's lineage declares itself, or gets from extensions. */
function ownMembers(
  ancestor: Instance,
  receiver: Instance,
  query: Query,
  isOwnType: boolean,
): readonly Value[] {
  let entities = membersOfParts(ancestor.type, query.name);
  // Constants, which begin with a capital, belong to both sides.
  if (query.from.semantics.separatesStatics && !/^[A-Z]/.test(query.name))
    entities = entities.filter((entity) => entity.is(Flag.Static) === query.isStatic);
  if (!entities.length && !query.from.semantics.extensions) return NOTHING;
  const seen = isOwnType ? receiver : (substitute(ancestor, receiver.bindings) as Instance);
  if (!entities.length) return extensionMembers(ancestor.type.name, seen, query.name, query.from, receiver);
  if (entities.length > 1 && !query.from.semantics.overloads) {
    const matching = entities.filter((entity) => entity.is(Flag.Static) === query.isStatic);
    if (matching.length) entities = matching;
  }
  const own = follow(
    entities,
    new Map(seen.bindings).set(SELF, receiver.role === 'super' ? { ...receiver, role: 'self' } : receiver),
  );
  if (!query.from.semantics.overloads || !query.from.semantics.extensions) return own;
  return [...own, ...extensionMembers(ancestor.type.name, seen, query.name, query.from, receiver)];
}

/** A member such as `@element`: declared under that name, or given by the language's special methods. */
function syntaxMember(receiver: Instance, query: Query): readonly Value[] {
  const { name, from } = query;
  const own = instanceMembers(receiver, query);
  if (own.some(isDeclared)) return own;
  if (isPosition(name)) return syntaxMember(receiver, { ...query, name: '@index' });
  for (const methods of from.semantics.protocols?.[name] ?? NOTHING) {
    let value: Value | undefined = receiver;
    for (const method of methods) {
      const members: Value[] = find(value, { ...next(query), name: method }).filter(isDeclared);
      if (name === '@call') return members;
      value = method.startsWith('@') ? asValue(members) : invoke(asValue(members), NO_ARGUMENTS, from);
    }
    if (value) return [value];
  }
  return name === '@await' ? [receiver] : NOTHING;
}

function externalMembers(receiver: External, { name, from, wanted }: Query): readonly Value[] {
  const { key, role } = receiver;
  if (role === 'contents') return NOTHING;
  if (name === '0' && key && from.semantics.leadsWithResult) return [receiver];
  if (name.startsWith('@') || isPosition(name))
    return role === 'container' ? NOTHING : [name === '@enter' ? receiver : FOREIGN];
  const extended =
    receiver.name === undefined
      ? NOTHING
      : keepWanted(extensionMembers(receiver.name, receiver, name, from), wanted);
  if (extended.length) return extended;
  const known = role === 'module' && !key ? libraryMeaning(from, name) : NOTHING;
  if (known.length) return known;
  const memberKey = key && memberOfKey(key, name);
  return [{ kind: 'external', key: memberKey, name, role: role === 'container' ? 'contents' : role }];
}

function memberOfKey({ guesses, ...key }: ExternalName, name: string): ExternalName {
  const member = { ...key, member: qualify(key.member ?? '', name) };
  if (!guesses) return member;
  // A guess goes no further than a type's own members.
  return {
    ...member,
    guesses: key.member?.includes('.') ? NOTHING : guesses.map((guess) => memberOfKey(guess, name)),
  };
}

function unionMembers(options: readonly Value[], query: Query): readonly Value[] {
  return options.flatMap((option) => find(option, query)).slice(0, 32);
}

function firstMembers(options: readonly Value[], query: Query): readonly Value[] {
  let external: readonly Value[] = NOTHING;
  for (const option of options) {
    const found = find(option, query);
    if (found.some(({ kind }) => kind !== 'external')) return found;
    if (!external.length) external = found;
  }
  return external;
}

function next(query: Query): Query {
  return { ...query, steps: query.steps + 1 };
}

function isPosition(name: string): boolean {
  const first = name.charCodeAt(0);
  return first >= 48 && first <= 57;
}

function isFunction(meaning: Value): boolean {
  return isDeclared(meaning) && meaning.entity.kind === 'function';
}
