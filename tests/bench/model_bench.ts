import { join } from "node:path";
import { DEPENDENCY_PLUGIN } from "../conformance/deps_suite.ts";
import { FLATTEN_GOAL, flattenGoalOf } from "../conformance/flatten_suite.ts";
import { HELP_PLUGIN, mvn } from "../conformance/maven.ts";
import { sameEffectivePoms, sameFlattenedPoms, sameText, sameTrees } from "./comparisons.ts";
import { editPom, pomEditor } from "./edits.ts";
import type { Project } from "./job.ts";
import { measure } from "./measure.ts";
import { isChosen, OFFLINE_FLAGS, OPTIONS } from "./options.ts";

export async function modelBench(project: Project): Promise<void> {
  await measure(project, {
    name: "effective",
    args: ["effective"],
    edit: await pomEditor(project.folder),
    maven: { args: [`${HELP_PLUGIN}:effective-pom`], compare: sameEffectivePoms },
  });
  if (isChosen("eval")) await evalBench(project);
  await measure(project, {
    name: "flatten",
    args: ["flatten"],
    edit: await pomEditor(project.folder),
    creates: /flattened[^/]*\.xml$/,
    maven: {
      args: [await flattenGoalOf(project.folder) ?? FLATTEN_GOAL],
      compare: sameFlattenedPoms,
    },
  });
}

/**
 * With `-N`, Maven too builds the root's model alone. It cannot if the root imports a BOM from among
 * the modules, and the row then says so.
 */
async function evalBench(project: Project): Promise<void> {
  const goal = [`${HELP_PLUGIN}:evaluate`, "-Dexpression=project.version", "-q", "-DforceStdout"];
  const needsModules = OPTIONS.mavenRuns > 0 &&
    mvn(project.folder, ...goal, "-N", ...OFFLINE_FLAGS).out.includes("Non-resolvable import POM");
  await measure(project, {
    name: "eval",
    args: ["eval", "project.version"],
    edit: () => editPom(join(project.folder, "pom.xml")),
    maven: {
      args: needsModules ? goal : [...goal, "-N"],
      compare: sameText,
      remark: () => needsModules ? "but Maven builds every module, as it fails with `-N`" : "",
    },
  });
}

export async function depsBench(project: Project): Promise<void> {
  await measure(project, {
    name: "deps",
    args: ["deps"],
    edit: await pomEditor(project.folder),
    maven: { args: [`${DEPENDENCY_PLUGIN}:tree`], compare: sameTrees },
  });
}
