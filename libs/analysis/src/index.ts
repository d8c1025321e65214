export { breakingChanges, type BreakingChange } from './changes/breaking-changes.js';
export { topLevelOf, type Definition } from './changes/definitions.js';
export { publishedApi, visibleApi, type PublicApi } from './changes/public-api.js';
export { NamedTypes } from './changes/named-types.js';
export { withoutPrivateModules } from './changes/rust-api.js';
export { reExports } from './changes/re-exports.js';
export { symbolChanges, type SymbolChange } from './changes/symbol-changes.js';
export {
  familyOf,
  folderOf,
  holdsLine,
  isLocal,
  symbolAt,
  type LinkedFile,
  type SourceFile,
} from './source-file.js';
export { describeArchitecture, type Architecture, type Cycle } from './reports/architecture.js';
export { findDeadCode, type DeadSymbol } from './reports/dead-code.js';
export { findDuplicates, type DuplicateGroup } from './reports/duplicates.js';
export { dependenciesOf, grouped, type Dependency } from './reports/file-graph.js';
export { findSlices, type Slice } from './reports/slices.js';
export type { NoteSubject } from './notes/fingerprint.js';
export { NoteFinder, type PlacedNote } from './notes/note-finder.js';
export { httpFactsOf, mayUseHttp } from './http/extract.js';
export type { HttpFacts } from './http/facts.js';
export { httpTableOf, type HttpRequest, type HttpRoute, type HttpTable } from './http/http-table.js';
export { matchOf, routesFor, type RouteMatch } from './http/matching.js';
export { driftOf, toOpenApi, type Drift } from './http/openapi.js';
export { shapeOf } from './http/paths.js';
export { CompilerEdges } from './scip/compiler-edges.js';
export { decodeScip } from './scip/decode.js';
export { mergeIndexes, type ScipIndex } from './scip/scip-index.js';
export { routePath } from './http/paths.js';
export { auditFile, type AuditFailure } from './docs/audit.js';
export { LinkChecker } from './docs/link-checker.js';
export { codeBlocks, listingLanguage } from './docs/code-blocks.js';
export { foldCategory, foldTag, hasTags, isDocumentation, labeller, type Labels } from './docs/labels.js';
export {
  LABEL_RULES,
  NO_RULES,
  parseDocRules,
  ruleMatcher,
  RULES_FILE,
  type DocRules,
} from './docs/rules.js';
