import type { DeclarationDetail, Group } from '../project/layout.js';
import { baseName, folderOf } from '../project/paths.js';

/** The hash that stands for one thing that was looked up. Two that collide cost a needless resolve, never a missed one. */
export type Key = number;

export const KEY_BITS = 30;

/** Each names one thing that resolution can learn about a project. */
export const keys = {
  /** Whether a path exists. The many endings tried for one import share a key. */
  exists: (path: string) => hashOf(`e:${folderOf(path)}/${baseName(path).split('.', 1)[0] ?? ''}`),
  text: (path: string) => hashOf(`t:${path}`),
  /** The paths directly in a folder. */
  listing: (folder: string) => hashOf(`l:${folder}`),
  /** Whether any file of an ending lies below a folder. */
  holds: (folder: string, extension: string) => hashOf(`h:${folder}/*${extension}`),
  /** The paths and texts of all files of one name. */
  named: (name: string) => hashOf(`a:${name}`),
  /** The calls of a name in a folder's files, with their arguments. */
  calls: (folder: string, name: string) => hashOf(`c:${folder}/${name}`),
  /** What holds for a file as a whole, such as its language. It is also the scope of its top-level names. */
  file: (path: string) => hashOf(`f:${path}`),
  /** The heads of a scope's declarations of one name, or that it has none. It is also the scope of their members. */
  member: (scope: Key, name: string) => hashOf(name, scope),
  /** The scope of a partial type's members. All parts share it, so that asking each of them costs one key. */
  partial: (name: string) => hashOf(`p:${name}`),
  /** Something of a file or member that few of its readers need. */
  detail: (owner: Key, detail: Detail) => hashOf(detail, ~owner),
  /** One of a function's parameters, so that a new one at the end leaves the readers of the others alone. */
  parameter: (owner: Key, position: number) => hashOf(String(position), ~owner),
};

export type Detail =
  | DeclarationDetail
  | Group
  /** The heads of all of a scope's members, in order. */
  | 'members'
  /** Of a file: any change at all. */
  | 'everything';

/** FNV-1a, then mixed so that the bits that are kept depend on all of the text. */
export function hashOf(text: string, seed = 0): Key {
  let hash = Math.imul(seed, 0x9e3779b1) ^ 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  return (hash ^ (hash >>> 13)) >>> (32 - KEY_BITS);
}
