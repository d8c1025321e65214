import type { LabelRule, Outline } from '@portolan/core';
import { ruleMatcher } from './rules.js';

export interface Labels {
  category: string;
  /** In lower case. */
  tags: string[];
  /** Set if a rule gives one. */
  purpose: string | undefined;
}

/** The first that has one of a name's words decides. */
const CATEGORIES = Object.entries({
  changelog: /\b(?:change ?logs?|changes$|^history$|^news$|releases$|release notes|what ?s new)\b/,
  migration: /\b(?:migrat(?:e|ing|ion)|upgrad(?:e|ing))\b/,
  contributing: /\b(?:contribut(?:e|ing|ors?)|code of conduct|hacking|governance)\b/,
  faq: /\b(?:faqs?|troubleshooting|frequently asked)\b/,
  blog: /^(?:blog|posts)$/,
  tutorial: /\b(?:tutorials?|quick ?start|getting started|get started|first steps|walkthrough|^learn$)\b/,
  example: /\b(?:examples?|samples?|recipes|cookbook)\b/,
  reference: /\b(?:references?|^apis?$|api docs?|^commands$|^cli$|^man$|^spec(?:ification)?s?$|glossary)\b/,
  guide: /\b(?:guides?|how ?tos?|manual|handbook|install(?:ation|ing)?|usage|concepts|patterns|advanced)\b/,
  overview: /^(?:readme|overview|introduction|intro|about)$/,
});
const CATEGORY_TAG = 'category:';
const PROSE = new Set(['markdown', 'mdx', 'rst', 'html']);

/** Prose, or a description of an API. Other JSON, YAML and XML has at most keys. */
export function isDocumentation({ language, symbols, chunks }: Outline): boolean {
  // A template has no text of its own.
  if (language === 'html') return chunks.some(({ text }) => text !== undefined);
  return (
    PROSE.has(language) ||
    (['json', 'yaml', 'xml'].includes(language) && symbols.some(({ kind }) => kind !== 'property'))
  );
}

/** Labels documents by their own tags, then by the rules, of which a later one wins, then by their names. */
export function labeller(
  rules: readonly LabelRule[],
  base: string,
): (path: string, outline: Outline) => Labels {
  const matchers = rules.map((rule) => ({ rule, matches: ruleMatcher(rule.files, base) }));
  return (path, outline) => {
    const fitting = matchers.filter(({ matches }) => matches(path)).map(({ rule }) => rule);
    const all = [...(outline.tags ?? []), ...fitting.flatMap(({ tags = [] }) => tags)].map(foldTag);
    const given =
      all.find((tag) => tag.startsWith(CATEGORY_TAG))?.slice(CATEGORY_TAG.length) ??
      fitting.findLast(({ category }) => category)?.category;
    return {
      category: given === undefined ? categoryOf(path.slice(base.length), outline) : foldCategory(given),
      tags: [...new Set(all.filter((tag) => !tag.startsWith(CATEGORY_TAG)))],
      purpose: fitting.findLast(({ purpose }) => purpose)?.purpose,
    };
  };
}

export const foldTag = (tag: string): string =>
  tag
    .normalize()
    .trim()
    .toLowerCase()
    .replace(/\s*:\s*/, ':');

/** `API reference` and `Tutorials` are spellings of the built-in categories. */
export function foldCategory(typed: string): string {
  const name = foldTag(typed).replace(/^api(?:[ _-]?(?:reference|docs?))?$/, 'reference');
  return CATEGORIES.find(([known]) => `${known}s` === name)?.[0] ?? name;
}

/** Tags of one key, such as `os:linux` and `os:mac`, are alternatives. Every key and every plain tag must be met. */
export function hasTags(own: readonly string[], wanted: readonly string[]): boolean {
  return Map.groupBy(wanted, (tag) => tag.replace(/:.*/s, ':'))
    .values()
    .every((alternatives) => alternatives.some((tag) => own.includes(tag)));
}

/** The file's name says the most, then its folders from the innermost, then its title. */
function categoryOf(path: string, { language, doc = '', symbols }: Outline): string {
  if (!PROSE.has(language)) return 'reference';
  const [file = '', ...folders] = path
    .replace(/\.\w+$/, '')
    .split('/')
    .reverse();
  // A folder's README is about that folder.
  const names = /^readme$/i.test(file) ? [...folders, file] : [file, ...folders, doc];
  for (const name of names) {
    const words =
      name
        .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
        .toLowerCase()
        .match(/\p{L}+/gu)
        ?.join(' ') ?? '';
    const found = CATEGORIES.find(([, pattern]) => pattern.test(words));
    // A page named `blog` is more often about one.
    if (found && (found[0] !== 'blog' || folders.includes(name))) return found[0];
  }
  return symbols.some(({ kind }) => kind !== 'section') ? 'reference' : 'other';
}
