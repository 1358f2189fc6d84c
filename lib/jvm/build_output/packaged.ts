import { join } from "node:path";
import { follow } from "../../source/paths.ts";
import { Folder } from "../roots.ts";
import {
  buildFolder,
  type GoalRun,
  goalRunsOfBuild,
  isSwitchedOn,
  listOf,
  type ModuleOnDisk,
  outputFolder,
  type SourceSet,
  textOf,
} from "./goal_runs.ts";

/** A file that `mvn package` makes of a module, and that the rest of the reactor then gets. */
export interface PackagedArtifact {
  readonly path: string;
  /** The classes that go into it. */
  readonly set: SourceSet;
  /** Whether it holds just those classes, so that their folder may stand in for it. */
  readonly isPlain: boolean;
  /** Where the goal that rewrites it keeps the plain jar, which shows that the goal has run. */
  readonly original?: string;
}

/** bnd's instructions that put other classes into a bundle than the module's own. */
const EMBEDS =
  /Embed-Dependency|(Export|Private|Conditional)-?Package|Include-?Resource|[_-]include/i;
/** Other goals that rewrite the main jar in its place, even if the POM names no phase for them. */
const REWRITES = /:(jarjar|proguard|inline|add-module-info)$/;
/** The plugins that leave the main jar as it is. Any other may change it in the phase `package`. */
const LEAVES_JAR = new RegExp(
  "^(maven-(source|javadoc|site|plugin|dependency|resources|enforcer|checkstyle|pmd|gpg)-plugin|" +
    "(build-helper|cyclonedx|spdx|jacoco|japicmp|animal-sniffer|duplicate-finder)-maven-plugin|" +
    "forbiddenapis):",
);

/** The main artifact of a module, or the one that is attached with a classifier. */
export function packagedArtifactOf(
  module: ModuleOnDisk,
  classifier: string,
  extension = "jar",
): PackagedArtifact {
  const { model } = module;
  const finalName = model.at("build", "finalName")!.value!;
  const fileOf = (run: GoalRun | undefined, name?: string, suffix = classifier) =>
    join(
      follow(module.folder, textOf(run, "outputDirectory") ?? buildFolder(module, "directory")),
      `${name ?? textOf(run, "finalName") ?? finalName}${suffix && `-${suffix}`}.${extension}`,
    );
  const usual: PackagedArtifact = {
    path: fileOf(undefined),
    set: classifier === "tests" ? "test" : "main",
    isPlain: extension === "jar" && (classifier === "" || classifier === "tests"),
  };

  /** What one goal makes of the artifact; undefined if the goal is about another artifact. */
  const made = (run: GoalRun): Partial<PackagedArtifact> | undefined => {
    const isOn = (name: string) => isSwitchedOn(module, run, name, "");
    const isFor = (name: string, fallback = "") => (textOf(run, name) ?? fallback) === classifier;
    switch (run.name) {
      case "maven-jar-plugin:jar":
      case "maven-jar-plugin:test-jar": {
        const set = run.goal === "jar" ? "main" : "test";
        if (extension !== "jar" || !isFor("classifier", set === "main" ? "" : "tests")) return;
        const isPlain = ["includes", "excludes", "classesDirectory", "testClassesDirectory"]
          .every((name) => listOf(run.configuration, name).length === 0);
        return { path: fileOf(run), set, isPlain };
      }
      case "maven-war-plugin:war":
        if (extension === "war") return { path: fileOf(run, textOf(run, "warName")) };
        if (!isOn("attachClasses") || !isFor("classesClassifier", "classes")) return;
        return { path: fileOf(run), isPlain: true };
      case "maven-shade-plugin:shade": {
        if (isOn("skip") || textOf(run, "outputFile")) return;
        if (classifier === "tests") return isOn("shadeTestJar") ? { isPlain: false } : undefined;
        const name = textOf(run, "finalName") ?? finalName;
        // Under a name of its own, the shaded jar leaves the main artifact as it is.
        if (!isOn("shadedArtifactAttached")) {
          if (classifier !== "" || name !== finalName) return;
          return { isPlain: false, original: fileOf(run, `original-${finalName}`) };
        }
        if (!isFor("shadedClassifierName", "shaded")) return;
        const artifactId = textOf(run, "shadedArtifactId") ?? model.text("artifactId");
        const path = name === finalName
          ? fileOf(run, `${artifactId}-${model.text("version")}`)
          : fileOf(run, name, "");
        return { path, isPlain: false };
      }
      case "maven-assembly-plugin:single":
        if (isOn("skipAssembly") || textOf(run, "attach") === "false") return;
        if (textOf(run, "appendAssemblyId") === "false") {
          const isJar = listOf(run.configuration, "descriptorRefs").includes(
            "jar-with-dependencies",
          );
          const isMain = classifier === "" && (isJar || module.files.kind(fileOf(run)));
          return isMain ? { path: fileOf(run), isPlain: false } : undefined;
        }
        // The classifier is the id in a descriptor, which is not read.
        return classifier && module.files.kind(fileOf(run)) ? { path: fileOf(run) } : undefined;
      case "spring-boot-maven-plugin:repackage":
        if (isSwitchedOn(module, run, "skip", "spring-boot.repackage.skip")) return;
        if (!isFor("classifier") || textOf(run, "attach") === "false") return;
        return { path: fileOf(run), isPlain: false };
      case "build-helper-maven-plugin:attach-artifact": {
        const file = run.configuration?.list("artifacts").find((one) =>
          (one.text("classifier") ?? "") === classifier && (one.text("type") ?? "jar") === extension
        )?.text("file");
        return file ? { path: follow(module.folder, file), isPlain: false } : undefined;
      }
      case "maven-bundle-plugin:bundle":
      case "bnd-maven-plugin:jar": {
        const instructions = run.configuration?.list("instructions").map(({ name }) => name);
        const bndFile = follow(module.folder, textOf(run, "bndfile") ?? "bnd.bnd");
        const embeds = EMBEDS.test(`${instructions} ${run.configuration?.text("bnd")}`) ||
          (run.goal === "jar" && module.files.kind(bndFile));
        return isFor("classifier") && embeds ? { isPlain: false } : undefined;
      }
      default: {
        const mayRewrite = REWRITES.test(run.name) ||
          (run.phase === "package" && !LEAVES_JAR.test(run.name));
        return classifier === "" && mayRewrite ? { isPlain: false } : undefined;
      }
    }
  };
  // The jar plugin runs first, wherever the POM lists it.
  const isFirst = ({ name }: GoalRun) => Number(name.startsWith("maven-jar-plugin:"));
  return goalRunsOfBuild(module).toSorted((a, b) => isFirst(b) - isFirst(a))
    .reduce((artifact, run) => ({ ...artifact, ...made(run) }), usual);
}

/** Whether some build has come as far as `package`. */
export function isPackaged(module: ModuleOnDisk): boolean {
  return module.files.names(buildFolder(module, "directory"))
    .some((name) => /\.[a-z]ar$|\.zip$/.test(name));
}

/** When the last of a module's classes or resources was written; 0 if there is none. */
export function lastBuiltAt(module: Omit<ModuleOnDisk, "poms">, set: SourceSet): number {
  const output = outputFolder(module, set);
  return [...new Folder(output, module.files).names()]
    // Plugins write manifests, licences and the like to META-INF after the jar has been made.
    .filter((name) => !name.startsWith("META-INF/") || /\.class$|\/services\//.test(name))
    .reduce((last, name) => Math.max(last, module.modifiedAt(join(output, name)) ?? 0), 0);
}
