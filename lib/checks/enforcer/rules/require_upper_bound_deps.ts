import { depthOf, type GraphNode } from "../../../resolve/graph/graph.ts";
import { compareVersions } from "../../../version/compare.ts";
import { flag, texts } from "../../../model/parameter_readers.ts";
import { artifactOfNode, dependencyTrailOf } from "../../dependency_trails.ts";
import type { Violation } from "../../rule_result.ts";
import { conflictGroups, TEST_AND_PROVIDED, verboseNodes, versionReader } from "../graph_nodes.ts";
import { rule } from "../rule.ts";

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
  async check({ uniqueVersions, includes, excludes, excludedScopes }, module, { isBefore }) {
    const omitted = isBefore("3.0.0") ? [] : excludedScopes;
    // Some releases of the plugin keep test dependencies in the graph, because a test dependency
    // can win version mediation over a compile dependency.
    const seesTests = isBefore("3.1") || (!isBefore("3.2") && isBefore("3.3")) || !isBefore("3.7");
    const graph = await module.graph({
      scopes: omitted.filter((scope) => !(seesTests && scope === "test")),
      optional: !isBefore("3.0.0"),
    });
    const version = versionReader(uniqueVersions);
    const asked = (node: GraphNode) => node.managed.version ? node.declared.version : version(node);
    const counts = (id: string) =>
      !excludes.some((one) => one === id) &&
      (includes.length === 0 || includes.some((one) => one === id));
    const differs = (node: GraphNode, first: GraphNode) =>
      asked(node) !== version(first) || version(node) !== version(first) ||
      artifactOfNode(node) === module.id;
    return conflictGroups(verboseNodes(graph), differs).flatMap(([id, nodes]): Violation[] => {
      const nearest = nodes.reduce((a, b) => depthOf(b) < depthOf(a) ? b : a);
      const resolved = id === module.id ? module.version : version(nearest);
      const higher = nodes.filter((node) =>
        asked(node) !== resolved && compareVersions(asked(node), resolved) > 0
      ).sort((a, b) => compareVersions(asked(b), asked(a)));
      const isOnlyInOmittedScopes = seesTests &&
        nodes.every(({ scope }) => omitted.includes(scope));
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
