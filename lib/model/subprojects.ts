import { join } from "node:path";
import type { Files } from "../source/files.ts";
import type { Environment } from "./environment.ts";
import type { ModelNode } from "./node.ts";
import { infersFromReactor, outlineOf, type PomFile } from "./pom_files.ts";

/** The `<module>` and `<subproject>` elements of a project or profile. */
export function moduleEntries(holder: ModelNode): ModelNode[] {
  return [...holder.list("modules"), ...holder.list("subprojects")];
}

/**
 * From model 4.1.0, an aggregator that lists nothing outside its profiles has every subfolder that
 * holds a POM (DefaultModelBuilder#doReadFileModel).
 */
export function discoversSubprojects(raw: ModelNode, environment?: Environment): boolean {
  const flag = environment?.userProperties.get("maven.project.discoverSubprojects")?.value;
  return raw.text("packaging") === "pom" && infersFromReactor(raw) &&
    moduleEntries(raw).length === 0 && (flag ?? "true").toLowerCase() === "true";
}

/** The names of those subfolders, sorted. Maven has them in the order of the file system. */
export function discoveredSubprojects(
  file: PomFile,
  files: Files,
  environment: Environment,
): string[] {
  const { folder } = file;
  if (folder === undefined || !discoversSubprojects(outlineOf(file), environment)) return [];
  return files.names(folder).filter((name) => files.kind(join(folder, name, "pom.xml")) === "file");
}
