import { effectiveDocument } from "../report/effective.ts";
import type { StartedSession } from "../resolve/session.ts";
import type { Module } from "../tree/tree.ts";
import type { XmlDocument } from "../xml/nodes.ts";
import { requestFromRoot, subjectOf } from "./published.ts";
import { openedWorkspace, type OpenWorkspace, type Result, type Workspace } from "./workspace.ts";

/**
 * The POM as Maven sees it, after profiles, inheritance, interpolation and imports. A module's
 * plugin that has no version gets the one that Maven would choose, or else a warning.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { effectivePom, openWorkspace, query } from "@pomtools/cli/mod";
 *
 * const workspace = await openWorkspace("testdata/shop", { offline: true });
 * const { value: pom } = await effectivePom(workspace, "core");
 * assert.equal(query(pom, "string(/project/dependencies/*[artifactId='junit']/scope)"), "test");
 * ```
 *
 * @param workspace Where to look.
 * @param module A module, its name as for `-pl`, or the `g:a:v` of a published artifact.
 * @throws {InputError} If a POM is missing, or Maven would refuse it, or if a module's packaging
 * needs an extension that is missing. For a published artifact that is only a warning, and its
 * `<plugins>` lack what the packaging binds.
 */
export async function effectivePom(
  workspace: Workspace,
  module: Module | string,
): Promise<Result<XmlDocument>> {
  const open = openedWorkspace(workspace);
  const { session, projects } = await projectOf(open, module);
  const missing = session.plugins.reportGaps(projects);
  const project = projects[0]!;
  // Few scripts need a plugin's version, so one that cannot be looked up fails none.
  const onUnknown = ({ message }: Error) => session.warn({ message });
  const model = project.file.folder
    ? await session.plugins.withVersions(project, undefined, onUnknown)
    : project.model;
  return open.result(effectiveDocument({ ...project, model }), missing);
}

export async function projectOf(
  workspace: OpenWorkspace,
  named: Module | string,
): Promise<StartedSession> {
  const { session } = workspace;
  const subject = subjectOf(workspace, named);
  const file = "module" in subject
    ? subject.module.file
    : await session.poms.published(subject.artifact, await requestFromRoot(workspace));
  return session.start([file]);
}
