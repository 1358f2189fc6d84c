import type { ModelNode } from "../../model/node.ts";
import { type Dependency, dependencyOf } from "./dependency.ts";
import type { GraphNode } from "./graph.ts";

export type Applied = Pick<GraphNode, "dependency" | "managed">;

const UNMANAGED = { version: undefined, scope: undefined, optional: undefined };

/** The project's `dependencyManagement`, as it acts on the whole graph. */
export class Management {
  readonly #byArtifactId: Map<string | undefined, ModelNode[]>;
  readonly #byKey = new Map<string, readonly Dependency[]>();
  readonly #direct = new Map<Dependency, Applied>();
  readonly #transitive = new Map<Dependency, Applied>();

  constructor(entries: readonly ModelNode[]) {
    this.#byArtifactId = Map.groupBy(entries, (entry) => entry.text("artifactId"));
  }

  /**
   * Overrides a transitive dependency's version, scope and optional flag, and adds exclusions at any
   * depth. A direct one has had its turn in the model.
   */
  apply(declared: Dependency, direct: boolean, keepVersion = false): Applied {
    if (keepVersion) return this.#applied(declared, direct, true);
    const known = direct ? this.#direct : this.#transitive;
    let applied = known.get(declared);
    if (!applied) known.set(declared, applied = this.#applied(declared, direct, false));
    return applied;
  }

  #applied(declared: Dependency, direct: boolean, keepVersion: boolean): Applied {
    const entries = this.#byKey.getOrInsertComputed(
      declared.key,
      (key) =>
        this.#byArtifactId.get(declared.artifactId)?.map(dependencyOf).filter((one) =>
          one.key === key
        ) ?? [],
    );
    if (entries.length === 0) return { dependency: declared, managed: UNMANAGED };
    const first = (name: string) =>
      direct ? undefined : entries.map(({ node }) => node.get(name)).find((one) => one?.value);
    const managed = {
      version: keepVersion ? undefined : first("version"),
      scope: first("scope"),
      optional: first("optional"),
    };
    const scope = managed.scope?.value ?? declared.scope;
    const dependency = {
      ...declared,
      version: managed.version?.value ?? declared.version,
      scope,
      optional: managed.optional
        ? managed.optional.value!.toLowerCase() === "true"
        : declared.optional,
      systemPath: scope === "system"
        ? first("systemPath")?.value ?? declared.systemPath
        : undefined,
      exclusions: [...declared.exclusions, ...entries.flatMap(({ exclusions }) => exclusions)],
    };
    return { dependency, managed };
  }
}
