export type { HistoryEntry } from './entry.js';
export { findHistory } from './find-history.js';
export { historyTool } from './history-tool.js';
export { entryText, summaryText } from './render.js';
export { timeIn } from './since.js';
export { subjectFrom, type HistorySubject } from './subject.js';
export { mergeBase } from './ancestry.js';
