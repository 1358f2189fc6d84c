import { basename, join } from "node:path";
import { isWithin, portablePath } from "../../source/paths.ts";
import { sourcePathOf } from "../class_file/attributes.ts";
import { Folder, Root } from "../roots.ts";
import { type Compilation, compilationsOf } from "./compilations.ts";
import {
  allGoalRuns,
  buildFolder,
  type ModuleOnDisk,
  outputFolder,
  type SourceSet,
} from "./goal_runs.ts";
import { isCopied, resourcesOf } from "./resources.ts";
import { classEntriesOfJava, packageFolderOf } from "./source_files.ts";

/** Why a module's classes folder does not stand for its sources. */
export interface Staleness {
  /** A sentence about one file; absent if nothing has been built. */
  readonly problem?: string;
  /** The arguments of the `mvn` command that puts it right. */
  readonly goals: string;
}

/** Goals that make sources or classes of something else, as far as their names tell. */
const GENERATES = /generate|unpack|xjc|2java|wsimport|antlr|javacc|jflex|schema|^compile-/;

/**
 * Compares a module's main or test classes with their sources; undefined if they are up to date,
 * or if there is nothing to build.
 */
export function stalenessOf(module: ModuleOnDisk, set: SourceSet): Staleness | undefined {
  const output = outputFolder(module, set);
  const goals = set === "main" ? "compile" : "test-compile";
  const compilations = compilationsOf(module, set).filter((one) => isWithin(output, one.output));
  if (!module.files.kind(output)) {
    const hasInput = compilations.some((one) => sourcesIn(one, module).some(isCode)) ||
      resourcesOf(module, set).length > 0 || isYetToGenerate(module, set);
    return hasInput ? { goals } : undefined;
  }
  const classes = new Classes(module, set);
  for (const compilation of compilations) {
    for (const source of sourcesIn(compilation, module)) {
      const problem = classes.problemWith(source, compilation);
      if (!problem) continue;
      if (classes.entries.length === 0) return { goals };
      // The compilers of other languages go by content, and leave an older class that is right.
      return { problem, goals: source.path.endsWith(".java") ? goals : `clean ${goals}` };
    }
  }
  const orphan = classes.orphan(compilations.flatMap(({ roots }) => roots));
  return orphan ? { problem: orphan, goals: `clean ${goals}` } : undefined;
}

/** As `stalenessOf`, for the resources among the classes. */
export function resourceStalenessOf(module: ModuleOnDisk, set: SourceSet): Staleness | undefined {
  // Of several resources with one name, any may be the one that was copied last.
  const stale = [...Map.groupBy(resourcesOf(module, set), ({ copy }) => copy).values()]
    .find((rivals) => !rivals.some((one) => isCopied(one, module)))?.[0];
  return stale && {
    problem: `${portablePath(module.folder, stale.path)} ${
      module.files.kind(stale.copy) ? "is newer than its copy" : "has not been copied"
    }`,
    goals: set === "main" ? "compile" : "test-compile",
  };
}

/** A module without sources of its own may get them from a plugin, in its first build. */
function isYetToGenerate(module: ModuleOnDisk, set: SourceSet): boolean {
  const { model, files } = module;
  if (model.text("packaging") === "pom" || files.kind(buildFolder(module, "directory"))) {
    return false;
  }
  return allGoalRuns(model).some(({ name, goal, phase }) =>
    /test/i.test(`${goal} ${phase}`) === (set === "test") &&
    (GENERATES.test(goal) || /^proto/.test(name) || /^generate-(test-)?sources$/.test(phase ?? ""))
  );
}

interface SourceFile {
  readonly path: string;
  /** The path below its root. */
  readonly name: string;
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

/** The class files of one source set, which are matched with their sources one by one. */
class Classes {
  readonly entries: readonly string[];
  readonly #root: Root;
  readonly #matched = new Set<string>();
  #bySourceName?: Map<string | undefined, string[]>;

