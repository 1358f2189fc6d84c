import { evaluate as valueIn, parentsNeededFor } from "../model/evaluate.ts";
import { artifactKey } from "../model/merge/keys.ts";
import { onEveryJdk } from "./every_jdk.ts";
import { selectedProjects } from "./projects.ts";
import { openedWorkspace, type Result, type Workspace } from "./workspace.ts";

/** The value of an expression in one module. */
export interface Evaluated {
  /** `groupId:artifactId`. */
  readonly module: string;
  /** As a plugin would get it. */
  readonly value: string;
}

/**
 * The value of a property, a path into the model, or a text with placeholders, as with
 * `mvn help:evaluate`. It is for the modules that the workspace selects, or else for the root.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { evaluate, openWorkspace } from "@pomtools/cli/mod";
 *
 * const workspace = await openWorkspace("testdata/shop", { offline: true, projects: ["core"] });
 * const { value: [core] } = await evaluate(workspace, "project.build.finalName");
 * assert.equal(core?.value, "shop-core-1.4.0-SNAPSHOT");
 * ```
 *
 * @param workspace The project.
 * @param expression Such as `project.version` or `${project.build.directory}/app.jar`.
 * @param options `all` is for every module, and not only the root.
 * @throws {InputError} If the expression has no value.
 */
export async function evaluate(
  workspace: Workspace,
  expression: string,
  options: { readonly all?: boolean } = {},
): Promise<Result<Evaluated[]>> {
  return await onEveryJdk(openedWorkspace(workspace), async (open) => {
    const { session, projects } = await selectedProjects(open, options.all ? "modules" : "root");
    const values = projects.map(async (project) => {
      const parents = await Promise.all(
        project.lineage.slice(1, 1 + parentsNeededFor(expression))
          .map(({ file }) => session.models.project(file)),
      );
      const value = valueIn(expression, [project, ...parents], session);
      return { module: artifactKey(project.model), value };
    });
    return open.result(await Promise.all(values));
  });
}
