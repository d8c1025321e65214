import { messageOf, PortolanError } from '@portolan/core';
import { lineFinder } from '../lines.js';
import { foldKey, type ConfigPath } from './conform.js';

export interface Config {
  /** Every scalar is text as it was typed, so that `1.10` stays a version. Null where a value is left out. */
  value: unknown;
  /** An error that names the file, and the line of the nearest thing along the path. */
  errorAt(path: ConfigPath, message: string): PortolanError;
}

/** Reads a YAML or JSON file that people write by hand. Its errors never quote a value, which may be a secret. */
export async function readConfig(fileName: string, text: string): Promise<Config> {
  const { isAlias, isMap, isNode, isScalar, isSeq, parseDocument, visit } = await import('yaml');
  const lineOf = lineFinder(text);
  const failure = (offset: number, message: string) =>
    new PortolanError(
      'bad_request',
      `${fileName}:${lineOf(Math.min(offset, text.trimEnd().length))}: ${message}`,
    );
  const document = parseDocument(text, { merge: true, prettyErrors: false, logLevel: 'error' });
  const [error] = document.errors;
  if (error) {
    const [offset] = error.pos;
    const reason =
      error.code === 'MULTIPLE_DOCS'
        ? 'The file holds several YAML documents'
        : error.message.replace(/: .*|\s*".*/s, '');
    const hint = text[offset - 1] === '$' ? '. Within brackets, put ${...} in quotes' : '';
    throw failure(offset, `${reason}${hint || noBreakHint(text)}`);
  }
  visit(document, {
    Scalar(_key, node) {
      if (typeof node.value === 'number' || typeof node.value === 'boolean') node.value = node.source;
    },
    Alias(_key, node) {
      const [offset = 0] = node.range ?? [];
      const end = node.resolve(document)?.range?.[1];
      if (end === undefined)
        throw failure(offset, 'No anchor has this name. Put a value that starts with * in quotes');
      if (end > offset) throw failure(offset, 'An alias stands within what it repeats');
    },
  });

  const offsetOf = (path: ConfigPath): number => {
    let node: unknown = document.contents;
    let offset = document.contents?.range[0] ?? 0;
    for (const step of path) {
      if (isAlias(node)) node = node.resolve(document);
      const pair = isMap(node)
        ? node.items.find(({ key }) => isScalar(key) && foldKey(String(key.value)) === foldKey(String(step)))
        : undefined;
      node = isSeq(node) ? node.items[Number(step)] : pair?.value;
      const place = pair?.key ?? node;
      if (isNode(place)) offset = place.range?.[0] ?? offset;
    }
    return offset;
  };
  try {
    return {
      value: document.toJS({ maxAliasCount: 10_000 }),
      errorAt: (path, message) => failure(offsetOf(path), message),
    };
  } catch (cause) {
    throw failure(0, messageOf(cause));
  }
}

/** Text that is copied from a web page may have these, and they look like the spaces that YAML needs. */
function noBreakHint(text: string): string {
  const offset = text.search(/(?<=^ *|[:-])\u00a0/m);
  return offset < 0 ? '' : `. Line ${lineFinder(text)(offset)} has a no-break space in place of a space`;
}
