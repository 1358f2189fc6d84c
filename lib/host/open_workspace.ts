import { basename, dirname, join } from "node:path";
import type { TrialJdk } from "../model/environment.ts";
import { firstGiven } from "../model/options/given.ts";
import { pomAt, type PomFiles } from "../model/pom_files.ts";
import type { Change } from "../source/change.ts";
import { type Files, foldersAbove } from "../source/files.ts";
import type { InputError, Warning } from "../source/input_error.ts";
import { exactly, type ModuleSelection, needsModels } from "../tree/select.ts";
import type { WorkspaceHost } from "../workspace/host.ts";
import { selectorsFor } from "../workspace/selection.ts";
import { type JobOptions, OpenWorkspace, type Workspace } from "../workspace/workspace.ts";
import { derivedFiles } from "./derived_files.ts";
import { absolute, readNamedFile, realPathOf, workingFolder } from "./disk.ts";
import type { LookUps } from "./downloads.ts";
import { type InvocationOptions, PERMITTED_DISK } from "./invocation.ts";
import { topAbove } from "./load_tree.ts";
import { type BuildOptions, openSession } from "./open_session.ts";
import { reactorScope } from "./reactor_scope.ts";
import { filesRead, noteRead } from "./read_log.ts";
import { unfinishedEditWarnings } from "./recovery.ts";
import { mergedSelection, standingOptions } from "./standing_options.ts";

/** Maven's options, and what the jobs of a workspace are to work on. */
export interface WorkspaceOptions extends BuildOptions, JobOptions {}

/**
 * Opens a project for the jobs that need more than its own POMs. This needs `--allow-read` and
 * `--allow-env`, and a job that downloads also `--allow-net` and `--allow-write`.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { openWorkspace } from "@pomtools/cli/mod";
 *
 * const workspace = await openWorkspace("testdata/shop", { offline: true });
 * assert.equal(workspace.tree.root.artifactId, "shop");
 * ```
 *
 * @param path The root POM or its folder. Without it, that is the working folder; if that has no
 * POM, the workspace has no project, and serves for jobs on a `g:a:v`.
 * @param options Maven's options, as on the command line. MAVEN_ARGS, MAVEN_OPTS and `.mvn` count too.
 * @throws {InputError} For malformed XML, a missing module or a cycle.
 */
export async function openWorkspace(
  path?: string,
  options: WorkspaceOptions = {},
): Promise<Workspace> {
  const standing = standingOptions(path, PERMITTED_DISK, options);
  const merged = mergedSelection(options, standing);
  // A standing -N only selects the root, so that the tree is whole for edits.
  const isRootOnly = options.recursive === undefined &&
    firstGiven(standing.options, "non-recursive");
  const scope = reactorScope(
    standing,
    merged,
    isRootOnly ? { ...options, recursive: false } : options,
  );
  const root = scope?.file ?? path ?? standing.file;
  const selection = { ...merged, projects: scope?.projects ?? merged.projects };
  const opening = scope
    ? { ...options, launchedAt: scope.launchedAt, recursive: true }
    : { ...options, launchedAt: path === undefined ? standing.launchedAt : undefined };
  let whole: OpenWorkspace | undefined;
  const listed = (one: ModuleSelection) =>
    needsModels(one)
      ? selectorsFor(whole ??= workspaceAt(root, { ...opening, onWarning: undefined }), one)
      : one.projects;
  const workspace = workspaceAt(root, {
    ...opening,
    projects: await listed(selection) ?? (isRootOnly ? [exactly(".")] : undefined),
    projectsToEdit: await listed(scope ? selection : options),
  });
  if (!workspace.hasProject) return workspace;
  const unfinished = await unfinishedEditWarnings(absolute(root ?? "."));
  unfinished.forEach(workspace.session.warn);
  workspace.session.tree();
  return workspace;
}

