import { type Graph, type GraphNode, versionOf, winnersIn } from "./graph.ts";

/** What became of one artifact on a module's classpath. */
export interface DependencyChange {
  readonly before?: GraphNode;
  readonly after?: GraphNode;
}

/** The artifacts that were added or removed, or have another version or scope, by name. */
export function dependencyChangesBetween(
  before: Graph | undefined,
  after: Graph | undefined,
): DependencyChange[] {
  const old = winnersByKey(before);
  const now = winnersByKey(after);
  const state = (node?: GraphNode) => node && `${versionOf(node)} ${node.scope}`;
  return [...new Set([...old.keys(), ...now.keys()])].sort()
    .map((key) => ({ before: old.get(key), after: now.get(key) }))
    .filter((change) => state(change.before) !== state(change.after));
}

export function winnersByKey(graph: Graph | undefined): Map<string, GraphNode> {
  return new Map(graph ? winnersIn(graph).map((node) => [node.dependency.key, node]) : []);
}
