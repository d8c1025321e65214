export { documentsTool, type DocumentPage } from './documents-tool.js';
export { labelLine } from './labels.js';
export { DOCUMENT_URI_TEMPLATE, parseDocumentUri } from './uri.js';
