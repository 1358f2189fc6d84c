import { type ModelNode, sameNodes } from "../../model/node.ts";
import { type Dependency, dependencyOf } from "./dependency.ts";
import type { GraphNode } from "./graph.ts";

export type Applied = Pick<GraphNode, "dependency" | "managed">;

/** A project's `dependencyManagement`, by artifactId. */
export type ManagedEntries = ReadonlyMap<string | undefined, readonly ModelNode[]>;

const UNMANAGED = { version: undefined, scope: undefined, optional: undefined };
const NONE: readonly ModelNode[] = [];

/** How projects' `dependencyManagement` acts on their graphs. Modules mostly manage an artifact alike. */
export class Management {
  readonly #entries = new Map<readonly ModelNode[], ManagedEntries>();
  readonly #latest = new Map<
    Dependency,
    Applied & { readonly namesakes: readonly ModelNode[]; readonly direct: boolean }
  >();

  entriesOf(list: readonly ModelNode[]): ManagedEntries {
    return this.#entries.getOrInsertComputed(
      list,
      () => Map.groupBy(list, (entry) => entry.text("artifactId")),
    );
  }

  /**
   * Overrides a transitive dependency's version, scope and optional flag, and adds exclusions at any
   * depth. A direct one has had its turn in the model.
   */
  apply(
    entries: ManagedEntries,
    declared: Dependency,
    direct: boolean,
    keepVersion = false,
  ): Applied {
    const namesakes = entries.get(declared.artifactId) ?? NONE;
    if (keepVersion) return applied(declared, namesakes, direct, true);
    const latest = this.#latest.get(declared);
    if (latest?.direct === direct && sameNodes(latest.namesakes, namesakes)) return latest;
    const { dependency, managed } = applied(declared, namesakes, direct, false);
    const result = { dependency, managed, namesakes, direct };
    this.#latest.set(declared, result);
    return result;
  }
}

function applied(
  declared: Dependency,
  namesakes: readonly ModelNode[],
  direct: boolean,
  keepVersion: boolean,
): Applied {
  const entries = namesakes.map(dependencyOf).filter(({ key }) => key === declared.key);
  if (entries.length === 0) return { dependency: declared, managed: UNMANAGED };
  const first = (name: string) =>
    direct ? undefined : entries.find(({ node }) => node.text(name))?.node.get(name);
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
    systemPath: scope === "system" ? first("systemPath")?.value ?? declared.systemPath : undefined,
    exclusions: declared.exclusions.concat(...entries.map(({ exclusions }) => exclusions)),
  };
  return { dependency, managed };
}
