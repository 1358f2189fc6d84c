import type { GraphNode } from "./graph.ts";

const NARROWEST_FIRST = ["test", "provided", "runtime", "compile"];

/** The scope that a request gives its artifact, by way of the POM that makes it. */
function scopeByPath({ dependency: { scope }, managed, parent }: GraphNode): string {
  if (
    !parent || managed.scope || scope === "system" || scope === "test" || parent.scope === "compile"
  ) return scope;
  if (parent.scope === "system" || parent.scope === "provided") return "provided";
  return parent.scope === "test" ? "test" : "runtime";
}

function optionalByPath({ dependency, managed, parent }: GraphNode): boolean {
  return dependency.optional || (!managed.optional && (parent?.optional ?? false));
}

/** The widest scope among the requests for a winner's artifact. */
export function widestScope(winner: GraphNode): string {
  let widest = scopeByPath(winner);
  for (let i = 0; i < winner.losers.length; i++) {
    const loser = winner.losers[i]!;
    const scope = scopeByPath(loser);
    const isWider = NARROWEST_FIRST.indexOf(scope) > NARROWEST_FIRST.indexOf(widest);
    if (isWider && !closesCycle(loser)) widest = scope;
  }
  return widest;
}

/** A request beneath the winner itself closes a cycle, and has no say. */
export function closesCycle(node: GraphNode): boolean {
  if (!node.winner) return false;
  let above = node.parent;
  while (above && above !== node.winner) above = above.parent;
  return above !== undefined;
}

/**
 * Settles each artifact's scope and optional flag. A direct dependency keeps its own. Any other
 * gets the widest that some request gives it, which in turn can widen what it needs.
 *
 * @param winners Depth first.
 */
export function mediateScopes(winners: readonly GraphNode[]): void {
  for (const node of winners) {
    node.scope = scopeByPath(node);
    node.optional = optionalByPath(node);
  }
  // Nothing can widen what is compiled against and not optional, which most artifacts are.
  const open = winners.filter((node) => node.parent && (node.scope !== "compile" || node.optional));
  for (let changed = true, rounds = 0; changed && rounds <= open.length; rounds++) {
    changed = false;
    for (const node of open) {
      const scope = node.dependency.scope === "system" ? "system" : widestScope(node);
      const optional = optionalByPath(node) &&
        node.losers.every((loser) => closesCycle(loser) || optionalByPath(loser));
      changed ||= scope !== node.scope || optional !== node.optional;
      node.scope = scope;
      node.optional = optional;
    }
  }
  for (const { losers } of winners) {
    for (let i = 0; i < losers.length; i++) {
      const loser = losers[i]!;
      loser.scope = scopeByPath(loser);
      loser.optional = loser.dependency.optional;
    }
  }
}
