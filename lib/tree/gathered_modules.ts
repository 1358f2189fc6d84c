import { pathSelector } from "../match/path_selector.ts";
import { wildcard } from "../match/wildcard.ts";
import type { ModelNode } from "../model/node.ts";
import { follow, isWithin, portablePath } from "../source/paths.ts";
import { assembliesOf } from "./assemblies.ts";
import { closure } from "./closure.ts";
import type { Edge } from "./module_graph.ts";
import { type NamedPath, packedPaths } from "./named_paths.ts";
import { pathValues } from "./path_values.ts";
import { pluginUses } from "./plugin_uses.ts";
import type { Pom } from "./pom.ts";
import type { PossibleValues } from "./possible_values.ts";
import type { PomTree } from "./tree.ts";

/** The modules that a module's aggregating goals and assemblies read without a dependency. */
export function gatheredBy(pom: Pom, tree: PomTree): Map<Pom, Edge> {
  const edges = new Map<Pom, Edge>();
  const add = (modules: readonly Pom[], edge: Edge) => {
    for (const module of modules) if (module !== pom) edges.set(module, edge);
  };
  const values = pathValues(tree, pom);
  if (pom.submodules.length > 0 && aggregates(values)) add(modulesOf(pom), { verb: "aggregates" });
  const { descriptors, unread: [doubt] } = assembliesOf(pom);
  if (doubt) add(tree.modules, { verb: "may pack", doubt });
  for (const set of descriptors.flatMap((descriptor) => descriptor.list("moduleSets"))) {
    add(modulesIn(set, values), { verb: "packs" });
  }
  for (const named of packedPaths(values)) {
    add(tree.modules.filter((module) => namesOutputOf(module, named)), { verb: "packs" });
  }
  return edges;
}

function modulesOf(aggregator: Pom): Pom[] {
  return [...closure([aggregator], ({ submodules }) => submodules.map(({ pom }) => pom))];
}

function mayBeTrue(node: ModelNode | undefined, values: PossibleValues): boolean {
  return values.of(node?.value ?? "").some((text) => /^true$|\$\{/i.test(text));
}

/** Plugins name such goals alike: `aggregate-jar`, `report-aggregate`, `makeAggregateBom`. */
function aggregates(values: PossibleValues): boolean {
  return pluginUses(values.pom, () => true).flatMap(({ parts }) => parts).some((part) =>
    mayBeTrue(part.at("configuration", "aggregate"), values) ||
    [...part.list("goals"), ...part.list("reports")]
      .some(({ value }) => values.of(value ?? "").some((goal) => /aggregate/i.test(goal)))
  );
}

function modulesIn(set: ModelNode, values: PossibleValues): Pom[] {
  const all = mayBeTrue(set.get("useAllReactorProjects"), values);
  const includes = set.list("includes").flatMap(({ value }) => values.of(value ?? ""));
  // Only an exclude that holds under every profile, and for every artifact of the module, counts.
  const excludes = set.list("excludes").map(({ value }) => values.of(value ?? ""));
  return (all ? values.tree.modules : modulesOf(values.pom)).filter((module) =>
    (includes.length === 0 || includes.some((pattern) => mayFit(pattern, module))) &&
    !excludes.some((ids) => ids.every((id) => id === module.id))
  );
}

/** Errs towards yes, as a pattern's type and classifier may be those of an attached artifact. */
function mayFit(pattern: string, { groupId, artifactId, packaging, version }: Pom): boolean {
  if (/^!|\$\{/.test(pattern)) return true;
  const [first, second] = pattern.split(":").map((part) => wildcard(part || "*"));
  if (!second) return first!.test(groupId) || first!.test(artifactId);
  // A leading `*` can stand for several parts.
  const seconds = pattern.startsWith("*:") ? [artifactId, packaging, version] : [artifactId];
  return first!.test(groupId) && seconds.some((part) => second.test(part));
}

function namesOutputOf({ folder }: Pom, { path, includes }: NamedPath): boolean {
  const output = follow(folder, "target");
  if (isWithin(output, path)) return true;
  const intoOutput = includes?.filter((pattern) => /(^|\/)target\/|\.[jwe]ar\b/.test(pattern)) ??
    [];
  return intoOutput.length > 0 && isWithin(path, output) &&
    pathSelector({ includes: intoOutput }).couldHoldSelected(portablePath(path, output));
}