  constructor(readonly module: ModuleOnDisk, readonly set: SourceSet) {
    this.#root = new Root(new Folder(outputFolder(module, set), module.files));
    this.entries = [...this.#root.archive.names()].filter((name) => name.endsWith(".class"));
  }

  problemWith(source: SourceFile, compilation: Compilation): string | undefined {
    const { module } = this;
    const writtenAt = module.modifiedAt(source.path);
    if (writtenAt === undefined) return undefined;
    const shown = portablePath(module.folder, source.path);
    const entries = source.path.endsWith(".java")
      ? this.#ofJava(source, compilation)
      : this.#ofOtherLanguage(source);
    if (!entries) return this.#wasRemovedByBuild(source) ? undefined : `${shown} has no class`;
    for (const entry of entries) this.#matched.add(entry);
    // A goal that forks the lifecycle generates such a source again, after the compiler has run.
    if (isWithin(buildFolder(module, "directory"), source.path)) return undefined;
    const isFresh = entries.length === 0 ||
      entries.some((entry) => (module.modifiedAt(this.#root.pathOf(entry)) ?? 0) >= writtenAt);
    return isFresh ? undefined : `${shown} is newer than its class`;
  }

  /** The classes of a source; none if it declares none, and undefined if one is missing. */
  #ofJava({ path, name }: SourceFile, { output }: Compilation): string[] | undefined {
    const { archive } = this.#root;
    const prefix = output === archive.path ? "" : `${portablePath(archive.path, output)}/`;
    const usual = prefix + name.replace(/java$/, "class");
    if (archive.has(usual)) return [usual];
    const found = classEntriesOfJava(path, this.module.files.read(path) ?? new Uint8Array())
      .map((entry) =>
        archive.has(prefix + entry) ? prefix + entry : this.entries.find((one) =>
          // A build may move a class, mostly module-info, to the folder of a later Java.
          !prefix && one.replace(/^META-INF\/versions\/\d+\//, "") === entry
        )
      );
    return found.every((entry) => entry !== undefined) ? found : undefined;
  }

  #ofOtherLanguage({ path }: SourceFile): string[] | undefined {
    this.#bySourceName ??= Map.groupBy(this.entries, (entry) => this.#sourceNameOf(entry));
    const folder = packageFolderOf(this.module.files.read(path) ?? new Uint8Array());
    const entries = (this.#bySourceName.get(basename(path)) ?? [])
      .filter((entry) => entry.startsWith(folder ?? ""));
    return entries.length > 0 || folder === undefined ? entries : undefined;
  }

  #sourceNameOf(entry: string): string | undefined {
    const path = sourcePathOf(this.#root.classAt(entry)!);
    return path && basename(path);
  }

  /** Some builds compile against stubs, and then delete the stubs' classes. */
  #wasRemovedByBuild({ path, name }: SourceFile): boolean {
    const { model, modifiedAt } = this.module;
    const mayDelete = allGoalRuns(model).some((run) =>
      run.name === "maven-antrun-plugin:run" ||
      (run.name === "maven-clean-plugin:clean" && !/clean$/.test(run.phase ?? "clean"))
    );
    return mayDelete && this.entries.length > 0 &&
      this.#compilerLists("createdFiles.lst").some(({ file, lines }) =>
        lines.includes(name.replace(/java$/, "class")) && modifiedAt(file)! >= modifiedAt(path)!
      );
  }

  /** What maven-compiler-plugin noted of each execution's last run. */
  #compilerLists(name: string): { file: string; lines: string[] }[] {
    const { files } = this.module;
    const folder = join(
      buildFolder(this.module, "directory"),
      "maven-status/maven-compiler-plugin",
      this.set === "main" ? "compile" : "testCompile",
    );
    return files.names(folder).flatMap((execution) => {
      const file = join(folder, execution, name);
      const bytes = files.read(file);
      if (!bytes) return [];
      return { file, lines: new TextDecoder().decode(bytes).replaceAll("\\", "/").split(/\r?\n/) };
    });
  }

  /**
   * Names a class whose source was deleted. A class that matches no source may also come from an
   * annotation processor, a generator or an unpacked jar.
   */
  orphan(roots: readonly string[]): string | undefined {
    const { module } = this;
    const { files, model } = module;
    const unmatched = this.entries.filter((entry) =>
      !this.#matched.has(entry) && !/\$|(package|module)-info\.class$/.test(entry)
    );
    if (unmatched.length === 0) return undefined;
    const inputs = this.#compilerLists("inputFiles.lst").flatMap(({ lines }) => lines);
    const compiled = new Set(inputs.map((path) => basename(path)));
    const mayBeForeign = !roots.some(files.kind) ||
      allGoalRuns(model).some(({ goal }) => /^unpack|^run$|^bundle$/.test(goal));
    const isSuspect = (name: string) =>
      inputs.length > 0 && name.endsWith(".java") ? compiled.has(name) : !mayBeForeign;
    const suspects = unmatched.flatMap((entry) => {
      const name = this.#sourceNameOf(entry);
      return name && /\.(java|kt|scala|groovy)$/.test(name) && isSuspect(name)
        ? { entry, name }
        : [];
    });
    if (suspects.length === 0) return undefined;

    const isWanted = (folder: string) => !/(^|\/)(\.[^/]*|node_modules)$/.test(folder);
    const folders = new Set([module.folder, buildFolder(module, "directory"), ...roots]);
    const present = Map.groupBy(
      [...folders].flatMap((folder) =>
        [...new Folder(folder, files, isWanted).names()].map((name) => join(folder, name))
      ),
      (path) => basename(path),
    );
    const copies = new Set(resourcesOf(module, this.set).map(({ copy }) => copy));
    const orphan = suspects.find(({ entry, name }) =>
      !copies.has(this.#root.pathOf(entry)) &&
      !present.get(name)?.some((path) => this.#mayComeFrom(entry, path))
    );
    return orphan &&
      `the source of ${portablePath(module.folder, this.#root.pathOf(orphan.entry))} is gone`;
  }

  /** A source that was moved to another package has the same name, but other classes. */
  #mayComeFrom(entry: string, source: string): boolean {
    const bytes = this.module.files.read(source) ?? new Uint8Array();
    const plain = entry.replace(/^META-INF\/versions\/\d+\//, "");
    return source.endsWith(".java")
      ? classEntriesOfJava(source, bytes).includes(plain)
      : plain.startsWith(packageFolderOf(bytes) ?? "");
  }
}
