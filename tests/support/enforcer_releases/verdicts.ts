import type { RuleResult } from "../../../lib/checks/rule_result.ts";
import { planChecks } from "../../../lib/workspace/checking/inputs.ts";
import { runChecks } from "../../../lib/workspace/checking/run.ts";
import { openedWorkspace } from "../../../lib/workspace/workspace.ts";
import { Folder } from "../folder.ts";
import { workspaceIn } from "../workspace.ts";
import { CONFIGURATIONS, configurationsAt, LINKS } from "./configurations.ts";
import { graphRulesOf, GRAPHS, graphsAt } from "./graphs.ts";

/** The results of each module's rules, by its artifactId. */
async function resultsIn(project: Folder, javaVersion = "17"): Promise<Map<string, RuleResult[]>> {
  const properties = { "maven.repo.local": project.path("local"), "java.vendor": "Somebody" };
  const workspace = openedWorkspace(await workspaceIn(project, { javaVersion, properties }));
  const plan = await planChecks(workspace, { checks: ["enforcer"], mavenVersion: "3.9.16" });
  const { results } = await runChecks(workspace, plan);
  return Map.groupBy(results, ({ module }) => module.split(":")[1]!);
}

/** `F` for a violation, `E` for an error, `N` for a rule that is not run, and else `.`. */
function letterOf(results: readonly RuleResult[] = []): string {
  if (results.some(({ missing }) => missing?.length)) return "E";
  if (results.some(({ violations, severity }) => violations[0] && severity === "error")) return "F";
  return results.some(({ status }) => status === "not run") ? "N" : ".";
}

/** A text for each rule, with a letter for each module. */
export async function ourGraphVerdicts(release: string, graphs = GRAPHS): Promise<string[]> {
  using project = new Folder(graphsAt(release, graphs));
  const results = await resultsIn(project);
  return graphRulesOf(release).map((_, i) =>
    Object.keys(graphs).map((module) => letterOf([results.get(module)![i]!])).join("")
  );
}

/** A letter for each configuration. */
export async function ourConfigurationVerdicts(release: string, java: string): Promise<string> {
  using project = new Folder(configurationsAt(release));
  for (const [link, target] of Object.entries(LINKS)) Deno.symlinkSync(target, project.path(link));
  const results = await resultsIn(project, java);
  return CONFIGURATIONS.map((_, i) => letterOf(results.get(`m${i}`))).join("");
}
