import { Flag } from '@portolan/core';
import type { CodeFile } from '../project/code-file.js';
import type { Entity } from '../project/entity.js';
import { Cell } from '../project/memo.js';
import { typeOf, valueOf } from './evaluate.js';
import { bindTypeArguments, ownInstance, substitute } from './generics.js';
import { namespaceOf } from './modules.js';
import { libraryMeaning } from './names.js';
import {
  combine,
  declared,
  instance,
  isDeclared,
  isOfProject,
  NOTHING,
  type Declared,
  type Value,
} from './values.js';

/** Of what a name means, the part that counts where a value stands. */
export function valueMeanings(meanings: readonly Value[]): readonly Value[] {
  if (meanings.length < 2) return meanings;
  const values = meanings.filter((meaning) => !isDeclared(meaning) || !isOnlyType(meaning.entity));
  return values.length ? values : meanings;
}

/** Of what a name means, the part that counts where a type stands. */
export function typeMeanings(meanings: readonly Value[]): readonly Value[] {
  if (meanings.length < 2) return meanings;
  const types = meanings.filter(
    (meaning) => isDeclared(meaning) && (meaning.entity.kind === 'type' || isOnlyType(meaning.entity)),
  );
  return types.length ? types : meanings;
}

export function asValue(all: readonly Value[]): Value | undefined {
  const meanings = valueMeanings(all);
  const [first] = meanings;
  if (meanings.length < 2) return first && isDeclared(first) ? valueOfDeclared(first) : first;
  const isFunction = (meaning: Value): meaning is Declared =>
    isDeclared(meaning) && meaning.entity.kind === 'function';
  const overloads = meanings.filter(isFunction);
  const others = meanings.filter((meaning) => !isFunction(meaning)).map((meaning) => asValue([meaning]));
  return combine('union', [overloads.length ? { kind: 'function', overloads } : undefined, ...others]);
}

export function asType(
  all: readonly Value[],
  typeArguments: readonly (Value | undefined)[],
): Value | undefined {
  const meanings = typeMeanings(all);
  const fitting = meanings.find(
    (other) =>
      isDeclared(other) && (other.entity.declaration.typeParameters?.length ?? 0) === typeArguments.length,
  );
  const meaning = fitting ?? meanings[0];
  switch (meaning?.kind) {
    case 'declared':
      return typeOfDeclared(meaning, typeArguments);
    case 'external':
      return {
        ...meaning,
        role: typeArguments.some((argument) => isOfProject(argument)) ? 'container' : undefined,
        isAssumed: false,
      };
    case 'class':
      return meaning.instance;
    default:
      return undefined;
  }
}

/** The instance that `this` means within a type or extension. */
export function selfOf(owner: Entity): Value | undefined {
  const self = owner.kind === 'extension' ? typeOf(owner.file, owner.type) : ownInstance(owner);
  return self?.kind === 'instance' ? { ...self, role: 'self' } : self;
}

/** What a function returns or a variable holds: as declared or, failing that, by its values. */
export function contentOf(entity: Entity): Value | undefined {
  const { file } = entity;
  const { memo } = file.project;
  return memo.get((entity.result ??= new Cell()), () => {
    const stated = typeOf(file, entity.type);
    if (stated) return stated;
    const values = entity.values;
    if (values.some((id) => !['self', 'instance'].includes(file.expression(id)[0]))) memo.markInferred();
    return combine(
      'union',
      values.map((id) => valueOf(file, id)),
    );
  });
}

export function boundOf({ file, type }: Entity): Value | undefined {
  return typeOf(file, type);
}

export function libraryInstance(
  from: CodeFile,
  name: string | undefined,
  typeArguments: readonly (Value | undefined)[],
): Value | undefined {
  return asType(name === undefined ? NOTHING : libraryMeaning(from, name), typeArguments);
}

function valueOfDeclared(meaning: Declared): Value | undefined {
  const { entity, bindings } = meaning;
  switch (entity.kind) {
    case 'function':
      return { kind: 'function', overloads: [meaning] };
    case 'namespace':
      return entity.file.semantics.sharesNames ? namespaceOf(entity.file, entity) : instance(entity);
    case 'object':
      return instance(entity, bindings);
    case 'value': {
      const content = substitute(contentOf(entity), bindings);
      return entity.hasMembers ? combine('intersection', [instance(entity), content]) : content;
    }
    default: {
      const type = typeOfDeclared(meaning, NOTHING);
      return type && { kind: 'class', instance: type };
    }
  }
}

function typeOfDeclared(
  { entity, bindings }: Declared,
  typeArguments: readonly (Value | undefined)[],
): Value | undefined {
  const { file } = entity;
  switch (entity.kind) {
    case 'type': {
      const [first] = typeArguments;
      if (file.isLibrary && entity.name === 'type') return first && { kind: 'class', instance: first };
      return instance(entity, bindTypeArguments(entity, typeArguments));
    }
    case 'typeAlias': {
      const aliased = typeOf(file, entity.type);
      return substitute(substitute(aliased, bindTypeArguments(entity, typeArguments)), bindings);
    }
    case 'typeParameter':
      return bindings.get(entity) ?? { kind: 'parameter', entity };
    case 'object':
      return instance(entity);
    case 'function':
      // A named function stands for a type only as a constructor; a nameless one is a function type.
      return entity.name === ''
        ? { kind: 'function', overloads: [declared(entity)] }
        : entity.hasMembers
          ? instance(entity)
          : undefined;
    case 'value': {
      const stated = typeOf(file, entity.type);
      if (stated?.kind === 'class') return stated.instance;
      return combine(
        'union',
        entity.values.map((id) => typeOf(file, id)),
      );
    }
    default:
      return undefined;
  }
}

function isOnlyType(entity: Entity): boolean {
  return entity.is(Flag.Interface) || entity.kind === 'typeAlias' || entity.kind === 'typeParameter';
}
