import { goalRunsOfBuild, isAfter } from "../../jvm/build_output/goal_runs.ts";
import type { ClassFile } from "../../jvm/class_file/class_file.ts";
import type { ClasspathElement } from "../bytecode/compiled.ts";
import type { ModuleContext } from "../module_context.ts";

/** Besides the compiler, the goals with which builds put classes below `META-INF/versions`. */
const ADDS_CLASSES = /^(unpack.*|run|copy-resources)$/;

/**
 * The classes for later Javas that Animal Sniffer checks too, by ascending release. There are none
 * if the build may make them after that check has run.
 */
export function versionedClassesOf(
  own: readonly ClasspathElement[],
  module: ModuleContext,
  phase: string,
): ClassFile[][] {
  const runs = goalRunsOfBuild(module);
  const compilers = runs.filter(({ goal, configuration }) =>
    goal === "compile" &&
    (configuration?.get("multiReleaseOutput") ?? configuration?.get("outputDirectory"))
  );
  const makers = compilers.length > 0
    ? compilers
    : runs.filter(({ goal }) => ADDS_CLASSES.test(goal));
  if (makers.some((run) => isAfter(module, run.phase, phase))) return [];
  const classes = own.flatMap(({ root }) =>
    root.classEntries().sort().flatMap((entry) => {
      const release = /^META-INF\/versions\/(\d+)\//.exec(entry)?.[1];
      return release ? { release: Number(release), file: root.classAt(entry)! } : [];
    })
  ).sort((a, b) => a.release - b.release);
  return [...Map.groupBy(classes, ({ release }) => release).values()]
    .map((same) => same.map(({ file }) => file));
}
