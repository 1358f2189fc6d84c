// Texts that stay the same for as long as an edit of a module cannot matter to the other modules.
import { coordinatesOf } from "../../model/coordinates.ts";
import { idKey } from "../../model/merge/keys.ts";
import { isLazy, type ModelNode } from "../../model/node.ts";
import { usesOsDetector } from "../../model/stages/detect_os.ts";
import { MANAGED_DEPENDENCIES } from "../../model/stages/management.ts";
import { isOptional, isTransitive } from "../../resolve/graph/dependency.ts";
import { resolutionRules } from "../../resolve/graph/rules.ts";
import type { Project } from "../../resolve/project_builder.ts";
import { referencesOf } from "../../resolve/reactor_order.ts";
import type { Session } from "../../resolve/session.ts";
import type { Pom } from "../../tree/pom.ts";

/** Which modules there are. Maven 4 copies one module's coordinates, as written, into others. */
export function shapeOf(poms: readonly Pom[], { release }: Session): string {
  const written = (pom: Pom) =>
    release.infersRawModel
      ? textOf(pom.raw.only("groupId", "artifactId", "version", "parent"))
      : "";
  return poms.map((pom) =>
    [pom.path, pom.id, pom.version, pom.active, pom.listed, pom.submodules.length, written(pom)]
      .join(" ")
  ).join("\n");
}

/** What a module does to the build as a whole: to its order, its POMs, `os.detected.*` and `-P`. */
export function effectOnBuildOf(
  project: Project,
  artifactIds: ReadonlySet<string>,
  session: Session,
) {
  const { model, lineage } = project;
  const { activeProfiles, inactiveProfiles, release } = session.environment;
  const references = referencesOf(project, release)
    .filter(({ reference }) => artifactIds.has(reference.text("artifactId") ?? ""))
    .map(({ kind, reference }) => [kind, coordinatesOf(reference)]);
  const profiles = activeProfiles.size + inactiveProfiles.size === 0
    ? []
    : lineage.flatMap(({ file }) => file.raw.list("profiles")).map(idKey);
  const repositories = model.list("repositories").map(textOf);
  const detectsOs = usesOsDetector(model);
  return JSON.stringify([coordinatesOf(model), references, repositories, detectsOs, profiles]);
}

/** All that the resolver takes from a module that is another's dependency. */
export function descriptorOf({ model }: Project, { release, repositories }: Session): string[] {
  const { managesTransitively } = resolutionRules(release, repositories.local.configuration);
  const dependencies = model.list("dependencies")
    .filter((node) => isTransitive(node.text("scope"), isOptional(node)))
    // A finding is reported in the POM that declares the dependency.
    .map((node) => `${node.origin?.source.path} ${textOf(node)}`);
  const others = [model.get("repositories"), model.at("distributionManagement", "relocation")];
  const managed = managesTransitively ? model.at(...MANAGED_DEPENDENCIES) : undefined;
  return [
    [...dependencies, ...others.map((node) => node && textOf(node))].join("\n"),
    // Apart, since most modules have the same long list.
    managed?.deriveFromItems(textOf) ?? "",
  ];
}

function textOf(node: ModelNode): string {
  if (node.children.length > 0) return `${node.name}(${node.children.map(textOf).join()})`;
  return `${node.name}=${isLazy(node) ? "" : JSON.stringify(node.value)}`;
}
