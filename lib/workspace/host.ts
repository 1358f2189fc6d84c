import type { Machine } from "../checks/check_session.ts";
import type { TrialJdk } from "../model/environment.ts";
import type { Change, Removal } from "../source/change.ts";
import type { AffectedOptions } from "../tree/affected.ts";
import type { AffectedModules } from "../tree/affected_reason.ts";
import type { PomTree } from "../tree/tree.ts";
import type { OpenWorkspace } from "./workspace.ts";

/** What a workspace needs of this machine besides its session. `lib/host` implements it. */
export interface WorkspaceHost {
  /** Set if the cache may keep each module's result of the one job that this workspace is for. */
  readonly inputs?: RunInputs;
  /** A path from the working folder, made absolute. */
  absolute(path: string): string;
  /** Where a file is, or would be if it were made, with symbolic links followed. */
  realPath(path: string): string;
  /**
   * A file that the user named, which must exist. `-` is standard input.
   *
   * @param what Names the file in the error, such as `rules file`.
   */
  readNamedFile(path: string, what: string): Promise<Uint8Array>;
  /** Counts a file that a job only names, such as a jar, as read, so that no output replaces it. */
  noteRead(path: string): void;
  /** The files that the command line has read so far. A script keeps no such log. */
  filesRead(): string[];
  /**
   * The changes, each with what is on the disk at its path as `before`.
   *
   * @param rewrites Inputs that the job is meant to replace.
   * @throws {InputError} If a path leads to a folder, to another input or to a file of `filesRead`.
   */
  derivedFiles<T extends Change | Removal>(
    changes: readonly T[],
    rewrites: readonly string[],
    inputs: readonly string[],
  ): T[];
  /** The top POM of the project that a POM is a module of; undefined if it is the top itself. */
  topAbove(path: string): string | undefined;
  /** The JDKs, jars and Maven of this machine. The class readers are loaded only now. */
  machine(options?: { readonly jdk?: string; readonly mavenVersion?: string }): Promise<Machine>;
  /** A workspace with the same options, but for what is given here. */
  reopen(differences: Reopening): OpenWorkspace;
  /** Reads a git commit, and gives a function that opens all the modules as they were then. */
  filesAt(commit: string): Promise<() => OpenWorkspace>;
  /** Asks git what differs from the point where HEAD and a reference parted. */
  changesSince(reference: string, tree: PomTree): Promise<ChangesSince>;
}

/** All that a run depends on, apart from the POMs of its reactor. */
export interface RunInputs {
  /** Names the command line, the settings and the machine. */
  key(): Promise<string>;
  /** Leaves a POM that has been read out of the inputs, and gives the stamp that it had then. */
  takeOut(path: string): string | undefined;
  /** Whether an earlier run's stamp of a file and this run's stand for the same content. */
  isSameState(path: string, earlier: string, now: string | undefined): boolean;
  /** The files and variables that have been looked at. Undefined if no later run can rely on it. */
  record(): Promise<unknown>;
  /** Whether an earlier run's record still holds. If so, this run's record will include it. */
  adopt(record: unknown): Promise<boolean>;
}

export interface ChangesSince {
  /** The commit at which they parted. */
  readonly base: string;
  readonly paths: readonly string[];
  /** If false, git tracks no symbolic link. A new link is among the paths. */
  readonly hasLinks: boolean;
  /** All paths by which a build reaches a file, through symbolic links. */
  aliasesOf(path: string): string[];
  /** What `findAffected` makes of the same reference. */
  findAffected(options: AffectedOptions & { paths: readonly string[] }): Promise<AffectedModules>;
}

export interface Reopening {
  /** A Java version to try. The new workspace keeps its warnings to itself. */
  readonly trialJdk?: TrialJdk;
  /** Leaves out the project, and keeps its settings. */
  readonly withoutProject?: boolean;
  /** Another release of Maven. */
  readonly mavenVersion?: string;
  /** Another root POM. */
  readonly path?: string;
  /** All the changes to lay over the disk, one for each file. */
  readonly changes?: readonly Change[];
}
