import type { CodeFile } from '../../project/code-file.js';
import type { Entity } from '../../project/entity.js';

/** Of a multiplatform project's declarations of one name, those of a file's own platform and then the common ones. */
export function onSamePlatform(namesakes: readonly Entity[], from: CodeFile): readonly Entity[] {
  const own = platformOf(from);
  if (namesakes.length < 2 || own === undefined) return namesakes;
  const on = (platform: string): Entity[] => namesakes.filter(({ file }) => platformOf(file) === platform);
  const [near, common] = [on(own), own === 'common' ? [] : on('common')];
  // An `actual` class replaces the `expect` one, while functions of both may overload.
  const visible = near.some(({ kind }) => kind === 'type' || kind === 'object') ? near : [...near, ...common];
  return visible.length ? visible : namesakes;
}

function platformOf({ path }: CodeFile): string | undefined {
  return /(?:^|\/)src\/(\w+)(?:Main|Test)\//.exec(path)?.[1];
}
