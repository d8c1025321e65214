import { analyzeTool } from './analyze/index.js';
import { askTool } from './ask/index.js';
import { changesTool } from './changes/index.js';
import { contextTool } from './context/index.js';
import { checkTool } from './check/index.js';
import { documentsTool } from './documents/index.js';
import type { AnyTool } from './framework/tool.js';
import { historyTool } from './history/index.js';
import { notesTool } from './notes/index.js';
import { readTool } from './read/index.js';
import { relationsTool } from './relations/index.js';
import { searchTool } from './search/index.js';
import { sourcesTool } from './sources/sources.tool.js';

/** Every tool, in the order that clients list them. */
export const TOOLS: readonly AnyTool[] = [
  contextTool,
  searchTool,
  readTool,
  relationsTool,
  checkTool,
  historyTool,
  changesTool,
  notesTool,
  sourcesTool,
  analyzeTool,
  documentsTool,
  askTool,
];
