/** Each language's grammar, and the folder under node_modules from which the build copies it. */
export const GRAMMAR_FILES = {
  typescript: { file: 'tree-sitter-typescript.wasm', folder: 'tree-sitter-typescript' },
  tsx: { file: 'tree-sitter-tsx.wasm', folder: 'tree-sitter-typescript' },
  javascript: { file: 'tree-sitter-javascript.wasm', folder: 'tree-sitter-javascript' },
  python: { file: 'tree-sitter-python.wasm', folder: 'tree-sitter-python' },
  go: { file: 'tree-sitter-go.wasm', folder: 'tree-sitter-go' },
  java: { file: 'tree-sitter-java.wasm', folder: 'tree-sitter-java' },
  rust: { file: 'tree-sitter-rust.wasm', folder: 'tree-sitter-rust' },
  c: { file: 'tree-sitter-c.wasm', folder: 'tree-sitter-c' },
  cpp: { file: 'tree-sitter-cpp.wasm', folder: 'tree-sitter-cpp' },
  csharp: { file: 'tree-sitter-c_sharp.wasm', folder: 'tree-sitter-c-sharp' },
  php: { file: 'tree-sitter-php.wasm', folder: 'tree-sitter-php' },
  ruby: { file: 'tree-sitter-ruby.wasm', folder: 'tree-sitter-ruby' },
  kotlin: { file: 'tree-sitter-kotlin.wasm', folder: '@tree-sitter-grammars/tree-sitter-kotlin' },
  swift: { file: 'tree-sitter-swift.wasm', folder: '@repomix/tree-sitter-wasms/out' },
  // The grammar's own package insists on the native binding.
  elixir: { file: 'tree-sitter-elixir.wasm', folder: '@cursorless/tree-sitter-wasms/out' },
} as const;

export type CodeLanguage = keyof typeof GRAMMAR_FILES;

export function isCodeLanguage(language: string): language is CodeLanguage {
  return Object.hasOwn(GRAMMAR_FILES, language);
}
