import { hash } from 'node:crypto';
import { decodeFile } from './decode.js';
import type { Decoded } from './legacy-encodings.js';
import { maskSecrets } from './secrets/mask.js';
import { skipReasonForText } from './skip-by-content.js';
import { skipReasonFor, type FileRules } from './skip-by-name.js';

/** Raise it when the same bytes would give another text or skip reason, so that files are read again. */
export const FILE_RULES_VERSION = 2;

export type PreparedFile = (Decoded & { contentHash: string }) | { skipReason: string };

/** A file as it is stored and shown: decoded, with its secrets masked. The hash is of that text. */
export function prepareFile(path: string, bytes: Uint8Array, options: FileRules): PreparedFile {
  const reasonByName = skipReasonFor(path, bytes.length, options);
  if (reasonByName) return { skipReason: reasonByName };
  const decoded = decodeFile(bytes);
  if (decoded === undefined) return { skipReason: 'binary' };
  const reasonByContent = skipReasonForText(path, decoded.text, options.keepsGenerated);
  if (reasonByContent) return { skipReason: reasonByContent };
  const text = maskSecrets(path, decoded.text);
  return { ...decoded, text, contentHash: hash('sha256', text) };
}
