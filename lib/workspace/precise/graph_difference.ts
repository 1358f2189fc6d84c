import { winnersByKey } from "../../resolve/graph/compare.ts";
import { type Graph, type GraphNode, nodesIn, versionOf } from "../../resolve/graph/graph.ts";
import { fromTo } from "./model_difference.ts";

/** What is compared of an artifact that both graphs have. */
const ASPECTS: readonly (readonly [name: string, of: (node: GraphNode) => string])[] = [
  ["version", (node) => node.dependency.version],
  ["scope", (node) => node.scope],
  ["type", (node) => node.dependency.type],
  ["optionality", (node) => node.optional || node.dependency.optional ? "optional" : "required"],
  ["system path", (node) => node.dependency.systemPath ?? ""],
  ["origin", (node) => node.descriptor?.project ? "reactor" : "repository"],
  ["place in the tree", (node) => node.parent ? `under ${node.parent.dependency.id}` : "direct"],
];

/** The first difference between a module's resolved dependencies before and after. */
export function graphDifference(before: Graph, after: Graph): string | undefined {
  const old = winnersByKey(before);
  const now = winnersByKey(after);
  for (const [key, node] of now) {
    const { id } = node.dependency;
    const former = old.get(key);
    if (!former) return `now resolves ${id}:${versionOf(node)}`;
    for (const [name, of] of ASPECTS) {
      if (of(former) === of(node)) continue;
      return `resolves ${id} with another ${name}${fromTo(of(former), of(node))}`;
    }
  }
  const gone = old.entries().find(([key]) => !now.has(key));
  if (gone) return `no longer resolves ${gone[1].dependency.id}`;
  const order = [...old.keys()];
  const moved = now.values().find(({ dependency }, i) => dependency.key !== order[i]);
  return moved && `has ${moved.dependency.id} at another place on its classpath`;
}

/** The first artifact that is asked for otherwise, though the same artifacts win. */
export function firstChangedRequest(before: Graph, after: Graph): string | undefined {
  const old = nodesIn(before);
  const now = nodesIn(after);
  const request = (node?: GraphNode) =>
    node && [
      node.parent?.dependency.key,
      node.dependency.key,
      node.declared.version,
      node.dependency.version,
      node.dependency.scope,
    ].join();
  const changed = now.find((node, i) => request(node) !== request(old[i])) ?? old[now.length];
  return changed?.dependency.id;
}
