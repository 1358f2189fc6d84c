import { closure } from "../../tree/closure.ts";
import { type GraphNode, pathTo, winnerOf } from "./graph.ts";

/** What is known of the artifacts that still wait, when one of them is taken out of turn. */
export interface Deadlock {
  readonly waiting: ReadonlyMap<GraphNode, unknown>;
  /** Those that are in a cycle with an artifact so taken. Only they pass a scope on. */
  readonly opened: readonly GraphNode[];
}

/**
 * Visits each artifact after all that ask for it. A cycle allows no such order. Maven then takes
 * the nearest artifact out of turn, even one that only hangs beneath the cycle, and never goes back
 * to it.
 *
 * @param direct The project's own requests.
 * @param winners Depth first.
 */
export function inOrderOfNeed(
  direct: readonly GraphNode[],
  winners: readonly GraphNode[],
  visit: (winner: GraphNode, deadlock?: Deadlock) => void,
): void {
  /** For each artifact, the number of requests for it that are still to come. */
  const waiting = new Map<GraphNode, number>();
  for (const node of winners) waiting.set(node, node.losers.length + 1);
  const ready: GraphNode[] = [];
  const arrive = (request: GraphNode) => {
    const winner = winnerOf(request);
    const count = waiting.get(winner);
    if (count === 1) ready.push(winner);
    else if (count) waiting.set(winner, count - 1);
  };
  const take = (node: GraphNode, deadlock?: Deadlock) => {
    visit(node, deadlock);
    waiting.delete(node);
    node.children.forEach(arrive);
  };
  direct.forEach(arrive);
  const opened = new Set<GraphNode>();
  while (waiting.size > 0) {
    const next = ready.pop();
    if (next) {
      take(next);
      continue;
    }
    const first = firstOutOfTurn(waiting);
    for (const member of cycleThrough(first, waiting)) opened.add(member);
    take(first, {
      waiting,
      opened: [...opened].filter((one) => one !== first && waiting.has(one)),
    });
  }
}

/** The artifacts that ask for this one and still wait. */
function askersOf(winner: GraphNode, waiting: Deadlock["waiting"]): GraphNode[] {
  return [winner, ...winner.losers].flatMap(({ parent }) =>
    parent && waiting.has(parent) ? parent : []
  );
}

/** The nearest, and among those the one that waits for the fewest. */
function firstOutOfTurn(waiting: Deadlock["waiting"]): GraphNode {
  const topmost = [...waiting.keys()].filter(({ parent }) => !parent || !waiting.has(parent));
  const ranked = topmost.map((node) => ({
    node,
    depth: pathTo(node).length,
    askers: new Set(askersOf(node, waiting)).size,
  })).sort((a, b) => a.depth - b.depth || a.askers - b.askers);
  return ranked[0]!.node;
}

function cycleThrough(start: GraphNode, waiting: Deadlock["waiting"]): Set<GraphNode> {
  const needs = ({ children }: GraphNode) =>
    children.map(winnerOf).filter((one) => waiting.has(one));
  const above = closure([start], (node) => askersOf(node, waiting));
  return above.intersection(closure([start], needs));
}
