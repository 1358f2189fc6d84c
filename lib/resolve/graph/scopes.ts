import { type GraphNode, pathTo } from "./graph.ts";
import type { ScopeRules } from "./scope_rules.ts";
import { type CycleBreak, inTopologicalOrder } from "./topological_order.ts";

/** A node's scope as its parent's scope narrows it. A managed scope stays. */
function derivedScope({ dependency, managed, parent }: GraphNode, rules: ScopeRules): string {
  return !parent || managed.scope ? dependency.scope : rules.derive(parent.scope, dependency.scope);
}

/** Whatever is below an optional dependency is optional too, unless management says otherwise. */
function derivedOptional({ dependency, managed, parent }: GraphNode): boolean {
  return dependency.optional || (!managed.optional && (parent?.optional ?? false));
}

/** The widest derived scope in a winner's conflict group (JavaScopeSelector). */
function widestScope(winner: GraphNode, rules: ScopeRules): string {
  let widest = derivedScope(winner, rules);
  for (const loser of winner.losers) {
    const scope = derivedScope(loser, rules);
    if (!loser.droppedInCycle && rules.isWider(scope, widest)) widest = scope;
  }
  return widest;
}

/**
 * Sets each winner's scope and optional flag. The first direct dependency in its conflict group
 * gives both, even if that lost. Without one, the winner gets the group's widest scope
 * (JavaScopeSelector), and is optional only if every node of the group is
 * (SimpleOptionalitySelector). Its children derive theirs from that, so parents come first.
 *
 * @param direct The nodes of the project's own dependencies.
 * @param winners In depth-first order.
 */
export function mediateScopes(
  direct: readonly GraphNode[],
  winners: readonly GraphNode[],
  rules: ScopeRules,
): void {
  inTopologicalOrder(direct, winners, (node, cycleBreak) => {
    if (cycleBreak) deriveScopesInCycles(node, cycleBreak, rules);
    const { parent, dependency, losers } = node;
    const own = parent ? undefined : node;
    const declared = losers.some((loser) => !loser.parent)
      ? direct.find((one) => one === node || losers.includes(one))
      : own;
    node.widestScope = widestScope(node, rules);
    node.scope = dependency.scope === "system"
      ? dependency.scope
      : declared?.dependency.scope ?? node.widestScope;
    node.optional = declared?.dependency.optional ?? (derivedOptional(node) &&
      losers.every((loser) => loser.droppedInCycle || derivedOptional(loser)));
    for (const loser of losers) loser.scope = derivedScope(loser, rules);
  });
}

/**
 * Shows the losers of cycles as PathConflictResolver does: all but those that lead back to the
 * direct dependency of their own path.
 */
export function keepLosersInCycles(winners: readonly GraphNode[], rules: ScopeRules): void {
  for (const winner of winners) {
    for (const loser of winner.losers) {
      if (loser.droppedInCycle) loser.scope = derivedScope(loser, rules);
      loser.droppedInCycle = !winner.parent && pathTo(loser)[0] === winner;
    }
  }
}

/**
 * `node` is mediated before some of its dependents, because of a cycle, and its scope depends on
 * theirs. So each artifact in a broken cycle gets a provisional scope: the widest that reaches it
 * without passing through `node` (ConflictResolver's cyclicPredecessors). A loser to `node` whose
 * parent has no scope even then is dropped.
 */
function deriveScopesInCycles(
  node: GraphNode,
  { waiting, inBrokenCycles }: CycleBreak,
  rules: ScopeRules,
): void {
  const reached = new Set<GraphNode>();
  const parentHasScope = ({ parent }: GraphNode) =>
    !parent || !waiting.has(parent) || reached.has(parent);
  let changed = true;
  while (changed) {
    changed = false;
    for (const member of inBrokenCycles) {
      for (const candidate of [member, ...member.losers].filter(parentHasScope)) {
        const scope = derivedScope(candidate, rules);
        const optional = derivedOptional(candidate);
        const isFirst = !reached.has(member);
        const widens = isFirst || rules.isWider(scope, member.scope);
        const becomesRequired = isFirst || (member.optional && !optional);
        if (widens) member.scope = scope;
        if (becomesRequired) member.optional = optional;
        reached.add(member);
        changed ||= widens || becomesRequired;
      }
    }
  }
  for (const loser of node.losers) loser.droppedInCycle = !parentHasScope(loser);
}
