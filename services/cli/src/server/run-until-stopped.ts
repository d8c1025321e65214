/**
 * Resolves once a stop signal has come and the server has closed. The same signal again ends the process at once.
 * The other does not: a terminal and a supervisor may each send one for the same stop.
 */
export async function runUntilStopped(server: { close(): Promise<void> }): Promise<void> {
  await new Promise<void>((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM'] as const) {
      let hasCome = false;
      process.on(signal, () => {
        if (hasCome) process.exit(130);
        hasCome = true;
        resolve();
      });
    }
  });
  await server.close();
}
