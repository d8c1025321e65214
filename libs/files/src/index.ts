export { decodeFile, decodeText } from './decode.js';
export { languageOf } from './language.js';
export { pathMatcher } from './path-matcher.js';
export type { EncodingGuess } from './guess-encoding.js';
export { encodingWarnings, isEncodingWarning } from './guessed-encodings.js';
export { FILE_RULES_VERSION, prepareFile, type PreparedFile } from './prepare.js';
export { redactSecrets } from './secrets/redact.js';
export { DEFAULT_MAX_FILE_BYTES, fileRulesOf, skipReasonFor } from './skip-by-name.js';
