import { McpServer, type CallToolRequestParams, type CallToolResult } from '@modelcontextprotocol/server';
import { serveStdio } from '@modelcontextprotocol/server/stdio';
import { LAYER_GONE, messageOf, VERSION } from '@portolan/core';
import { WorkingTree } from '@portolan/origins';
import { once } from 'node:events';
import type { Api } from '../client/api.js';
import { openApi } from '../client/find-server.js';
import { printNotice } from '../terminal/output.js';
import { CheckoutLink, type CallScope } from './checkout-link.js';
import { GatewayClients } from './gateway-client.js';
import { ensureOwnServer } from './own-server.js';

export interface BridgeFlags {
  url?: string;
  source?: string;
  tools?: string;
}

/** Above the longest time that a tool waits for indexing or for a language model. */
const CALL_MS = 330_000;

/** Serves MCP on stdio until it closes, forwarding to the gateway with this checkout's uncommitted work. */
export async function runBridge(flags: BridgeFlags): Promise<void> {
  const isOwn = !(flags.url ?? process.env.PORTOLAN_URL)?.trim();
  // Looked up each time, as a local server may have been restarted on another port.
  const findApi = async (): Promise<Api> => {
    if (isOwn) await ensureOwnServer();
    return openApi(flags);
  };
  const gateway = new GatewayClients(flags.tools);
  const api = await findApi();
  // Fails with the gateway's own words if the address or the token is wrong.
  await api.get('/api/v1/sources');
  const remote = await gateway.for(api);
  const [instructions, hasResources] = [
    remote.getInstructions(),
    remote.getServerCapabilities()?.resources !== undefined,
  ];

  const tree = await WorkingTree.around(process.cwd());
  if (!tree)
    printNotice('portolan: this folder is not in a git checkout, so answers hold no uncommitted work.');
  const link = tree && new CheckoutLink(tree, flags.source, async () => ({ api: await findApi(), isOwn }));
  void link?.refresh().then(({ warning }) => warning && printNotice(`portolan: ${warning}`));

  const forward = async (params: CallToolRequestParams, afresh: boolean): Promise<CallToolResult> => {
    const scope: CallScope = (await link?.refresh({ afresh })) ?? { source: flags.source };
    const client = await gateway.for(await findApi(), scope);
    const { content, isError } = await client.callTool(
      { name: params.name, arguments: params.arguments },
      { timeout: CALL_MS },
    );
    const text = content.map((part) => (part.type === 'text' ? part.text : '')).join('');
    if (isError && text === LAYER_GONE && !afresh) return forward(params, true);
    return {
      isError,
      content: [{ type: 'text', text: scope.warning === undefined ? text : `! ${scope.warning}\n${text}` }],
    };
  };

  serveStdio(() => {
    const mcp = new McpServer({ name: 'portolan', version: VERSION }, { instructions });
    const { server } = mcp;
    const client = async () => gateway.for(await findApi());
    server.registerCapabilities({ tools: { listChanged: false }, prompts: { listChanged: false } });
    server.setRequestHandler('tools/list', async () => ({
      tools: (await (await client()).listTools()).tools,
    }));
    server.setRequestHandler('prompts/list', async () => ({
      prompts: (await (await client()).listPrompts()).prompts,
    }));
    server.setRequestHandler('prompts/get', async ({ params }) => {
      const { description, messages } = await (
        await client()
      ).getPrompt({ name: params.name, arguments: params.arguments });
      return { description, messages };
    });
    if (hasResources) {
      const scoped = async () =>
        gateway.for(await findApi(), (await link?.refresh()) ?? { source: flags.source });
      server.registerCapabilities({ resources: { listChanged: false } });
      server.setRequestHandler('resources/templates/list', async () => ({
        resourceTemplates: (await (await client()).listResourceTemplates()).resourceTemplates,
      }));
      server.setRequestHandler('resources/list', async ({ params }) => {
        // `listResources` would gather every page.
        const { resources, nextCursor } = await (
          await scoped()
        ).request({ method: 'resources/list', params: { cursor: params?.cursor } });
        return { resources, nextCursor };
      });
      server.setRequestHandler('resources/read', async ({ params: { uri } }) => ({
        contents: (await (await scoped()).readResource({ uri })).contents,
      }));
    }
    server.setRequestHandler('tools/call', ({ params }) =>
      forward(params, false).catch((error: unknown): CallToolResult => ({
        isError: true,
        content: [{ type: 'text', text: `The server did not answer: ${messageOf(error)}` }],
      })),
    );
    return mcp;
  });
  await once(process.stdin, 'end');
}
