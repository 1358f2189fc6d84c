import type { Dependency } from "../../../resolve/graph/dependency.ts";
import type { Graph, GraphNode } from "../../../resolve/graph/graph.ts";
import { nameOf, violationsAt } from "../../dependency_trails.ts";
import { matchableOf, matchableOfModule, matchingExclude, patterns } from "../patterns.ts";
import { TEST_AND_PROVIDED } from "../graph_nodes.ts";
import { rule } from "../rule.ts";

export default rule({
  help: {
    what: "Every artifact on the classpath must be declared. Here `excludes` names what is " +
      "allowed.",
    why: "An update of one dependency can otherwise bring in a library that nobody has reviewed.",
    configuration: "<banTransitiveDependencies/>",
    finding: "org.example:json:1.2 is a transitive dependency",
  },
  parameters: { excludes: patterns, includes: patterns },
  async check(settings, module, { isBefore }) {
    if (matchingExclude(settings, matchableOfModule(module))) return [];
    const graph = await module.graph(
      isBefore("3.3") ? {} : { scopes: TEST_AND_PROVIDED, optional: true },
    );
    const isVerbose = !isBefore("3.2") && isBefore("3.3");
    const counts = (node: GraphNode) =>
      !(isVerbose ? equalsDeclared(node, graph) : node.winner) &&
      !matchingExclude(settings, matchableOf(node));
    const brought = graph.children.filter(counts).flatMap(({ children }) =>
      children.filter(counts)
    );
    return violationsAt(module, brought, (node) => ({
      message: `${nameOf(node)} is a transitive dependency`,
      advice: "Declare it, or exclude it from this dependency.",
    }));
  },
});

/**
 * 3.2 sees the losers of version mediation too, and skips a node that equals a declared dependency
 * (`BanTransitiveDependencies#searchTree`). Mediation sets `optional` on each winner, so that a
 * winner can equal only a dependency that is declared optional.
 */
function equalsDeclared(node: GraphNode, { children }: Graph): boolean {
  const { dependency, scope, winner } = node;
  const excludedBy = ({ exclusions }: Dependency) =>
    exclusions.map(({ groupId, artifactId }) => `${groupId}:${artifactId}`).sort().join();
  return children.some(({ declared }) =>
    declared.key === dependency.key && declared.version === dependency.version &&
    declared.scope === scope && declared.optional === dependency.optional &&
    (winner !== undefined || declared.optional) &&
    excludedBy(declared) === excludedBy(dependency)
  );
}
