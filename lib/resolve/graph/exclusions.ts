import type { Location } from "../../source/input_error.ts";
import { type Dependency, excludes } from "./dependency.ts";
import { type Graph, pathTo, rootIdOf, versionOf, winnersIn } from "./graph.ts";

/** An `<exclusion>` at work on one dependency trail. */
export interface AppliedExclusion {
  /** `groupId:artifactId` of the module. */
  readonly module: string;
  /** `groupId:artifactId` of what was removed. */
  readonly artifact: string;
  /** The trail to the artifact that asks for it, each step as `artifactId:version`. */
  readonly path: string[];
  readonly at?: Location;
}

/** Where exclusions keep some artifacts out of a graph. What only those would bring is not seen. */
export function exclusionsOf(
  graph: Graph,
  matches: (dependency: Dependency) => boolean,
): AppliedExclusion[] {
  return winnersIn(graph).flatMap((node) =>
    (node.descriptor?.dependencies ?? []).filter(matches).flatMap((dependency) => {
      const trail = pathTo(node);
      const exclusion = trail.flatMap((one) => one.dependency.exclusions)
        .find((one) => excludes(one, dependency));
      if (!exclusion) return [];
      const path = trail.map((one) => `${one.dependency.artifactId}:${versionOf(one)}`);
      return {
        module: rootIdOf(graph),
        artifact: dependency.id,
        path,
        at: exclusion.node.location,
      };
    })
  );
}
