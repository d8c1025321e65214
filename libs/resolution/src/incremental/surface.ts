import { FILE_SCOPE, Flag, hasFlag, type FileFacts } from '@portolan/core';
import { SEMANTICS } from '../languages/index.js';
import { callsByName } from '../project/calls-by-name.js';
import { CONSTRUCTORS, DETAILS, GROUP_NAMES, groupOf, hasDetails, notesOf } from '../project/layout.js';
import { folderOf } from '../project/paths.js';
import { offersOf } from '../project/shared-keys.js';
import { hashOf, keys, type Key } from './keys.js';
import { IndexedFacts, Printer } from './printer.js';

/**
 * What other files can learn from a file's facts, by key. Lines, comments and whatever in a body
 * does not flow into a result are left out, so editing those changes no key.
 */
export function surfaceOf(path: string, { outline, code }: FileFacts): Map<Key, string> {
  const contents = new Map<Key, string>();
  const semantics = code && SEMANTICS[code.language];
  if (!code || !semantics) return contents;
  const file = new IndexedFacts(code, outline.symbols);
  const add = (key: Key, content: string): void =>
    void contents.set(key, (contents.get(key) ?? '') + content);
  const print = (write: (printer: Printer) => void): string => {
    const printer = new Printer(file);
    write(printer);
    return printer.finish();
  };
  const heads = new Array<string | undefined>(code.declarations.length);
  const headOf = (index: number): string => (heads[index] ??= print((printer) => printer.declaration(index)));

  const root = keys.file(path);
  const whole = JSON.stringify([code.language, code.publicNames !== undefined, notesOf(code)]);
  add(root, whole);
  for (const name of code.publicNames ?? []) add(keys.member(root, name), 'public');

  const scopes = new Map<number, Key>([[FILE_SCOPE, root]]);
  for (const [scope, scopeKey] of scopes)
    for (const index of file.members.get(scope) ?? []) {
      const declaration = code.declarations[index];
      if (!declaration) continue;
      const key = keys.member(scopeKey, declaration.name);
      scopes.set(index, hasFlag(declaration, Flag.Partial) ? keys.partial(declaration.name) : key);
      if (hasFlag(declaration, Flag.Constructor)) add(keys.member(scopeKey, CONSTRUCTORS), headOf(index));
      if (declaration.kind !== 'extension') {
        add(key, headOf(index));
        add(keys.detail(scopeKey, 'members'), headOf(index));
      }
      if (!hasDetails(declaration)) continue;
      const label = file.labels.get(index) ?? '';
      declaration.parameters?.forEach((id, position) =>
        add(keys.parameter(key, position), label + print((printer) => printer.expressions([id]))),
      );
      for (const detail of DETAILS)
        add(keys.detail(key, detail), label + print((printer) => printer.detail(declaration, detail)));
    }

  for (const group of GROUP_NAMES)
    for (const index of groupOf(code, group)) add(keys.detail(root, group), headOf(index));
  for (const { key, declaration } of offersOf(path, code.declarations, semantics))
    if (declaration !== undefined) add(hashOf(key), whole + headOf(declaration));
  for (const [name, calls] of semantics.infersParameters ? callsByName(code) : [])
    add(keys.calls(folderOf(path), name), whole + print((printer) => printer.expressions(calls)));
  return contents;
}
