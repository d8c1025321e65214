import { folderOf } from '../../project/paths.js';
import type { Semantics } from '../../semantics.js';
import { inSameBuild, mayCombine } from './builds.js';
import { essenceOf, publishedAs, resolveModule } from './modules.js';

const BUILTINS = new Set(
  `any append bool byte cap clear close comparable complex complex64 complex128 copy delete error float32 float64
  imag int int8 int16 int32 int64 len make max min new panic print println real recover rune string uint uint8
  uint16 uint32 uint64 uintptr`.split(/\s+/),
);

// A capitalised name here is found in any standard package, so each must mean about the same in all of them.
const LIBRARY = `
  slice<T> { @index: T; @element: T; @key: _; @call: T }
  map<K, V> { @index: V; @element: V; @key: K; @call: V }
  chan<T> { @element: T; @key: T }
  append<S>(S): S
  Seq<T> = ((T) => ?) => ?
  Seq2<K, V> = ((K, V) => ?) => ?
  Pointer<T> { Load(): T; Swap(T): T; Value(): T }
  OnceValue<T>(() => T): () => T
  OnceValues<F>(F): F
  Clone<S>(S): S
  Clip<S>(S): S
  Compact<S>(S): S
  Concat<S>(S): S
  DeleteFunc<S>(S): S
  Insert<S>(S): S
  Or<T>(T): T
  Backward<T>(slice<T>): Seq2<_, T>
  Keys<K, V>(map<K, V>): Seq<K>
  AsType<T>(): [T, _]
`;

export const go: Semantics = {
  family: 'go',
  sourceFiles: /\.go$/i,
  projectFiles: /(^|\/)go\.mod$/,
  essenceOf,
  resolveModule,
  publishedAs,
  sharesNames: true,
  unitOf: folderOf,
  extensions: 'unit',
  structuralInterfaces: true,
  nearestBaseFirst: true,
  leadsWithResult: true,
  builds: { choose: inSameBuild, mayCombine },
  library: LIBRARY,
  isGlobal: (name) => BUILTINS.has(name),
};
