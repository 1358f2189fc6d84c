import type { GraphNode } from "../../../resolve/graph/graph.ts";
import { flag } from "../../../model/parameter_readers.ts";
import { nameOf, violationsAt } from "../../dependency_trails.ts";
import { cleanedPatterns, matchableOf, matchingExclude } from "../patterns.ts";
import { nodesToSearch } from "../graph_nodes.ts";
import { rule } from "../rule.ts";

export default rule({
  help: {
    what: "No dependency may match `excludes`, unless it matches `includes` too.",
    why: "A library that is vulnerable, replaced or wrongly licensed comes back through other " +
      "dependencies.",
    configuration: `<bannedDependencies>
  <excludes>
    <exclude>org.example:json:(,1.5)</exclude>
  </excludes>
</bannedDependencies>`,
    finding: "org.example:json:1.2 is banned by the pattern org.example:json:(,1.5)",
  },
  parameters: {
    excludes: cleanedPatterns,
    includes: cleanedPatterns,
    searchTransitive: flag(true),
  },
  async check(settings, module, context) {
    const ban = (node: GraphNode) => matchingExclude(settings, matchableOf(node));
    const nodes = await nodesToSearch(module, settings.searchTransitive, context);
    return violationsAt(module, nodes.filter(ban), (node) => ({
      message: `${nameOf(node)} is banned by the pattern ${ban(node)}`,
    }));
  },
});
