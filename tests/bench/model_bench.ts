import { join } from "node:path";
import { DEPENDENCY_PLUGIN } from "../conformance/deps_suite.ts";
import { FLATTEN_GOAL, flattenGoalOf } from "../conformance/flatten_suite.ts";
import { HELP_PLUGIN } from "../conformance/maven.ts";
import { sameEffectivePoms, sameFlattenedPoms, sameText, sameTrees } from "./comparisons.ts";
import { editPom, pomEditor } from "./edits.ts";
import type { Project } from "./job.ts";
import { measure } from "./measure.ts";

export async function modelBench(project: Project): Promise<void> {
  await measure(project, {
    name: "effective",
    args: ["effective"],
    edit: await pomEditor(project.folder),
    maven: { args: [`${HELP_PLUGIN}:effective-pom`], compare: sameEffectivePoms },
  });
  // Both sides build the root's model alone.
  await measure(project, {
    name: "eval",
    args: ["eval", "project.version"],
    edit: () => editPom(join(project.folder, "pom.xml")),
    maven: {
      args: [
        `${HELP_PLUGIN}:evaluate`,
        "-N",
        "-Dexpression=project.version",
        "-q",
        "-DforceStdout",
      ],
      compare: sameText,
    },
  });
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

export async function depsBench(project: Project): Promise<void> {
  await measure(project, {
    name: "deps",
    args: ["deps"],
    edit: await pomEditor(project.folder),
    maven: { args: [`${DEPENDENCY_PLUGIN}:tree`], compare: sameTrees },
  });
}
