import {
  type Graph,
  type GraphNode,
  nodesIn,
  pathTo,
  versionOf,
  winnersIn,
} from "../../resolve/graph/graph.ts";
import type { ModuleContext } from "../module_context.ts";
import { artifactOfNode } from "../dependency_trails.ts";
import type { RuleContext } from "./rule.ts";

/** The scopes that the rules on versions leave out by default. */
export const TEST_AND_PROVIDED = ["test", "provided"];

/**
 * The nodes of the verbose tree: the winners of version mediation, and the losers that Maven keeps.
 */
export function verboseNodes(graph: Graph): GraphNode[] {
  return nodesIn(graph).filter(({ droppedInCycle }) => !droppedInCycle);
}

/**
 * The conflict groups in which some node differs from the first node of its artifact. Few artifacts
 * have such a group, so the rest are never grouped.
 */
export function conflictGroups(
  nodes: readonly GraphNode[],
  differs: (node: GraphNode, first: GraphNode) => boolean,
): [id: string, nodes: GraphNode[]][] {
  const firsts = new Map<string, GraphNode>();
  const ids = new Set(
    nodes.filter((node) => differs(node, firsts.getOrInsert(artifactOfNode(node), node))).map(
      artifactOfNode,
    ),
  );
  return ids.size === 0
    ? []
    : [...Map.groupBy(nodes.filter((node) => ids.has(artifactOfNode(node))), artifactOfNode)];
}

/**
 * The dependency nodes that `bannedDependencies` and `requireReleaseDeps` look at, by plugin
 * release.
 */
export async function nodesToSearch(
  module: ModuleContext,
  transitive: boolean,
  { isBefore }: RuleContext,
): Promise<readonly GraphNode[]> {
  if (!transitive) {
    const { children } = await module.graph();
    return isBefore("3.2") ? children : children.map(beforeRelocation);
  }
  if (isBefore("3.2")) return winnersIn(await module.graph());
  return verboseNodes(await module.graph({ optional: !isBefore("3.3") && isBefore("3.7") }));
}

/** Maven's `getDependencyArtifacts` keeps the declared name of a relocated dependency. */
function beforeRelocation(node: GraphNode): GraphNode {
  return node.declared.id === node.dependency.id ? node : { ...node, dependency: node.declared };
}

/**
 * The graph in which `dependencyConvergence` and `requireUpperBoundDeps` compare versions before
 * 3.2, and the nodes that they see in it.
 */
export async function graphBefore3_2(
  module: ModuleContext,
  context: RuleContext,
): Promise<{ graph: Graph; nodes: GraphNode[] }> {
  if (context.isBefore("3.0.0")) {
    warnOfOwnGraph(module, context, "with Maven 2's resolver");
    const graph = await module.graph();
    return { graph, nodes: verboseNodes(graph) };
  }
  const graph = await module.graphWithProvided();
  // 3.1 drops the other nodes only after they have had their say in version mediation.
  const isShipped = ({ scope, optional }: GraphNode) =>
    !optional && (scope === "compile" || scope === "runtime");
  const nodes = verboseNodes(graph)
    .filter((node) => context.isBefore("3.1") || pathTo(node).every(isShipped));
  return { graph, nodes };
}

/** For a release whose rule makes a graph of its own, which pomtools does not imitate. */
export function warnOfOwnGraph(
  module: ModuleContext,
  { node, at }: RuleContext,
  how: string,
): void {
  module.warn({
    message: `this release of the enforcer resolves dependencies for <${node.name}> ${how}, ` +
      "and may find otherwise; pomtools checks those that the build uses",
    at,
  });
}

/** A snapshot's time stamp counts only if `uniqueVersions` is set. */
export function versionReader(uniqueVersions: boolean): (node: GraphNode) => string {
  return uniqueVersions ? (node) => node.dependency.version : versionOf;
}
