import { Flag, type ExpressionId } from '@portolan/core';
import type { CodeFile } from '../project/code-file.js';
import type { Entity } from '../project/entity.js';
import { isCallable, type Arguments } from './calls.js';
import { contentOf } from './declarations.js';
import { valueOf } from './evaluate.js';
import { membersOf } from './members.js';
import { isCertain, lookUp, meaningOf } from './names.js';
import { acceptsArguments } from './overloads.js';
import { isDeclared, NOTHING, type Value } from './values.js';

/** Which declarations a use of a name can mean. */
export type Wanted = (entity: Entity) => boolean;

/** As `meaningOf`, but where `separateNames` holds, without what cannot stand as a value. */
export function meaningAsValue(file: CodeFile, id: ExpressionId): readonly Value[] {
  if (!file.semantics.separateNames) return meaningOf(file, id);
  const variables = meaningAs(file, id, ({ kind }) => kind !== 'function');
  return variables.some(({ kind }) => kind !== 'external') ? variables : meaningOf(file, id);
}

export function meaningAsType(file: CodeFile, id: ExpressionId, typeArguments = 0): readonly Value[] {
  return meaningAs(file, id, (entity) => isType(entity, typeArguments));
}

export function meaningAsMethod(file: CodeFile, id: ExpressionId): readonly Value[] {
  return meaningAs(file, id, ({ kind }) => kind === 'function');
}

export function meaningAsCallee(
  file: CodeFile,
  call: Arguments & { callee: ExpressionId },
): readonly Value[] {
  if (!file.semantics.separateNames) return meaningOf(file, call.callee);
  const all = meaningAs(file, call.callee, (entity) => {
    if (call.constructs) return isType(entity, call.types.length);
    if (isPrivateTo(entity, file)) return false;
    if (entity.kind === 'value') return isCallable(contentOf(entity), file);
    return entity.kind !== 'function' || entity.file.isLibrary || acceptsArguments(entity, call.values, file);
  });
  if (!call.constructs || all.length < 2) return all;
  const exact = all.filter((meaning) => isDeclared(meaning) && arityOf(meaning.entity) === call.types.length);
  return exact.length ? exact : all;
}

export function keepWanted(meanings: readonly Value[], wanted: Wanted | undefined): readonly Value[] {
  return wanted ? meanings.filter((meaning) => !isDeclared(meaning) || wanted(meaning.entity)) : meanings;
}

// The remembered meaning is nearly always right, so the search is repeated only when none of it fits.
function meaningAs(file: CodeFile, id: ExpressionId, wanted: Wanted): readonly Value[] {
  const all = meaningOf(file, id);
  if (!file.semantics.separateNames || !all.length) return all;
  const fitting = keepWanted(all, wanted);
  if (fitting.some(isCertain) || fitting.length === all.length) return fitting;
  const use = file.expression(id);
  const further =
    use[0] === 'name'
      ? lookUp(file, use[1], use[2], wanted)
      : use[0] === 'member'
        ? keepWanted(membersOf(valueOf(file, use[1]), use[2], file, wanted), wanted)
        : NOTHING;
  return further.length ? further : all;
}

/** Whether a member is kept from a file. The parts of a partial type share theirs. */
function isPrivateTo(member: Entity, from: CodeFile): boolean {
  return member.file !== from && member.symbol?.visibility === 'private' && !member.parent?.is(Flag.Partial);
}

function isType(entity: Entity, typeArguments: number): boolean {
  if (entity.kind === 'value' || (entity.kind === 'function' && entity.name !== '')) return false;
  return typeArguments === 0 || entity.file.isLibrary || arityOf(entity) === typeArguments;
}

function arityOf({ declaration }: Entity): number {
  return declaration.typeParameters?.length ?? 0;
}
