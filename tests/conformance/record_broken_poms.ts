import { BROKEN_POM_CASES, brokenPomProject } from "../support/broken_pom_cases.ts";
import { Folder } from "../support/folder.ts";
import { DEPENDENCY_PLUGIN } from "./deps_suite.ts";
import { exists, LOCAL_REPOSITORY, mvn, outputOf } from "./maven.ts";

/** Maven's tree for each module with a broken library, or null if Maven fails that module. */
export function recordBrokenPoms(): Record<string, unknown> {
  using project = new Folder(brokenPomProject());
  outputOf(mvn(
    project.root,
    "--fail-never",
    `-Dmaven.repo.local=${project.path("local")}`,
    `-Dmaven.repo.local.tail=${LOCAL_REPOSITORY}`,
    `${DEPENDENCY_PLUGIN}:tree`,
    "-DoutputFile=out.txt",
  ));
  return Object.fromEntries(BROKEN_POM_CASES.map((name) => {
    const tree = `${name}/out.txt`;
    return [name, exists(project.path(tree)) ? project.read(tree) : null];
  }));
}
