import {
  GRAPH_RULES,
  graphsEnforcing,
  POM_RULES,
  pomRulesProject,
} from "../support/enforcer_cases.ts";
import { Folder } from "../support/folder.ts";
import { graphProject } from "../support/graph_cases.ts";
import { DEPENDENCY_PLUGIN } from "./deps_suite.ts";
import { HELP_PLUGIN, LOCAL_REPOSITORY, mvn, outputOf } from "./maven.ts";

/** The log of each execution, with its id and module. */
function executionsIn(files: Record<string, string | Uint8Array>, ...args: string[]) {
  using project = new Folder(files);
  const isolated = [
    `-Dmaven.repo.local=${project.path("local")}`,
    `-Dmaven.repo.local.tail=${LOCAL_REPOSITORY}`,
  ];
  const log = outputOf(
    mvn(project.root, ...isolated, "-Denforcer.fail=false", "-Denforcer.ignoreCache", ...args),
  );
  return [...log.matchAll(/--- \S+ \((\S+)\) @ (\S+) ---([^]*?)(?=--- \S+ \(|$)/g)]
    .map(([, id, module, text]) => ({ id: id!, module: module!, text: text! }));
}

/** Which of the enforcer's cases fail, and what `analyze-dep-mgt` says of the graph cases. */
export function recordEnforcer(): Record<string, unknown> {
  const failing = (files: Record<string, string | Uint8Array>) =>
    executionsIn(files, "validate").filter(({ text }) => /Rule \d+: \S+ failed/.test(text));
  const graphs = failing(graphsEnforcing(GRAPH_RULES));
  const poms = failing(pomRulesProject());
  const analyzed = executionsIn(
    graphProject(),
    "-pl=!sibling",
    `${DEPENDENCY_PLUGIN}:analyze-dep-mgt`,
    "-Dmdep.analyze.ignore.direct=false",
  );
  using empty = new Folder();
  const question = ["-q", `${HELP_PLUGIN}:evaluate`, "-DforceStdout", "-Dexpression=java.version"];
  return {
    java: outputOf(mvn(empty.root, ...question)),
    graphs: GRAPH_RULES.map((_, i) =>
      graphs.filter(({ id }) => id === `e${i}`).map(({ module }) => module)
    ),
    poms: POM_RULES.map((
      [rule],
      i,
    ) => [/\w+/.exec(rule)![0], poms.some(({ module }) => module === `m${i}`)]),
    depMgt: analyzed.flatMap(({ module, text }) =>
      [...text.matchAll(/(g:\w+):\S+ was excluded|Dependency: (g:\w+)/g)]
        .map(([, excluded, other]) =>
          `${module} ${excluded ? "excluded" : "mismatch"} ${excluded ?? other}`
        )
    ),
  };
}
