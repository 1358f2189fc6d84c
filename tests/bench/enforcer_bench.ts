import { join } from "node:path";
import { enforcerWith } from "../support/enforcer_cases.ts";
import * as x from "../support/poms.ts";
import { SAME_CHECKS } from "./comparisons.ts";
import { addPlugin, pomEditor } from "./edits.ts";
import type { Project } from "./job.ts";
import { measure } from "./measure.ts";

const RULES = [
  "<dependencyConvergence/>",
  "<requireUpperBoundDeps/>",
  "<banDuplicatePomDependencyVersions/>",
  x.nest("bannedDependencies/excludes", "log4j:log4j,commons-logging"),
  x.nest("requireJavaVersion/version", "8"),
  x.nest("requireMavenVersion/version", "3.6"),
];

/** The execution that `addEnforcer` adds. A module with another parent does not inherit it. */
export const ENFORCE = [
  "org.apache.maven.plugins:maven-enforcer-plugin:3.7.0:enforce@e0",
  "-Denforcer.failIfNoRules=false",
];

/** Adds common rules to the root POM, set to warn so that Maven gets through every module. */
export function addEnforcer(folder: string): void {
  addPlugin(
    join(folder, "pom.xml"),
    enforcerWith(x.tags({ fail: "false" }) + x.nest("rules", ...RULES)),
  );
}

export async function enforcerBench(project: Project): Promise<void> {
  addEnforcer(project.folder);
  await measure(project, {
    name: "check enforcer",
    args: ["check", "enforcer"],
    edit: await pomEditor(project.folder),
    maven: { args: ENFORCE, ...SAME_CHECKS },
  });
}
