export { affectedPaths, type Change } from './incremental/affected-paths.js';
export { isProjectFile } from './languages/index.js';
export type { CatalogEntry, ProjectFiles } from './project/catalog.js';
export type { CompactCode } from './project/compact-code.js';
export { Resolver } from './resolver.js';
