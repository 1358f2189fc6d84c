import { DISK } from "../../lib/host/disk.ts";
import { loadRoots } from "../../lib/host/load_tree.ts";
import { type OpeningOptions, workspaceAt } from "../../lib/host/open_workspace.ts";
import { showProgress } from "../../lib/host/terminal.ts";
import { counted } from "../../lib/report/text.ts";
import { InputError } from "../../lib/source/input_error.ts";
import type { OpenWorkspace } from "../../lib/workspace/workspace.ts";
import type { Values } from "./command.ts";
import { warn } from "./output.ts";
import { type BUILD_FLAGS, loadOptions } from "./tree_flags.ts";

export type BuildFlags = Values<typeof BUILD_FLAGS> & {
  readonly output?: string;
  readonly quiet?: boolean;
};

export function workspaceOptions(flags: BuildFlags): OpeningOptions {
  return {
    ...loadOptions(flags),
    projects: flags.projects,
    projectsToEdit: flags.projects,
    offline: flags.offline,
    refresh: flags["update-snapshots"],
    noSnapshotUpdates: flags["no-snapshot-updates"],
    checksumPolicy: flags["strict-checksums"]
      ? "fail"
      : flags["lax-checksums"]
      ? "warn"
      : undefined,
    ignoreTransitiveRepositories: flags["ignore-transitive-repositories"],
    repositories: flags.repository,
    trustedHosts: flags["trust-host"],
    cache: !flags["no-cache"],
  };
}

/** The workspace that Maven's flags describe. `printResult` deals with what its results lack. */
export function workspaceFor(flags: BuildFlags, more: OpeningOptions = {}): OpenWorkspace {
  const workspace = workspaceAt(flags.file, {
    ...workspaceOptions(flags),
    allowIncomplete: true,
    onWarning: (warning) => warn([warning]),
    onProgress: flags.quiet
      ? undefined
      : (count) => showProgress(`Downloaded ${counted(count, "file")}`),
    ...more,
  });
  if (workspace.hasProject && flags.output?.endsWith(".xml") && DISK.kind(flags.output)) {
    readModules(flags);
  }
  return workspace;
}

/** A job on the root alone reads no module, and `--output` must not replace a module's POM even so. */
function readModules(flags: BuildFlags): void {
  try {
    loadRoots([flags.file ?? "pom.xml"], { ...loadOptions(flags), recursive: true });
  } catch (error) {
    // Such a job does not need the modules to be sound.
    if (!(error instanceof InputError)) throw error;
  }
}

/** A command's `G:A:V` operand, which takes the place of the modules. */
export function artifactOperand(flags: BuildFlags, [artifact]: readonly string[]) {
  if (artifact === undefined) return undefined;
  if (flags.projects) throw new InputError(`${artifact} and -pl do not go together`);
  if (artifact.split(":").length === 3) return artifact;
  throw new InputError(`cannot read "${artifact}"`, {
    hint: "Write groupId:artifactId:version. A module of the project is selected with -pl.",
  });
}
