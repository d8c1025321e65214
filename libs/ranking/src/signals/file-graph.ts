/** The call graph folded to files: for each path, the paths that it uses and those that use it. */
export interface FileGraph {
  uses: ReadonlyMap<string, readonly string[]>;
  usedBy: Map<string, string[]>;
  mostUsers: number;
}

export function fileGraph(uses: ReadonlyMap<string, readonly string[]>): FileGraph {
  const usedBy = new Map<string, string[]>();
  let mostUsers = 1;
  for (const [path, targets] of uses) {
    for (const target of targets) {
      const users = usedBy.get(target) ?? [];
      usedBy.set(target, users);
      mostUsers = Math.max(mostUsers, users.push(path));
    }
  }
  return { uses, usedBy, mostUsers };
}

/** From 0, for a file that nothing uses, to 1 for the most used. */
export function centrality(graph: FileGraph, path: string): number {
  return Math.log1p(graph.usedBy.get(path)?.length ?? 0) / Math.log1p(graph.mostUsers);
}

/** Passes each leading file's strength on to the files next to it, thinned by how many there are. */
export function neighbourSupport(
  graph: FileGraph,
  leaders: { path: string; strength: number }[],
): Map<string, number> {
  const support = new Map<string, number>();
  for (const { path, strength } of leaders) {
    for (const neighbours of [graph.uses.get(path) ?? [], graph.usedBy.get(path) ?? []])
      for (const neighbour of neighbours)
        support.set(neighbour, (support.get(neighbour) ?? 0) + strength / Math.sqrt(neighbours.length));
  }
  return support;
}
