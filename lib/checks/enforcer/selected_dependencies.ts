import { flag, optionalTexts, type ParameterValues, texts } from "../../model/parameter_readers.ts";
import { type GraphNode, winnersIn } from "../../resolve/graph/graph.ts";
import type { ModuleContext } from "../module_context.ts";
import type { LibraryRelease } from "./library_release.ts";

/** The parameters that say which dependencies a rule of extra-enforcer-rules looks at. */
export const SELECTION_PARAMETERS = {
  scopes: optionalTexts,
  ignoredScopes: texts([]),
  ignoreOptionals: flag(false),
  searchTransitive: flag(true),
};

/** The release of extra-enforcer-rules from which all its rules on dependencies have these. */
export const SELECTION_SINCE = {
  scopes: "1.8.0",
  ignoredScopes: "1.8.0",
  ignoreOptionals: "1.8.0",
  searchTransitive: "1.8.0",
};

/**
 * From 1.8.0 on, a direct dependency that is left out takes no part in the version mediation, and
 * its own dependencies go with it (`AbstractResolveDependencies#collectProjectDependencies`).
 */
export async function selectedDependencies(
  selection: ParameterValues<typeof SELECTION_PARAMETERS>,
  module: ModuleContext,
  release: LibraryRelease,
): Promise<GraphNode[]> {
  const { ignoredScopes, ignoreOptionals, searchTransitive } = selection;
  const usesWholeGraph = release.isBefore("1.8.0");
  const scopes = usesWholeGraph || selection.scopes?.length ? selection.scopes : undefined;
  const isWanted = (scope: string) =>
    !ignoredScopes.includes(scope) && (scopes?.includes(scope) ?? true);
  const declared = module.model.list("dependencies").flatMap((one) => one.text("scope") ?? []);
  const omissions = { scopes: declared.filter((one) => !isWanted(one)), optional: ignoreOptionals };
  const graph = await module.graph(usesWholeGraph ? {} : omissions);
  return winnersIn(graph).filter((node) =>
    (searchTransitive || !node.parent) && isWanted(node.scope) &&
    !(ignoreOptionals && node.optional)
  );
}
