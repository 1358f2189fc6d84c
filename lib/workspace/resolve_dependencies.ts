import { anyPattern, namedArtifacts, TREE_FIELDS } from "../match/artifact_pattern.ts";
import { type DependencyNode, dependencyNodeOf } from "../report/dependency_node.ts";
import { viewOf, type ViewOptions } from "../report/graph_view.ts";
import { SCOPES } from "../resolve/graph/dependency.ts";
import { InputError } from "../source/input_error.ts";
import type { Module } from "../tree/tree.ts";
import { onEveryJdk } from "./every_jdk.ts";
import { resolveGraphs } from "./graphs.ts";
import { openedWorkspace, type OpenWorkspace, type Result, type Workspace } from "./workspace.ts";

export { SCOPES };

/** Which part of a dependency graph to give. */
export interface ResolveOptions {
  /** Also gives the nodes that lost version mediation, each with `omittedFor`. */
  readonly verbose?: boolean;
  /** Only what is on the classpath of this scope: `compile`, `runtime`, `test` and so on. */
  readonly scope?: string;
  /** Only the paths to these artifacts: `group:artifact:type:version`, with `*`. */
  readonly include?: readonly string[];
  /** Leaves out these artifacts. */
  readonly exclude?: readonly string[];
}

/**
 * A dependency tree as `mvn dependency:tree` gives it. Only POMs are read. For a published
 * artifact, it is what a project gets that depends on that artifact.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { openWorkspace, resolveDependencies } from "@pomtools/cli/mod";
 *
 * const workspace = await openWorkspace("testdata/shop", { offline: true });
 * const { value: api } = await resolveDependencies(workspace, "api");
 * assert.equal(api.artifactId, "shop-api");
 * ```
 *
 * @param workspace Where to look.
 * @param module A module, its name as for `-pl`, or the `g:a:v` of a published artifact.
 * @param options Which part of the graph to give.
 * @throws {InputError} If a POM is missing, unless the workspace allows incomplete results.
 */
export async function resolveDependencies(
  workspace: Workspace,
  module: Module | string,
  options: ResolveOptions = {},
): Promise<Result<DependencyNode>> {
  return await onEveryJdk(openedWorkspace(workspace), async (open) => {
    const view = viewOptionsOf(open, options);
    const { values, missing } = await resolveGraphs(
      open,
      { subject: module },
      (graph) => dependencyNodeOf(viewOf(graph, view)),
    );
    return open.result(values[0]!, missing);
  });
}

/** The options, with `dependency:tree`'s own `-D` properties for those that are not given. */
export function viewOptionsOf({ session }: OpenWorkspace, options: ResolveOptions): ViewOptions {
  const property = (name: string) => {
    const given = session.environment.userProperties.get(name);
    // In `.mvn/maven.config`, such a name is likely to be meant for another plugin.
    return given?.written ? undefined : given?.value;
  };
  const filter = (patterns: readonly string[] | undefined, name: string) => {
    if (patterns) return namedArtifacts(patterns, TREE_FIELDS);
    const list = property(name);
    return list ? anyPattern([list], TREE_FIELDS) : undefined;
  };
  return {
    verbose: options.verbose || property("verbose") === "true",
    scope: checkedScope(options.scope),
    include: filter(options.include, "includes"),
    exclude: filter(options.exclude, "excludes"),
  };
}

export function checkedScope(scope: string | undefined): string | undefined {
  if (scope === undefined || SCOPES.some((known) => known === scope)) return scope;
  throw new InputError(`there is no scope "${scope}"`, {
    hint: `Choose from ${SCOPES.join(", ")}.`,
  });
}
