import { findDeadCode, type DeadSymbol } from '@portolan/analysis';
import { loadFiles } from '../changes/load-files.js';
import { addSections } from '../framework/sections.js';
import { routesOf, servedBy } from '../routes/index.js';
import { isCode } from '../targets/file-roles.js';
import { firstFew, type Report } from './report.js';

/** Prose names what it describes, whether or not anything runs it. */
const PROSE = /^(?:markdown|mdx|rst)$/;

export const deadCode: Report = async ({ snapshot, isJudged }, { reader }) => {
  const files = [...(await reader.manifest(snapshot)).files.values()].filter(
    ({ language }) => !PROSE.test(language),
  );
  const loaded = await loadFiles(reader, snapshot, files);
  // Without a call graph, every symbol would seem unused.
  const codePaths = new Set((await reader.links(snapshot, files.filter(isCode))).keys());
  const { dead, unusedExports } = findDeadCode({
    code: loaded.filter(({ path }) => codePaths.has(path)),
    others: loaded.filter(({ path }) => !codePaths.has(path)),
    roots: new Set([
      ...(await reader.published(snapshot)).map(({ id }) => id),
      ...(await routesOf(reader, snapshot)).map(servedBy),
    ]),
    isJudged,
  });
  const likely = dead.filter(({ confidence }) => confidence === 'likely');
  const uncertain = dead.filter(({ confidence }) => confidence === 'uncertain');

  return (page) => {
    const lines = likely.reduce((sum, item) => sum + item.lines, 0);
    page.add(
      `${likely.length} likely dead (${lines} lines), ${uncertain.length} uncertain. Entry points, exports, overrides and handlers count as alive; reflection is not seen.`,
    );
    addSections(page, [
      { heading: 'Likely dead:', items: likely.map(describe) },
      { heading: 'No resolved use, but the name turns up:', items: uncertain.map(describe) },
      { heading: 'Not dead, but exported and unused in this source:', items: unusedExports.map(describe) },
    ]);
    return { items: [...likely, ...uncertain], unusedExports };
  };
};

function describe({ id, line, usedBy, unresolvedCalls, mentions }: DeadSymbol): string {
  const notes = [
    usedBy.length > 0 &&
      `used only by dead ${firstFew(
        usedBy.map((user) => user.replace(/.*#/, '')),
        2,
      )}`,
    unresolvedCalls.length > 0 && `unresolved calls of that name at ${firstFew(unresolvedCalls, 2)}`,
    unresolvedCalls.length === 0 && mentions.length > 0 && `named at ${firstFew(mentions, 2)}`,
  ];
  return `  ${[`${id} L${line}`, ...notes].filter(Boolean).join('; ')}`;
}
