import type { Matchable } from "../../../match/artifact_pattern.ts";
import { type Graph, type GraphNode, versionOf, winnersIn } from "../../../resolve/graph/graph.ts";
import { compareVersions } from "../../../version/compare.ts";
import type { ModuleContext } from "../../module_context.ts";
import { flag, texts } from "../../../model/parameter_readers.ts";
import { artifactOfNode, dependencyTrailOf } from "../../dependency_trails.ts";
import type { Violation } from "../../rule_result.ts";
import { cleanedPatterns, matchableOf, matchableOfModule } from "../patterns.ts";
import {
  conflictGroups,
  graphBefore3_2,
  TEST_AND_PROVIDED,
  verboseNodes,
  versionReader,
} from "../graph_nodes.ts";
import { rule } from "../rule.ts";

export default rule({
  help: {
    what: "Every path to an artifact must ask for the same version, after `dependencyManagement`.",
    why: "Maven keeps one version, so some library runs with a version that it was not built " +
      "against.",
    configuration: "<dependencyConvergence/>",
    finding: "org.example:json is asked for at 2 versions: 1.2, 1.5",
  },
  parameters: {
    uniqueVersions: flag(false),
    includes: cleanedPatterns,
    excludes: cleanedPatterns,
    excludedScopes: texts(TEST_AND_PROVIDED),
  },
  async check({ uniqueVersions, includes, excludes, excludedScopes }, module, context) {
    const old = context.isBefore("3.2") ? await graphBefore3_2(module, context) : undefined;
    const graph = old?.graph ?? await module.graph({ scopes: excludedScopes, optional: true });
    const nodes = old?.nodes ?? verboseNodes(graph);
    const version = versionReader(uniqueVersions);
    const counts = (artifact: Matchable) =>
      (includes.isEmpty || includes.find(artifact)) && !excludes.find(artifact);
    const countsAll = includes.isEmpty && excludes.isEmpty;
    const versionsIn = (id: string, nodes: readonly GraphNode[]) =>
      new Set([
        ...id === module.id && counts(matchableOfModule(module)) ? [module.version] : [],
        ...nodes.map(version),
      ]);
    const differs = (node: GraphNode, first: GraphNode) =>
      version(node) !== version(first) || artifactOfNode(node) === module.id;
    const diverging = (nodes: readonly GraphNode[]) =>
      conflictGroups(countsAll ? nodes : nodes.filter((node) => counts(matchableOf(node))), differs)
        .filter(([id, group]) => versionsIn(id, group).size > 1);

    const found = diverging(nodes);
    if (found.length === 0) return [];
    if (!countsAll && diverging(seenByPlugin(graph, module, version)).length === 0) return [];
    const resolved = Map.groupBy(winnersIn(await module.graph()), artifactOfNode);
    return found.map(([id, group]) => {
      const winner = group.find((node) => !node.winner) ?? group[0]!;
      const differing = group.find((node) => version(node) !== version(winner)) ?? winner;
      const versions = [...versionsIn(id, group)].sort(compareVersions);
      return {
        subject: id,
        message: `${id} is asked for at ${versions.length} versions: ${versions.join(", ")}`,
        at: module.locationOfDependency(differing),
        paths: [...new Set([winner, differing, ...group])].map((node) =>
          dependencyTrailOf(module, node)
        ),
        ...remedyFor(module, group, resolved.get(id) ?? []),
      };
    });
  },
});

/**
 * The plugin does not visit the children of a node that diverges
 * (`DependencyVersionMap#visitEnter`). That hides nothing from a build that fails anyway, but it
 * decides the result when `excludes` allows the diverging node.
 */
function seenByPlugin(
  graph: Graph,
  module: ModuleContext,
  version: (node: GraphNode) => string,
): GraphNode[] {
  /** Each artifact's one version so far, or undefined once it has several. */
  const versions = new Map<string, string | undefined>([[module.id, module.version]]);
  const seen: GraphNode[] = [];
  const visit = (node: GraphNode) => {
    if (node.droppedInCycle) return;
    seen.push(node);
    const agrees = versions.getOrInsert(artifactOfNode(node), version(node)) === version(node);
    if (agrees) node.children.forEach(visit);
    else versions.set(artifactOfNode(node), undefined);
  };
  graph.children.forEach(visit);
  return seen;
}

/** Pinning what Maven resolves today leaves the classpath as it is. */
function remedyFor(
  module: ModuleContext,
  group: readonly GraphNode[],
  resolved: readonly GraphNode[],
): Pick<Violation, "advice" | "fixes"> {
  const [version, other] = new Set(resolved.map(versionOf));
  if (artifactOfNode(group[0]!) === module.id) {
    return { advice: "Exclude the module's own artifact from the dependency that brings it." };
  }
  if (!version) return { advice: "Pin one version in dependencyManagement." };
  if (other) return { advice: "Give all its types and classifiers the same version." };
  return {
    advice: group.some(({ managed }) => managed.version)
      ? `Give the dependency and dependencyManagement one version. Maven now resolves ${version}.`
      : `Pin one version in dependencyManagement. Maven now resolves ${version}.`,
    fixes: resolved.map(({ dependency }) => ({ kind: "pin", project: module.project, dependency })),
  };
}
