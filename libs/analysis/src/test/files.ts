import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { required, type FileFacts } from '@portolan/core';
import { parseDocument } from '@portolan/documents';
import { CodeParser, GRAMMAR_FILES } from '@portolan/languages';
import { Resolver } from '@portolan/resolution';
import type { LinkedFile } from '../source-file.js';

const LANGUAGES: Record<string, string> = {
  ts: 'typescript',
  js: 'javascript',
  py: 'python',
  go: 'go',
  java: 'java',
  cs: 'csharp',
  php: 'php',
  rb: 'ruby',
  rs: 'rust',
  ex: 'elixir',
};
const DOCUMENTS: Record<string, string> = { md: 'markdown', yaml: 'yaml', json: 'json' };

const parser = new CodeParser((name) => {
  const { folder } = required(
    Object.values(GRAMMAR_FILES).find(({ file }) => file === name),
    name,
  );
  return readFile(join(import.meta.dirname, '../../../../node_modules', folder, name));
});

/** Parses and resolves texts by path, as indexing does. */
export async function indexed(
  texts: Record<string, string>,
): Promise<{ files: LinkedFile[]; published: { key: string; id: string }[] }> {
  const facts = new Map<string, FileFacts>();
  for (const [path, text] of Object.entries(texts)) {
    const ending = path.replace(/.*\./, '');
    const language = LANGUAGES[ending];
    const outline = language ? undefined : await parseDocument(DOCUMENTS[ending] ?? 'text', text);
    if (language) facts.set(path, await parser.parse(language, text));
    else if (outline) facts.set(path, { outline });
  }
  const resolver = new Resolver({
    paths: Object.keys(texts).sort(),
    facts: (path) => facts.get(path),
    text: (path) => texts[path],
  });
  const linked = [...facts].map(([path, { outline }]) => ({
    path,
    text: texts[path] ?? '',
    outline,
    ...resolver.resolve(path),
  }));
  return { files: linked, published: linked.flatMap(({ published }) => published ?? []) };
}
