import type { GraphNode } from "../../../resolve/graph/graph.ts";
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
  async check(settings, module) {
    if (matchingExclude(settings, matchableOfModule(module))) return [];
    const graph = await module.graph({ scopes: TEST_AND_PROVIDED, optional: true });
    const counts = (node: GraphNode) =>
      !node.winner && !matchingExclude(settings, matchableOf(node));
    const brought = graph.children.filter(counts).flatMap(({ children }) =>
      children.filter(counts)
    );
    return violationsAt(module, brought, (node) => ({
      message: `${nameOf(node)} is a transitive dependency`,
      advice: "Declare it, or exclude it from this dependency.",
    }));
  },
});
