import { basename, dirname } from "node:path";
import { Flattener } from "../publish/flatten/flatten.ts";
import type { Project } from "../resolve/project_builder.ts";
import type { ResolvingSession } from "../resolve/resolving_session.ts";
import { textIfUtf8 } from "../source/cache.ts";
import { type Change, type Removal, sameBytes } from "../source/change.ts";
import { InputError } from "../source/input_error.ts";
import { inputsOf, type PlacementOptions, refuseOutside, replacing } from "./derived.ts";
import { resolving } from "./graphs.ts";
import { resultOfEachModule } from "./incremental/each_module.ts";
import type { StoredResult } from "./incremental/kept_run.ts";
import { openedWorkspace, type OpenWorkspace, type Result, type Workspace } from "./workspace.ts";

export { DEPENDENCY_MODES, HANDLINGS, MODES } from "../publish/flatten/options.ts";

/** Values that beat flatten-maven-plugin's configuration in the POM. */
export interface FlattenOptions extends PlacementOptions {
  /**
   * Gives the consumer POM that Maven 4 would publish, and not the plugin's result. It goes with
   * none of the plugin's options, and fails under Maven 3.
   */
  readonly consumer?: boolean;
  /** The plugin's `flattenMode`, such as `oss` or `resolveCiFriendliesOnly`. */
  readonly mode?: string;
  /** How to handle the elements that the mode does not name, such as `keep` or `remove`. */
  readonly defaultOperation?: string;
  /** The plugin's `flattenDependencyMode`: `direct`, `inherited` or `all`. */
  readonly dependencyMode?: string;
  /** The plugin's `embedBuildProfileDependencies`. */
  readonly embedProfiles?: boolean;
  /** The plugin's `keepCommentsInPom`. */
  readonly keepComments?: boolean;
  /** The plugin's `omitExclusions`. */
  readonly omitExclusions?: boolean;
  /** The flattened POM's path, if one module is selected. */
  readonly output?: string;
}

/**
 * Each selected module's flattened POM, as flatten-maven-plugin would write it from its
 * configuration. Pass the value to `writeChanges`. A file that is up to date has no change.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { flatten, openWorkspace, parse, query } from "@pomtools/cli/mod";
 *
 * const workspace = await openWorkspace("testdata/shop", { offline: true, projects: ["api"] });
 * const { value: [change] } = await flatten(workspace, { mode: "oss" });
 * assert.match(change!.path, /\.flattened-pom\.xml$/);
 * assert.equal(query(parse(change!.after), "count(/project/parent)"), 0);
 * ```
 *
 * @param workspace The project.
 * @param options Values that beat the plugin's configuration.
 * @throws {InputError} If a file would replace one of the job's inputs, or lie outside the project.
 */
export async function flatten(
  workspace: Workspace,
  options: FlattenOptions = {},
): Promise<Result<Change[]>> {
  const open = openedWorkspace(workspace);
  const changes = await runGoal(
    open,
    options,
    (flattener, project) => flattener.flatten(project),
  );
  return open.result(changes.filter(({ before, after }) => !sameBytes(before, after)));
}

/**
 * The flattened POMs that `flatten:clean` would delete. Pass the value to `writeChanges`.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { cleanFlattened, openWorkspace, writeChanges } from "@pomtools/cli/mod";
 *
 * const { value } = await cleanFlattened(await openWorkspace("testdata/shop", { offline: true }));
 * assert.deepEqual(value, []);
 * await writeChanges(value);
 * ```
 *
 * @param workspace The project.
 * @param options As they were for `flatten`.
 * @throws {InputError} If a file is one of the job's inputs, or lies outside the project.
 */
export async function cleanFlattened(
  workspace: Workspace,
  options: FlattenOptions = {},
): Promise<Result<Removal[]>> {
  const open = openedWorkspace(workspace);
  const removals = await runGoal(
    open,
    options,
    (flattener, project) => flattener.clean(project),
  );
  return open.result(removals.filter(({ before }) => before !== undefined));
}

type Goals = Pick<Flattener, "flatten" | "clean">;

interface ModuleFiles<T> {
  readonly files: readonly T[];
  /** The paths of the module's POM and its parents. */
  readonly lineage: readonly string[];
}

async function runGoal<T extends Change | Removal>(
  workspace: OpenWorkspace,
  options: FlattenOptions,
  goal: (flattener: Goals, project: Project) => Promise<T[]>,
): Promise<T[]> {
  const { host, root } = workspace;
  const output = options.output && host.absolute(options.output);
  const modules = await resultOfEachModule<ModuleFiles<T>>(workspace, {
    async prepare({ session }, count) {
      if (output && count > 1) {
        throw new InputError("--output is for one module", { hint: "Select one with -pl or -N." });
      }
      const flattener = await flattenerFor(resolving(workspace, session), options, output);
      return async (project) => ({
        files: await goal(flattener, project),
        lineage: project.lineage.map(({ file }) => file.document.source.path),
      });
    },
    store: storedFiles,
    restore({ data, texts }) {
      const { paths, lineage } = data as { paths: string[]; lineage: string[] };
      const files = paths.map((path, i) => ({ path, after: new TextEncoder().encode(texts[i]) }));
      return { files: files as unknown as T[], lineage };
    },
  });
  const inputs = [...inputsOf(workspace, []), ...modules.flatMap(({ lineage }) => lineage)];
  const changes = replacing(workspace, modules.flatMap(({ files }) => files), { inputs });
  if (!options.allowOutside) {
    const allowed = [root.folder, output, ...modules.map(({ lineage }) => dirname(lineage[0]!))];
    refuseOutside(changes.map(({ path }) => path), allowed, host.realPath);
  }
  return changes;
}

function storedFiles({ files, lineage }: ModuleFiles<Change | Removal>): StoredResult | undefined {
  const texts = files.map(({ after }) => after && textIfUtf8(after));
  if (!texts.every((text) => text !== undefined)) return undefined;
  return { data: { paths: files.map(({ path }) => path), lineage }, texts };
}

async function flattenerFor(
  { session, resolver }: ResolvingSession,
  options: FlattenOptions,
  output: string | undefined,
): Promise<Goals> {
  const overrides = {
    flattenMode: options.mode,
    defaultOperation: options.defaultOperation,
    flattenDependencyMode: options.dependencyMode,
    embedBuildProfileDependencies: options.embedProfiles,
    keepCommentsInPom: options.keepComments,
    omitExclusions: options.omitExclusions,
  };
  const given = Object.entries(overrides).find(([, value]) => value);
  if (options.consumer && given) {
    throw new InputError(`a consumer POM is not the plugin's work, so it has no ${given[0]}`, {
      hint: "Maven's own switches are properties, such as -Dmaven.consumer.pom.flatten.",
    });
  }
  return options.consumer
    ? new (await import("../publish/consumer/consumer_pom.ts")).ConsumerPoms(
      session,
      resolver,
      output,
    )
    : new Flattener(session, resolver, {
      ...overrides,
      outputDirectory: output && dirname(output),
      flattenedPomFilename: output && basename(output),
    });
}
