import { basename, join } from "node:path";
import { isWithin, portablePath } from "../../source/paths.ts";
import { Folder } from "../roots.ts";
import { additionsTo, addsLate, yetToRun, yetToUnpack } from "./additions.ts";
import { Classes, type SourceFile } from "./classes.ts";
import { type Compilation, compilationsOf } from "./compilations.ts";
import { isAfter, type ModuleOnDisk, outputFolder, type SourceSet } from "./goal_runs.ts";
import { generatorInputsOf, isYetToGenerate } from "./generators.ts";
import { lastBuiltAt } from "./packaged.ts";
import { hasOldValues, isCopied, resourcesOf } from "./resources.ts";

/** Why a module's classes folder does not stand for its sources. */
export interface Staleness {
  /** A sentence about one file; absent if nothing has been built. */
  readonly problem?: string;
  /** The arguments of the `mvn` command that puts it right. */
  readonly goals: string;
}

export const PACKAGE = "package -DskipTests";

/**
 * Compares a module's main or test classes with their sources; undefined if they are up to date,
 * or if there is nothing to build.
 */
export function stalenessOf(module: ModuleOnDisk, set: SourceSet): Staleness | undefined {
  const output = outputFolder(module, set);
  const compilations = compilationsOf(module, set).filter((one) => isWithin(output, one.output));
  const goals = set === "main" && addsLate(module)
    ? PACKAGE
    : goalsFor(module, set, [...compilations, ...additionsTo(module, set)]);
  const inputs = generatorInputsOf(module, set);
  if (!module.files.kind(output)) {
    const hasInput = compilations.some((one) => sourcesIn(one, module).some(isCode)) ||
      resourcesOf(module, set).length > 0 || inputs.length > 0;
    if (hasInput) return { goals };
    return isYetToGenerate(module, set) ? { goals: PACKAGE } : undefined;
  }
  const classes = new Classes(module, set);
  const sources: SourceFile[] = [];
  for (const compilation of compilations) {
    for (const source of sourcesIn(compilation, module)) {
      sources.push(source);
      const problem = classes.problemWith(source, compilation);
      if (!problem) continue;
      if (classes.entries.length === 0) return { goals };
      // The compilers of other languages go by content, and leave an older class that is right.
      return { problem, goals: source.path.endsWith(".java") ? goals : `clean ${goals}` };
    }
  }
  const builtAt = inputs.length > 0 ? lastBuiltAt(module, set) : 0;
  const edited = inputs.find((path) => (module.modifiedAt(path) ?? 0) > builtAt);
  if (edited) {
    const problem = `${portablePath(module.folder, edited)} is newer than the classes`;
    return { problem, goals: `clean ${goals}` };
  }
  const late = yetToRun(module, set);
  if (late) return { problem: `${late.name} has yet to add to the classes`, goals: PACKAGE };
  const packed = yetToUnpack(module, set);
  const problem = (packed && `${packed} has not been unpacked`) ?? classes.replaced(sources) ??
    classes.orphan(compilations.flatMap(({ roots }) => roots));
  return problem ? { problem, goals: `clean ${goals}` } : undefined;
}

/** As `stalenessOf`, for the resources among the classes: all, or only those that are class files. */
export function resourceStalenessOf(
  module: ModuleOnDisk,
  set: SourceSet,
  all: boolean,
): Staleness | undefined {
  const resources = resourcesOf(module, set).filter(({ path }) => all || path.endsWith(".class"));
  const goals = set === "main" ? "compile" : "test-compile";
  // Of several resources with one name, any may be the one that was copied last.
  const groups = [...Map.groupBy(resources, ({ copy }) => copy).values()];
  const stale = groups.find((rivals) => !rivals.some((one) => isCopied(one, module)))?.[0];
  const old = groups.find((rivals) => rivals.every((one) => hasOldValues(one, module)))?.[0];
  if (old && !stale) {
    const problem = `${portablePath(module.folder, old.path)} was filtered with other values`;
    return { problem, goals: `clean ${goals}` };
  }
  return stale && {
    problem: `${portablePath(module.folder, stale.path)} ${
      module.files.kind(stale.copy) ? "is newer than its copy" : "has not been copied"
    }`,
    goals,
  };
}

/** An execution may write classes in a later phase than usual, as for a multi-release jar. */
function goalsFor(
  module: ModuleOnDisk,
  set: SourceSet,
  writers: readonly { readonly phase?: string }[],
): string {
  const last = writers.reduce<string>(
    (latest, { phase = latest }) => isAfter(module, phase, latest) ? phase : latest,
    set === "main" ? "compile" : "test-compile",
  );
  return isAfter(module, last, "process-test-classes") ? `${last} -DskipTests` : last;
}

function isCode({ name }: SourceFile): boolean {
  return basename(name) !== "package-info.java";
}

function sourcesIn({ roots, selects }: Compilation, { files }: ModuleOnDisk): SourceFile[] {
  return [...new Set(roots)].flatMap((root) =>
    [...new Folder(root, files).names()].filter(selects)
      .map((name) => ({ path: join(root, name), name }))
  );
}
