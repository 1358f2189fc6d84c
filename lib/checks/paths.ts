import { type GraphNode, pathTo, versionOf } from "../resolve/graph/graph.ts";
import type { Inspected } from "./inspection.ts";
import type { Violation } from "./verdict.ts";

/** `groupId:artifactId`. */
export function idOf({ dependency }: GraphNode): string {
  return dependency.id;
}

/** `groupId:artifactId:version`. */
export function nameOf(node: GraphNode): string {
  return `${idOf(node)}:${versionOf(node)}`;
}

/** From the module down to a request. */
export function pathOf(module: Inspected, node: GraphNode): string[] {
  return [`${module.id}:${module.version}`].concat(pathTo(node).map(stepOf));
}

function stepOf(node: GraphNode): string {
  const { scope, managed, declared, dependency } = node;
  const isManaged = managed.version && declared.version !== dependency.version;
  if (scope === "compile" && !isManaged) return nameOf(node);
  const remarks = [scope !== "compile" && scope, isManaged && `managed from ${declared.version}`];
  return `${nameOf(node)} (${remarks.filter(Boolean).join(", ")})`;
}

/** How to be rid of a request. */
function removalAdvice(module: Inspected, node: GraphNode): string {
  const declared = pathTo(node).findLast(({ declared }) => module.inspection.owns(declared.node));
  if (!declared) return "It comes from a parent outside the tree: change that, or allow it.";
  return declared === node
    ? "Remove this dependency, or change it to one that is allowed."
    : `Exclude ${idOf(node)} from this dependency, or manage it to a version that is allowed.`;
}

/** One violation for each artifact among some requests, with every path to it. */
export function violationsAt(
  module: Inspected,
  nodes: readonly GraphNode[],
  describe: (node: GraphNode) => Pick<Violation, "message"> & Partial<Violation>,
): Violation[] {
  return [...Map.groupBy(nodes, nameOf)].map(([subject, requests]) => {
    const node = requests.find(({ winner }) => !winner) ?? requests[0]!;
    return {
      subject,
      at: module.placeOf(node),
      paths: [...new Set([node, ...requests])].map((one) => pathOf(module, one)),
      advice: removalAdvice(module, node),
      ...describe(node),
    };
  });
}
