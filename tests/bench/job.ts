import { basename, join, relative } from "node:path";
import { type Outcome, run } from "../conformance/maven.ts";
import type { Tally } from "../conformance/tally.ts";
import { filesIn } from "../support/folder.ts";

/** A copy of a project, which a suite may change. */
export interface Project {
  /** With its commit, if it has one. */
  readonly name: string;
  readonly folder: string;
}

/** What a run printed, and the files that its job asks for, by their path in the project. */
export interface Output extends Outcome {
  readonly files: ReadonlyMap<string, Uint8Array>;
}

/** One row of the table. */
export interface Job {
  /** For the table and for `--jobs`. */
  readonly name: string;
  readonly args: readonly string[];
  readonly maven?: MavenJob;
  /** A command that pomtools cannot beat, which is timed in turns with it. */
  readonly floor?: readonly string[];
  /** Changes one file, as its author would between two runs of a commit hook. */
  readonly edit?: () => void;
  /** Undoes what a run did to its own input. */
  readonly restore?: () => void;
  /** The paths of the files that a run changes in place. */
  readonly changes?: readonly string[];
  /** Matches the paths of the files that a run creates. */
  readonly creates?: RegExp;
}

/** The same work in Maven. */
export interface MavenJob {
  readonly args: readonly string[];
  /** More flags for the run of pomtools that is compared, which is not timed. */
  readonly ourFlags?: readonly string[];
  readonly compare: (ours: Output, theirs: Output) => Tally[];
  /** For results that are meant to differ: how far they do. */
  readonly remark?: (ours: Output, theirs: Output) => string;
}

/** Adds a run's files to its outcome, and leaves the project as the run found it. */
export function collect({ folder }: Project, job: Job, outcome: Outcome): Output {
  const { creates, changes = [] } = job;
  const created = creates
    ? filesIn(folder).map((path) => relative(folder, path)).filter((path) => creates.test(path))
    : [];
  const files = new Map(
    [...created, ...changes].map((path) => [path, Deno.readFileSync(join(folder, path))]),
  );
  for (const path of created) Deno.removeSync(join(folder, path));
  job.restore?.();
  const { ok, code, out, err } = outcome;
  return { ok, code, out, err, files };
}

/** A project's name, with the commit of its checkout. */
export function nameOf(path: string, checkout = path): string {
  const { ok, out } = run("git", ["rev-parse", "--short=10", "HEAD"], checkout);
  return basename(path) + (ok ? ` \`${out.trim()}\`` : "");
}
