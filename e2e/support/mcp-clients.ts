import {
  Client as ModernClient,
  StreamableHTTPClientTransport as ModernTransport,
} from '@modelcontextprotocol/client';
import { Client as LegacyClient } from '@modelcontextprotocol/sdk/client/index.js';
import { StreamableHTTPClientTransport as LegacyTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';

export const ERAS = ['2025 client', '2026 client'] as const;

export interface Agent {
  instructions: string | undefined;
  tools(): Promise<{ name: string }[]>;
  call(name: string, args: Record<string, unknown>): Promise<{ text: string; isError: boolean }>;
  prompts(): Promise<string[]>;
  prompt(name: string, args?: Record<string, string>): Promise<string>;
  /** One page. */
  resources(cursor?: string): Promise<{ resources: { uri: string }[]; nextCursor?: string | undefined }>;
  resource(uri: string): Promise<string>;
  close(): Promise<void>;
}

/** Connects one of the two official SDK clients. */
export async function connectAgent(era: (typeof ERAS)[number], url: string, token: string): Promise<Agent> {
  const info = { name: 'portolan-tests', version: '1' };
  const options = { requestInit: { headers: { authorization: `Bearer ${token}` } } };
  const client =
    era === '2025 client'
      ? new LegacyClient(info)
      : new ModernClient(info, { versionNegotiation: { mode: { pin: '2026-07-28' } } });
  if (client instanceof LegacyClient) await client.connect(new LegacyTransport(new URL(url), options));
  else await client.connect(new ModernTransport(new URL(url), options));
  return agentOf(client);
}

export function agentOf(client: LegacyClient | ModernClient): Agent {
  return {
    instructions: client.getInstructions(),
    tools: async () => (await client.listTools()).tools,
    async call(name, args) {
      const result = await client.callTool({ name, arguments: args });
      return {
        text: (result.content as { text: string }[]).map(({ text }) => text).join(''),
        isError: result.isError === true,
      };
    },
    prompts: async () => (await client.listPrompts()).prompts.map(({ name }) => name),
    async prompt(name, args) {
      const { messages } = await client.getPrompt({ name, arguments: args });
      return messages.map(({ content }) => (content.type === 'text' ? content.text : '')).join('');
    },
    resources: (cursor) =>
      client instanceof LegacyClient
        ? client.listResources({ cursor })
        : client.request({ method: 'resources/list', params: { cursor } }),
    async resource(uri) {
      const { contents } = await client.readResource({ uri });
      return contents.map((content) => ('text' in content ? content.text : '')).join('');
    },
    close: () => client.close(),
  };
}
