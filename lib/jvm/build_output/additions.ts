import type { ModelNode } from "../../model/node.ts";
import { follow, isWithin } from "../../source/paths.ts";
import {
  buildFolder,
  type GoalRun,
  goalRunsOfBuild,
  isAfter,
  isSwitchedOn,
  type ModuleOnDisk,
  outputFolder,
  type SourceSet,
  textOf,
} from "./goal_runs.ts";
import { isPackaged } from "./packaged.ts";

/** The goals beside the compiler's that write among a module's classes, up to `package`. */
export function additionsTo(module: ModuleOnDisk, set: SourceSet): GoalRun[] {
  return goalRunsOfBuild(module).filter((run) =>
    !run.name.startsWith("maven-compiler-plugin:") && !isAfter(module, run.phase, "package") &&
    !isSwitchedOn(module, run, "skip", run.goal.startsWith("unpack") ? "mdep.skip" : "") &&
    [run.configuration, ...itemsOf(run)].some((node) => isAimedAt(module, set, node))
  );
}

/** Names an artifact that the dependency plugin has left no marker of, and so has yet to unpack. */
export function yetToUnpack(module: ModuleOnDisk, set: SourceSet): string | undefined {
  for (const run of additionsTo(module, set)) {
    if (run.name !== "maven-dependency-plugin:unpack") continue;
    const folder = textOf(run, "markersDirectory");
    const markers = module.files.names(
      folder
        ? follow(module.folder, folder)
        : follow(buildFolder(module, "directory"), "dependency-maven-plugin-markers"),
    );
    for (const item of itemsOf(run)) {
      if (!isAimedAt(module, set, item.get("outputDirectory") ? item : run.configuration)) continue;
      const name = `${item.text("groupId")}-${item.text("artifactId")}-`;
      const version = versionOf(item, module.model);
      if ((name + version).includes("${")) continue;
      if (!markers.some((one) => one.startsWith(name) && one.includes(`-${version}`))) {
        return item.text("artifactId");
      }
    }
  }
}

/** Whether a goal adds to the main classes after the compiler, which only a jar shows to have run. */
export function addsLate(module: ModuleOnDisk): boolean {
  return additionsTo(module, "main").some(({ phase }) => isAfter(module, phase, "compile"));
}

/** A goal that adds to the classes after the compiler, if no build shows that it came that far. */
export function yetToRun(module: ModuleOnDisk, set: SourceSet): GoalRun | undefined {
  if (set === "test" || module.model.text("packaging") === "pom") return undefined;
  const hasTests = module.files.kind(outputFolder(module, "test"));
  const late = additionsTo(module, set).find(({ phase }) =>
    isAfter(module, phase, hasTests ? "test-compile" : "compile")
  );
  return late && !isPackaged(module) ? late : undefined;
}

function itemsOf({ configuration }: GoalRun): readonly ModelNode[] {
  return configuration?.list("artifactItems") ?? [];
}

function isAimedAt(module: ModuleOnDisk, set: SourceSet, holder: ModelNode | undefined): boolean {
  const path = holder?.text("outputDirectory");
  return Boolean(path && isWithin(outputFolder(module, set), follow(module.folder, path)));
}

/** An item without a version gets that of the dependency; empty if there is none. */
function versionOf(item: ModelNode, model: ModelNode): string {
  return [
    item,
    ...model.list("dependencies"),
    ...model.list("dependencyManagement", "dependencies"),
  ]
    .filter((one) => ["groupId", "artifactId"].every((name) => one.text(name) === item.text(name)))
    .map((one) => one.text("version"))
    .find((version) => version && /^\d/.test(version)) ?? "";
}