export interface OpeningOptions extends WorkspaceOptions {
  /** Hears how many files have been downloaded so far. */
  readonly onProgress?: (files: number) => void;
  /** The command with all that was typed, if the cache may keep its result for each module. */
  readonly commandLine?: unknown;
  /** Opens no project, even if the working folder has one. */
  readonly withoutProject?: boolean;
  readonly trialJdk?: TrialJdk;
  readonly projectsToEdit?: readonly string[];
  readonly launchedAt?: InvocationOptions["launchedAt"];
  readonly onProblem?: (error: InputError) => void;
  /** The POMs of another commit, so that those with the same bytes are not parsed again. */
  readonly otherState?: PomFiles;
  /** Those of the run that tries this JDK, so that only the JDK can make its answer differ. */
  readonly lookUps?: LookUps;
}

/** Without a project, an empty one still brings the settings and their repositories. */
const EMPTY_POM = `<project><modelVersion>4.0.0</modelVersion>
  <groupId>command-line</groupId><artifactId>classes</artifactId><version>0</version></project>`;

/** As `openWorkspace`, but the modules are read only when a job needs them. */
export function workspaceAt(
  path: string | undefined,
  options: OpeningOptions,
  disk: Files = PERMITTED_DISK,
  changes: readonly Change[] = [],
): OpenWorkspace {
  const hasProject = !options.withoutProject &&
    (path !== undefined || pomAt(workingFolder(), disk) !== undefined);
  const start = hasProject ? absolute(path ?? "pom.xml") : join(workingFolder(), "no-pom.xml");
  const standIn = hasProject ? [] : [{ path: start, after: new TextEncoder().encode(EMPTY_POM) }];
  const files = withOverlay(disk, [...changes, ...standIn]);
  const warnings: Warning[] = [];
  const onWarning = (warning: Warning) => {
    warnings.push(warning);
    options.onWarning?.(warning);
  };
  const { lookUps = new Map() } = options;
  const { session, root, invocation, inputs } = openSession(
    start,
    { ...options, onWarning, lookUps },
    files,
  );
  const host: WorkspaceHost = {
    inputs,
    absolute,
    realPath: realPathOf,
    readNamedFile,
    noteRead,
    filesRead,
    derivedFiles,
    topAbove,
    async machine({ jdk, mavenVersion } = {}) {
      return (await import("./machine.ts")).machineFor(
        invocation,
        mavenVersion,
        jdk,
        session.cache,
      );
    },
    reopen: (differences) =>
      workspaceAt(
        differences.path ?? start,
        {
          ...options,
          commandLine: undefined,
          mavenVersion: differences.mavenVersion ?? options.mavenVersion,
          withoutProject: differences.withoutProject || !hasProject,
          ...differences.trialJdk &&
            { trialJdk: differences.trialJdk, onWarning: undefined, lookUps },
        },
        disk,
        differences.changes ?? changes,
      ),
    async filesAt(commit) {
      const old = await (await import("./git.ts")).filesAt(commit, root.folder!);
      return () =>
        workspaceAt(start, {
          ...options,
          commandLine: undefined,
          projects: undefined,
          otherState: session.poms.disk,
        }, old);
    },
    async changesSince(reference, tree) {
      return (await import("./changes_since.ts")).changesSince(reference, tree);
    },
  };
  return new OpenWorkspace({ session, root, hasProject, options, files, changes, warnings, host });
}

/** The files as they would be after some changes, by whichever path they are reached. */
function withOverlay(disk: Files, changes: readonly Change[]): Files {
  if (changes.length === 0) return disk;
  const contents = new Map(changes.map(({ path, after }) => [realPathOf(path), after]));
  const added = changes.filter(({ before }) => !before).map(({ path }) => absolute(path));
  const entries = new Set(added.flatMap((path) => [path, ...foldersAbove(path)]));
  return {
    read: (path) => contents.get(realPathOf(path)) ?? disk.read(path),
    kind(path) {
      if (!entries.has(absolute(path))) return disk.kind(path);
      return added.includes(absolute(path)) ? "file" : "folder";
    },
    names(folder) {
      const inside = [...entries].filter((path) =>
        path !== folder && dirname(path) === absolute(folder)
      );
      return [...new Set([...disk.names(folder), ...inside.map((path) => basename(path))])].sort();
    },
    identity: disk.identity,
  };
}
