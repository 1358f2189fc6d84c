import { pathToFileURL } from "node:url";
import { machineFor } from "../../lib/host/machine.ts";
import { javaReleaseOf } from "../../lib/jvm/java_release.ts";
import { chooseUpdates } from "../../lib/resolve/updates/choose_updates.ts";
import { updateEdit } from "../../lib/resolve/updates/update_edit.ts";
import { describeDeclaration } from "../../lib/report/updates.ts";
import { applied } from "./changes.ts";
import { Folder } from "./folder.ts";
import { buildOf } from "./in_memory.ts";
import * as x from "./poms.ts";

/** A `file:` repository with these versions of artifacts in the group `g`, and their POMs. */
export function repositoryWith(published: Record<string, string[]>): Folder {
  const repository = new Folder();
  for (const [name, versions] of Object.entries(published)) {
    const items = versions.map((version) => x.nest("version", version));
    repository.write(
      `g/${name}/maven-metadata.xml`,
      x.nest("metadata/versioning/versions", ...items),
    );
    for (const version of versions) {
      repository.write(
        `g/${name}/${version}/${name}-${version}.pom`,
        x.project(`${name}:${version}`),
      );
    }
  }
  return repository;
}

/** Runs `update` on files in memory. The options are those of the build and of the update. */
export async function updated(files: Record<string, string>, repository: Folder, options = {}) {
  const { root, mavenVersion, ...rest } = options as { root?: string; mavenVersion?: string };
  const warnings: string[] = [];
  const { session, invocation } = buildOf(files, {
    repositories: [pathToFileURL(repository.root).href],
    offline: false,
    // Whichever Maven is installed must not count.
    mavenVersion: "3.9.16",
    onWarning: ({ message }: { message: string }) => warnings.push(message),
    ...rest,
  }, root);
  const { maven, roots } = machineFor({ ...invocation, mavenSource: "the default" }, mavenVersion);
  const machine = { maven, javaReleaseOf: (jar: string) => javaReleaseOf(roots.at(jar)) };
  const report = await chooseUpdates(session, session.tree().modules, machine, {
    limitPlugins: true,
    ...rest,
  });
  const changes = updateEdit(report.updates).changes
    .map((change) => ({ ...change, path: change.path.replace("/project/", "") }));
  return {
    files: applied(files, changes),
    updates: report.updates.map(({ declaration, to }) =>
      `${declaration.property ?? declaration.sources[0].artifactId} ${to}`
    ),
    skipped: report.skipped
      .map(({ declaration, version, reason }) =>
        `${describeDeclaration(declaration)} ${version ?? "-"}: ${reason}`
      )
      .join("\n"),
    unchecked: report.unchecked.map(({ problem }) => problem.problem),
    warnings: warnings.join("\n"),
  };
}
