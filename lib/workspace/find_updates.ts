import { javaReleaseOf } from "../jvm/java_release.ts";
import { namedArtifacts, VERSIONS_FIELDS } from "../match/artifact_pattern.ts";
import { skippedJson, uncheckedJson, updateJson } from "../report/updates.ts";
import { chooseUpdates, type UpdateReport } from "../resolve/updates/choose_updates.ts";
import { STEPS } from "../resolve/updates/policy.ts";
import { updateEdit } from "../resolve/updates/update_edit.ts";
import type { Change } from "../source/change.ts";
import { InputError } from "../source/input_error.ts";
import { selectModules } from "../tree/select.ts";
import { requireProfiles } from "./projects.ts";
import { type OpenWorkspace, type Result, underMaven, type Workspace } from "./workspace.ts";

export { STEPS };

/** Which newer versions are wanted, besides what versions-maven-plugin's configuration says. */
export interface FindUpdatesOptions {
  /** Only these artifacts: `g:a`, or either alone, with `*`. */
  readonly artifacts?: readonly string[];
  /** The largest step to take. */
  readonly allow?: "major" | "minor" | "patch";
  /** Offers alphas, betas, milestones and release candidates too. */
  readonly preReleases?: boolean;
  /** Offers `-android` for `-jre`, dates for numbers, and the like. */
  readonly anyFlavour?: boolean;
  /** Skips releases whose classes are newer than a module that uses them targets. */
  readonly fitsJava?: boolean;
  /** Skips releases that are younger than this many days. */
  readonly minAge?: number;
  /** The Maven that plugins must run on; by default the project's oldest. */
  readonly mavenVersion?: string;
  /** The plugin's `ignoredVersions`: regular expressions, with commas between them. */
  readonly ignore?: string;
  /** The path or address of a rules file of the plugin. */
  readonly rules?: string;
}

/** A place where a version is written. */
export interface DeclaredVersion {
  /** `property`, `dependency`, `plugin`, `parent` and so on. */
  readonly kind: string;
  /** The property's name, if it is one. */
  readonly property?: string;
  /** `groupId:artifactId` of each artifact that gets its version there. */
  readonly artifacts: string[];
  /** The present version. */
  readonly from: string;
  /** The POM, or a file in `.mvn`. */
  readonly file: string;
  /** The line in that file. */
  readonly line: number;
}

/** What `findUpdates` has found. */
export interface Updates {
  /** Each with its new version. */
  readonly updates: (DeclaredVersion & { readonly to: string })[];
  /** The newest version that each reason rules out, or without one, a version that stays. */
  readonly skipped: (DeclaredVersion & { readonly version?: string; readonly reason: string })[];
  /** The versions that could not be checked. Their errors are the result's `missing`. */
  readonly unchecked:
    (Pick<DeclaredVersion, "artifacts" | "file" | "line"> & { readonly problem: string })[];
  /** The edit that makes the updates, for `withChanges` or `writeChanges`. */
  readonly changes: Change[];
}

/**
 * Finds newer versions of what the selected modules declare, as `pomtools update` does.
 *
 * ```ts ignore
 * const { value } = await findUpdates(workspace, { allow: "patch" });
 * await writeChanges(value.changes);
 * ```
 *
 * @param workspace The project.
 * @param options Which versions are wanted.
 * @throws {InputError} If a version cannot be checked, unless the workspace allows incomplete results.
 */
export async function findUpdates(
  workspace: Workspace,
  options: FindUpdatesOptions = {},
): Promise<Result<Updates>> {
  const result = await updateReport(underMaven(workspace, options.mavenVersion), options, "edit");
  const { updates, skipped, unchecked, changes } = result.value;
  const value = {
    updates: updates.map(updateJson),
    skipped: skipped.map(skippedJson),
    unchecked: unchecked.map(uncheckedJson),
    changes,
  };
  return { ...result, value };
}

/** @param purpose A list may hold updates that no edit can make, and plugins beyond the step limit. */
export async function updateReport(
  workspace: OpenWorkspace,
  options: FindUpdatesOptions,
  purpose: "list" | "edit",
): Promise<Result<UpdateReport & { readonly changes: Change[] }>> {
  const { session, host, tree } = workspace;
  const { artifacts = [], rules, mavenVersion } = options;
  checkOptions(options);
  await requireProfiles(workspace);
  const { maven, roots } = await host.machine({ mavenVersion });
  const machine = { maven, javaReleaseOf: (jar: string) => javaReleaseOf(roots.at(jar)) };
  const selected = selectModules(tree, workspace.options.projects ?? []);
  const report = await chooseUpdates(session, selected, machine, {
    ...options,
    limitPlugins: purpose === "edit",
    only: artifacts.length > 0 ? namedArtifacts(artifacts, VERSIONS_FIELDS) : undefined,
    overrides: {
      ignoredVersions: options.ignore,
      rulesUri: rules && (/^\w\w+:/.test(rules) ? rules : host.absolute(rules)),
    },
  });
  if (report.declarations === 0 && artifacts.length > 0) {
    throw new InputError(`no declared version fits ${artifacts.join(" or ")}`, {
      hint: "Write groupId:artifactId, or either alone. " +
        "A third part is the present version, not the wanted one.",
    });
  }
  const missing = report.unchecked.map(({ problem }) => problem);
  if (purpose === "list") return workspace.result({ ...report, changes: [] }, missing);
  const { updates, changes, warnings } = updateEdit(report.updates);
  warnings.forEach(session.warn);
  return workspace.result({ ...report, updates, changes }, missing);
}

function checkOptions({ allow, minAge, mavenVersion }: FindUpdatesOptions): void {
  if (allow !== undefined && !STEPS.includes(allow)) {
    throw new InputError(`there is no step "${allow}"`, {
      hint: `Choose from ${STEPS.join(", ")}.`,
    });
  }
  if (minAge !== undefined && !(minAge >= 0)) {
    throw new InputError(`${minAge} is no number of days`);
  }
  if (mavenVersion !== undefined && !/^\d/.test(mavenVersion)) {
    throw new InputError(`"${mavenVersion}" is no version of Maven`, {
      hint: "Give one such as 3.9.9.",
    });
  }
}
