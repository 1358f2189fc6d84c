import type { PomFile } from "../model/pom_files.ts";
import type { Session } from "../resolve/session.ts";
import type { Change } from "../source/change.ts";
import type { Files } from "../source/files.ts";
import { InputError, type Warning } from "../source/input_error.ts";
import { throwAll } from "../source/input_errors.ts";
import type { ModuleSelection } from "../tree/select.ts";
import { PomTree, type Tree } from "../tree/tree.ts";
import type { WorkspaceHost } from "./host.ts";

/**
 * A Maven project with its settings and repositories, and what has been read of them so far. Get
 * one from `openWorkspace`, and pass it to `resolveDependencies`, `check` and the other jobs.
 */
export interface Workspace {
  /** The reactor, with the changes so far, for `setVersion` and the other pure functions. */
  readonly tree: Tree;
  /** All that `withChanges` has applied, for `writeChanges` or `unifiedDiff`. */
  readonly changes: Change[];
}

/** What a job gives. */
export interface Result<T> {
  /** The answer. */
  readonly value: T;
  /** The workspace's warnings so far. Jobs share what they read, and so its warnings too. */
  readonly warnings: Warning[];
  /** All that the answer needed and could not have. Only with `allowIncomplete` can there be any. */
  readonly missing: InputError[];
}

/** The options of `openWorkspace` that decide what a job works on and gives. */
export interface JobOptions extends ModuleSelection {
  /** Gives a result that lacks something, with that in `missing`, instead of rejecting. */
  readonly allowIncomplete?: boolean;
}

export interface WorkspaceParts {
  readonly session: Session;
  /** The POM that the workspace was opened on; an empty one if there is no project. */
  readonly root: PomFile;
  readonly hasProject: boolean;
  readonly options: JobOptions & {
    readonly profiles?: readonly string[];
    readonly recursive?: boolean;
    /** As `projects`, without what MAVEN_ARGS and `.mvn/maven.config` select for every build. */
    readonly projectsToEdit?: readonly string[];
  };
  /** The disk with the changes laid over it. */
  readonly files: Files;
  readonly changes: readonly Change[];
  /** Grows as the session warns. */
  readonly warnings: readonly Warning[];
  readonly host: WorkspaceHost;
}

/** A workspace with all that the library knows of it. Scripts see only the `Workspace` part. */
export class OpenWorkspace implements Workspace {
  readonly session: Session;
  readonly root: PomFile;
  readonly hasProject: boolean;
  readonly options: WorkspaceParts["options"];
  readonly files: Files;
  readonly host: WorkspaceHost;
  readonly #changes: readonly Change[];
  readonly #warnings: readonly Warning[];
  readonly #shared = new Map<unknown, unknown>();

  constructor(parts: WorkspaceParts) {
    this.session = parts.session;
    this.root = parts.root;
    this.hasProject = parts.hasProject;
    this.options = parts.options;
    this.files = parts.files;
    this.host = parts.host;
    this.#changes = parts.changes;
    this.#warnings = parts.warnings;
  }

  get tree(): PomTree {
    this.requireProject();
    return this.once(PomTree, () => {
      const { poms, environment, warnings, root } = this.session.tree();
      return new PomTree(poms, environment, warnings, this.host.topAbove(root.path));
    });
  }

  get changes(): Change[] {
    return [...this.#changes];
  }

  requireProject(): void {
    if (this.hasProject) return;
    throw new InputError("no POM here", {
      at: { file: this.host.absolute("pom.xml") },
      hint: "Run pomtools in a Maven project, or name its POM with -f.",
    });
  }

  /** A value that every job of this workspace shares, such as a session's resolver. */
  once<T>(key: unknown, compute: () => T): T {
    return this.#shared.getOrInsertComputed(key, compute) as T;
  }

  /** Every job ends here, so that none can give an incomplete answer to a caller who did not ask. */
  result<T>(value: T, missing: Iterable<InputError> = []): Result<T> {
    this.session.cache.save();
    const distinct = [...new Set(missing)];
    if (!this.options.allowIncomplete) failIfIncomplete(distinct);
    return { value, warnings: [...this.#warnings], missing: distinct };
  }
}

export function openedWorkspace(workspace: Workspace): OpenWorkspace {
  if (workspace instanceof OpenWorkspace) return workspace;
  throw new TypeError("Cannot use this object as a workspace: get one from openWorkspace");
}

/** The workspace for a job whose own option may name a Maven, so that one release gives all. */
export function underMaven(workspace: Workspace, mavenVersion: string | undefined): OpenWorkspace {
  const open = openedWorkspace(workspace);
  const isSame = mavenVersion === undefined ||
    mavenVersion === open.session.environment.release.version;
  return isSame ? open : open.host.reopen({ mavenVersion });
}

/** Throws one error that names all that is missing. */
export function failIfIncomplete(missing: readonly InputError[]): void {
  throwAll(missing);
}
