import { depthOf, type GraphNode } from "../../../resolve/graph/graph.ts";
import { compareVersions } from "../../../version/compare.ts";
import { flag, texts } from "../../../model/parameter_readers.ts";
import { artifactOfNode, dependencyTrailOf } from "../../dependency_trails.ts";
import type { ModuleContext } from "../../module_context.ts";
import type { Violation } from "../../rule_result.ts";
import {
  conflictGroups,
  graphBefore3_2,
  TEST_AND_PROVIDED,
  verboseNodes,
  versionReader,
} from "../graph_nodes.ts";
import { rule, type RuleContext } from "../rule.ts";

export default rule({
  help: {
    what: "No artifact may be resolved to a lower version than some POM asks for. `includes` " +
      "and `excludes` hold plain `groupId:artifactId`.",
    why: "A library that gets an older version than it was built against fails at run time, on " +
      "a missing class or method.",
    configuration: "<requireUpperBoundDeps/>",
    finding: "org.example:json is resolved to 1.2, but 1.5 is asked for",
  },
  parameters: {
    uniqueVersions: flag(false),
    includes: texts([]),
    excludes: texts([]),
    excludedScopes: texts(TEST_AND_PROVIDED),
  },
  async check({ uniqueVersions, includes, excludes, excludedScopes }, module, context) {
    const all = await nodesSeen(module, excludedScopes, context);
    const version = versionReader(uniqueVersions);
    const asked = (node: GraphNode) => node.managed.version ? node.declared.version : version(node);
    const counts = (id: string) =>
      !excludes.some((one) => one === id) &&
      (includes.length === 0 || includes.some((one) => one === id));
    const differs = (node: GraphNode, first: GraphNode) =>
      asked(node) !== version(first) || version(node) !== version(first) ||
      artifactOfNode(node) === module.id;
    return conflictGroups(all, differs).flatMap(([id, nodes]): Violation[] => {
      const nearest = nodes.reduce((a, b) => depthOf(b) < depthOf(a) ? b : a);
      const resolved = id === module.id ? module.version : version(nearest);
      const higher = nodes.filter((node) =>
        asked(node) !== resolved && compareVersions(asked(node), resolved) > 0
      ).sort((a, b) => compareVersions(asked(b), asked(a)));
      const isOnlyInOmittedScopes = !context.isBefore("3.7") &&
        nodes.every(({ scope }) => excludedScopes.includes(scope));
      if (higher.length === 0 || isOnlyInOmittedScopes || !counts(id)) return [];
      const wanted = asked(higher[0]!);
      const setter = nearest.parent
        ? nearest.managed.version
        : nearest.declared.node.get("version");
      const isOurs = module.isEditable(setter);
      return [{
        subject: id,
        message: `${id} is resolved to ${resolved}, but ${wanted} is asked for`,
        at: isOurs ? module.locationOf(setter) : module.locationOfDependency(nearest),
        paths: [...new Set([nearest, ...higher])].map((node) => dependencyTrailOf(module, node)),
        advice: isOurs
          ? `Raise this version to ${wanted}.`
          : `Manage it at ${wanted} in dependencyManagement.`,
      }];
    });
  },
});

async function nodesSeen(
  module: ModuleContext,
  excludedScopes: readonly string[],
  context: RuleContext,
): Promise<GraphNode[]> {
  if (context.isBefore("3.2")) return (await graphBefore3_2(module, context)).nodes;
  if (context.isBefore("3.3")) return verboseNodes(await module.graph());
  // From 3.7 on, test dependencies stay, because one can win mediation over a compile dependency.
  const scopes = excludedScopes.filter((scope) => context.isBefore("3.7") || scope !== "test");
  return verboseNodes(await module.graph({ scopes, optional: true }));
}
