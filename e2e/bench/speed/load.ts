import { setTimeout as sleep } from 'node:timers/promises';
import { connectAgent, ERAS } from '../../support/mcp-clients.js';
import type { Portolan } from '../../support/portolan.js';
import { QUESTIONS } from './corpus.js';
import { familyMegabytes } from './measure.js';

export const CLIENTS = 50;

export interface LoadFigures {
  seconds: number;
  calls: number;
  errors: number;
  /** Megabytes in all of Portolan's processes, at the end of each quarter. */
  memory: number[];
}

/** MCP clients of both eras, each searching and reading without a pause. */
export async function measureLoad(
  portolan: Portolan,
  ids: readonly string[],
  seconds: number,
): Promise<LoadFigures> {
  const url = `${portolan.url}/mcp?source=large`;
  const agents = await Promise.all(
    Array.from({ length: CLIENTS }, (_, index) =>
      connectAgent(ERAS[index % 2] ?? ERAS[0], url, portolan.token),
    ),
  );
  const figures: LoadFigures = { seconds, calls: 0, errors: 0, memory: [] };
  const end = Date.now() + seconds * 1000;

  const calling = agents.map(async (agent, index) => {
    for (let turn = index; Date.now() < end; turn++) {
      const round = Math.floor(turn / 2);
      const call =
        turn % 2 === 0
          ? agent.call('search', { query: QUESTIONS[round % QUESTIONS.length] })
          : agent.call('read', { targets: [ids[round % ids.length]] });
      const { isError } = await call.catch(() => ({ isError: true }));
      figures.calls++;
      if (isError) figures.errors++;
    }
    await agent.close();
  });
  while (figures.memory.length < 4) {
    await sleep(seconds * 250);
    figures.memory.push(
      portolan.processes.reduce((sum, { process }) => sum + familyMegabytes(process.child.pid, 'VmRSS'), 0),
    );
  }
  await Promise.all(calling);
  return figures;
}
