import type { Project } from "../../resolve/project_builder.ts";
import type { StartedSession } from "../../resolve/session.ts";
import { selectedProjects } from "../projects.ts";
import type { OpenWorkspace } from "../workspace.ts";
import type { StoredResult } from "./kept_run.ts";

/** A job that gives a result for each module. */
export interface ModuleJob<T> {
  /**
   * Gives the work for one module.
   *
   * @param started May have only some of the selected modules, but the root and the parents of each.
   * @param count How many modules are selected.
   */
  prepare(started: StartedSession, count: number): Work<T> | Promise<Work<T>>;
  /** Undefined for a result that must not be kept, such as one that lacks something. */
  store(result: T): StoredResult | undefined;
  restore(stored: Required<StoredResult>): T;
}

export type Work<T> = (project: Project) => Promise<T>;

/**
 * A job's result for each selected module, in Maven's order. On the command line, a module that no
 * edit has touched gets its result from the cache, and its model is not even built.
 */
export async function resultOfEachModule<T>(
  workspace: OpenWorkspace,
  job: ModuleJob<T>,
): Promise<T[]> {
  const { inputs } = workspace.host;
  if (inputs && workspace.hasProject && !workspace.options.projects) {
    const { IncrementalRun } = await import("./incremental_run.ts");
    return new IncrementalRun(workspace, inputs, job).results();
  }
  return await resultsOf(await selectedProjects(workspace, "modules"), job);
}

/** The results for these projects, with no cache. */
export async function resultsOf<T>(started: StartedSession, job: ModuleJob<T>): Promise<T[]> {
  const { session, projects } = started;
  return session.mapWithConcurrency(projects, await job.prepare(started, projects.length));
}
