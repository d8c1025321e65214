import { EXTRACTOR_VERSION, RESOLVER_VERSION, shortHash, type Source } from '@portolan/core';
import { FILE_RULES_VERSION } from '@portolan/files';

/** Everything besides the commit that shapes a snapshot. */
export function recipeOf({ location, options }: Source): string {
  const { refs, pollSeconds, requestsPerSecond, labels, ...shaping } = options;
  return shortHash(
    JSON.stringify([location, shaping, FILE_RULES_VERSION, EXTRACTOR_VERSION, RESOLVER_VERSION]),
  );
}
