import { artifactKey } from "../../model/merge/keys.ts";
import type { ModelNode } from "../../model/node.ts";
import { DEFAULT_PLUGIN_GROUP } from "../../model/schema.ts";
import { type Graph, type GraphNode, versionOf, winnersIn } from "../../resolve/graph/graph.ts";
import { compareVersions } from "../../version/compare.ts";
import { artifactOfNode } from "../dependency_trails.ts";
import type { ModuleContext } from "../module_context.ts";

export const PLUGIN = `${DEFAULT_PLUGIN_GROUP}:maven-enforcer-plugin`;
/** The artifact that holds the plugin's own rules. A POM may give the plugin another release of it. */
export const ENFORCER_RULES = "org.apache.maven.enforcer:enforcer-rules";
/** The release that stands in where the POM names none. */
const NEWEST = "3.7.0";

/** Versions by `groupId:artifactId`. */
export type Versions = ReadonlyMap<string, string>;

/** maven-enforcer-plugin as one module declares it: its release, and what is added to it. */
export class EnforcerPlugin {
  readonly release: string;
  /** The release of the plugin's own rules. */
  readonly rulesRelease: string;
  /** What the plugin's `<dependencies>` name. */
  readonly declared: Versions;
  readonly #module: ModuleContext;
  #resolved?: Promise<{ graph: Graph; jars: GraphNode[] }>;

  /** @param node The `<plugin>`. A project that is checked against a rules file may have none. */
  constructor(module: ModuleContext, readonly node: ModelNode | undefined) {
    this.#module = module;
    this.declared = new Map(
      node?.list("dependencies").map((one) => [artifactKey(one), one.text("version") ?? ""]),
    );
    this.release = fixedVersion(node?.text("version")) ?? NEWEST;
    this.rulesRelease = fixedVersion(this.declared.get(ENFORCER_RULES)) ?? this.release;
  }

  isBefore(release: string): boolean {
    return compareVersions(this.release, release) < 0;
  }

  /** What the plugin's `<dependencies>` name, and all that those bring. */
  async resolved(): Promise<Versions> {
    if (!this.node) return this.declared;
    const { jars } = await this.#resolve(this.node);
    return new Map(jars.map((jar) => [artifactOfNode(jar), versionOf(jar)]));
  }

  /**
   * The jars and folders of the added dependencies. A module of the reactor gives its resource
   * folders too, because it may not have been built.
   */
  async classpath(): Promise<string[]> {
    if (!this.node) return [];
    const { graph, jars } = await this.#resolve(this.node);
    const paths = await this.#module.artifacts.filesOf(jars, graph.project);
    return jars.flatMap(({ descriptor }, i) => [
      ...descriptor?.project?.model.list("build", "resources")
        .flatMap((resource) => resource.text("directory") ?? []) ?? [],
      paths[i]!,
    ]);
  }

  #resolve(node: ModelNode) {
    return this.#resolved ??= this.#module.artifacts.addedPluginGraph(node).then((graph) => {
      if (graph.missing[0]) throw graph.missing[0];
      const jars = winnersIn(graph).filter(({ dependency }) => dependency.extension === "jar");
      return { graph, jars };
    });
  }
}

function fixedVersion(version: string | undefined): string | undefined {
  return version && /^\d/.test(version) ? version : undefined;
}
