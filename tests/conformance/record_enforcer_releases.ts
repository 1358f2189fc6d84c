import {
  CONFIGURATIONS,
  configurationsAt,
  LINKS,
} from "../support/enforcer_releases/configurations.ts";
import { graphRulesOf, GRAPHS, graphsAt } from "../support/enforcer_releases/graphs.ts";
import { RELEASES } from "../support/enforcer_releases/projects.ts";
import { Folder } from "../support/folder.ts";
import { HELP_PLUGIN, LOCAL_REPOSITORY, mvn, outputOf } from "./maven.ts";

function validate(project: Folder, ...args: string[]): string {
  return outputOf(mvn(
    project.root,
    `-Dmaven.repo.local=${project.path("local")}`,
    `-Dmaven.repo.local.tail=${LOCAL_REPOSITORY}`,
    "-Denforcer.ignoreCache",
    "--fail-never",
    ...args,
    "validate",
  ));
}

/** `module execution` for each execution that ended the build of its module. */
function failuresIn(log: string): string[] {
  return [...log.matchAll(/^\[ERROR\] Failed to execute goal \S+ \((\S+)\) on project ([\w-]+)/gm)]
    .map(([, id, module]) => `${module} ${id}`);
}

/**
 * A text for each rule with a letter for each module: `.` if the rule passes, `F` if it fails, `X`
 * if the plugin crashes, and `?` if Maven does not get that far.
 */
export function graphVerdicts(release: string, graphs = GRAPHS): string[] {
  using project = new Folder(graphsAt(release, graphs));
  const log = validate(project, "-Denforcer.fail=false");
  const verdicts = new Map(
    [...log.matchAll(/--- \S+ \((\S+)\) @ (\S+) ---([^]*?)(?=--- \S+ \(|Reactor Summary)/g)]
      .map((
        [, id, module, text],
      ) => [`${module} ${id}`, /Rule \d+: \S+ failed/.test(text!) ? "F" : "."]),
  );
  for (const crash of failuresIn(log)) verdicts.set(crash, "X");
  return graphRulesOf(release).map((_, i) =>
    Object.keys(graphs).map((module) => verdicts.get(`${module} e${i}`) ?? "?").join("")
  );
}

/** A letter for each configuration: `.` if its module passes, and `F` if not. */
export function configurationVerdicts(release: string): string {
  using project = new Folder(configurationsAt(release));
  for (const [link, target] of Object.entries(LINKS)) Deno.symlinkSync(target, project.path(link));
  const log = validate(project);
  const summary = new Map(
    [...log.matchAll(/^\[INFO\] (m\d+) .* (SUCCESS|FAILURE)/gm)].map((
      [, module, result],
    ) => [module, result]),
  );
  return CONFIGURATIONS.map((_, i) =>
    ({ SUCCESS: ".", FAILURE: "F" })[summary.get(`m${i}`)!] ?? "?"
  ).join("");
}

/** What each release of the enforcer says of the same projects. */
export function recordEnforcerReleases(): Record<string, unknown> {
  using empty = new Folder();
  const question = ["-q", `${HELP_PLUGIN}:evaluate`, "-DforceStdout", "-Dexpression=java.version"];
  return {
    java: outputOf(mvn(empty.root, ...question)),
    configurations: RELEASES.map((release) => configurationVerdicts(release)),
    ...Object.fromEntries(RELEASES.map((release) => [`graphs ${release}`, graphVerdicts(release)])),
  };
}
