import { splitOutside } from './brackets.js';
import type { NamedType, NamedTypes } from './named-types.js';

const MAX_DEPTH = 4;

/** The types whose members a TypeScript alias has: itself and the parts of its intersection, each with those it gives. */
export function aliasMembers(type: NamedType, types: NamedTypes, depth = 0): NamedType[] {
  const partsOf = (text: string): NamedType[] =>
    splitOutside(text, /&/).flatMap((part) => {
      const [, name = '', inner = ''] = /^([\w$]+)(?:<(.*)>)?$/.exec(part) ?? [];
      const [whole = '', keys = ''] = splitOutside(inner, /,/);
      if (['Partial', 'Required', 'Readonly'].includes(name)) return partsOf(whole);
      if (name === 'Omit' || name === 'Pick') {
        const listed = new Set(splitOutside(keys, /\|/).map((key) => key.slice(1, -1)));
        return partsOf(whole).map((owner) => ({
          ...owner,
          members: owner.members.filter((member) => listed.has(member.name) === (name === 'Pick')),
        }));
      }
      const named = depth < MAX_DEPTH ? types.find(name, type.path) : undefined;
      return named ? aliasMembers(named, types, depth + 1) : [];
    });
  return [type, ...[type.meaning ?? [], type.bases].flat().flatMap(partsOf)];
}
