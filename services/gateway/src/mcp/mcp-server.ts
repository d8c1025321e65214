import { McpServer, type Tool } from '@modelcontextprotocol/server';
import { PortolanError, VERSION, type Caller } from '@portolan/core';
import { findTool, INSTRUCTIONS, listingOf, type AnyTool } from '@portolan/tools';
import type { ToolCalls } from '../tools/tool-calls.js';
import { registerPrompts } from './prompts.js';
import { registerResources } from './resources.js';

/** Under the size at which clients divert or cut a result. */
const MAX_TEXT_CHARACTERS = 39_000;

/** What one HTTP request may do. Nothing outlives it, so any replica can take the next. */
export interface McpRequest {
  caller: Caller;
  requestId: string;
  layer: string | undefined;
  tools: readonly AnyTool[];
  defaultSource: string | undefined;
}

export function mcpServerFor(request: McpRequest, calls: ToolCalls): McpServer {
  const mcp = new McpServer({ name: 'portolan', version: VERSION }, { instructions: INSTRUCTIONS });
  // The plain handlers let the router validate arguments, with messages that tell an agent how to correct a call.
  const { server } = mcp;
  server.registerCapabilities({ tools: { listChanged: false } });
  server.setRequestHandler('tools/list', () => ({
    tools: request.tools.map(listingOf) as unknown as Tool[],
  }));
  server.setRequestHandler('tools/call', async ({ params }) => {
    try {
      const { text } = await calls.answer({
        tool: findTool(request.tools, params.name).name,
        args: { ...params.arguments, source: params.arguments?.source ?? request.defaultSource },
        caller: request.caller,
        requestId: request.requestId,
        layer: request.layer,
        maxCharacters: MAX_TEXT_CHARACTERS,
      });
      return { content: [{ type: 'text', text }] };
    } catch (error) {
      if (!(error instanceof PortolanError)) throw error;
      return { content: [{ type: 'text', text: error.message }], isError: true };
    }
  });
  if (request.tools.some(({ name }) => name === 'read')) {
    const { caller, requestId, layer } = request;
    const ask = async (tool: string, args: object) =>
      (await calls.answer({ tool, args, caller, requestId, layer })).json;
    registerResources(mcp, ask, request.defaultSource);
  }
  registerPrompts(
    mcp,
    request.tools.map(({ name }) => name),
    request.defaultSource,
  );
  return mcp;
}
