import { namedArtifacts } from "../match/artifact_pattern.ts";
import { artifactJson } from "../report/dependency_node.ts";
import type { ResolvedArtifact } from "../resolve/resolved_artifact.ts";
import { type AppliedExclusion, exclusionsOf } from "../resolve/graph/exclusions.ts";
import { explain, type Explanation, type Link } from "../resolve/graph/explain.ts";
import { pathTo, rootIdOf, winnersIn } from "../resolve/graph/graph.ts";
import { suggest } from "../source/suggest.ts";
import { onEveryJdk } from "./every_jdk.ts";
import { resolveGraphs } from "./graphs.ts";
import { openedWorkspace, type OpenWorkspace, type Result, type Workspace } from "./workspace.ts";

/** A sentence about a place in a POM. */
export interface VersionSource {
  /** Such as `jackson.version is 2.17.2`. */
  readonly text: string;
  /** The POM; absent for a value that is built in or given with `-D`. */
  readonly file?: string;
  /** The line in that POM. */
  readonly line?: number;
}

/** Why one module has one artifact at its version. */
export interface ArtifactExplanation extends ResolvedArtifact {
  /** `groupId:artifactId` of the module. */
  readonly module: string;
  /** Why this version won, such as `the project's dependencyManagement sets it`. */
  readonly reason: string;
  /** Each dependency trail to it, the winning one first, with the version that it asks for. */
  readonly paths: { readonly requested: string; readonly path: ResolvedArtifact[] }[];
  /** From the element that has the version, through properties and BOM imports. */
  readonly chain: VersionSource[];
  /** The nearest place in the project at which to change it, and how. */
  readonly edit: VersionSource;
}

/**
 * Every path to an artifact in each selected module, why its version won, and where to change that.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { openWorkspace, why } from "@pomtools/cli/mod";
 *
 * const options = { offline: true, allowIncomplete: true, projects: ["core"] };
 * const { value: [api] } = await why(await openWorkspace("testdata/shop", options), "shop-api");
 * assert.equal(api?.module, "com.acme.shop:shop-core");
 * ```
 *
 * @param workspace The project.
 * @param artifact `g:a`, or either alone. `*` stands for any text.
 * @throws {InputError} If a POM is missing, unless the workspace allows incomplete results.
 */
export async function why(
  workspace: Workspace,
  artifact: string,
): Promise<Result<ArtifactExplanation[]>> {
  const result = await explanations(openedWorkspace(workspace), artifact);
  return { ...result, value: result.value.found.map(explanationJson) };
}

export interface Explanations {
  readonly found: (Explanation & { readonly module: string })[];
  /** The exclusions that keep the artifact from the modules that lack it. */
  readonly exclusions: AppliedExclusion[];
  readonly moduleCount: number;
  /** If nothing was found, a sentence that names the nearest artifact. */
  readonly suggestion?: string;
}

export function explanations(
  workspace: OpenWorkspace,
  artifact: string,
): Promise<Result<Explanations>> {
  const answerIn = (
    { found, exclusions }: Explanations,
  ) => [found.map(explanationJson), exclusions];
  return onEveryJdk(workspace, (open) => explanationsIn(open, artifact), answerIn);
}

async function explanationsIn(
  workspace: OpenWorkspace,
  artifact: string,
): Promise<Result<Explanations>> {
  const matches = namedArtifacts([artifact], ["groupId", "artifactId"]);
  const resolved = await resolveGraphs(workspace, { byDefault: "modules" }, (graph) => graph);
  const graphs = resolved.values;
  const found = await Promise.all(
    graphs.flatMap((graph) =>
      winnersIn(graph).filter((node) => matches(node.dependency) || matches(node.declared))
        .map(async (node) => ({ module: rootIdOf(graph), ...await explain(node, graph, resolved) }))
    ),
  );
  const names = () =>
    graphs.flatMap(winnersIn).flatMap(({ dependency }) => [dependency.id, dependency.artifactId]);
  const lacking = graphs.filter((graph) => !found.some(({ module }) => module === rootIdOf(graph)));
  const exclusions = lacking.flatMap((graph) => exclusionsOf(graph, matches));
  const suggestion = found.length + exclusions.length === 0
    ? suggest(artifact, new Set(names()))
    : undefined;
  return workspace.result(
    { found, exclusions, moduleCount: graphs.length, suggestion },
    resolved.missing,
  );
}

export function explanationJson(found: Explanations["found"][number]): ArtifactExplanation {
  const { module, node, reason, chain, edit } = found;
  const source = ({ text, at }: Link) => ({ text, file: at?.file, line: at?.line });
  return {
    module,
    ...artifactJson(node),
    reason,
    paths: [node, ...node.losers]
      .map((one) => ({ requested: one.declared.version, path: pathTo(one).map(artifactJson) })),
    chain: chain.map(source),
    edit: source(edit),
  };
}
