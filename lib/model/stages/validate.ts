import { suggest } from "../../source/suggest.ts";
import { isBlank, locationOf, type XmlElement, type XmlNode } from "../../xml/nodes.ts";
import { InvalidPomError } from "../invalid_pom.ts";
import { dependencyKey, idKey, pluginKey } from "../merge/keys.ts";
import type { ModelNode } from "../node.ts";
import { infersFromReactor, type PomFile } from "../pom_files.ts";
import { fieldName } from "../read.ts";
import type { MavenRelease } from "../releases/release.ts";
import { PROJECT, type Shape, shapeOfChild } from "../schema.ts";
import { MANAGED_DEPENDENCIES, MANAGED_PLUGINS } from "./management.ts";

const VALID_ID = /^[\w.-]+$/;

function refuse(node: ModelNode | undefined, problem: string, hint?: string): never {
  throw new InvalidPomError(problem, { at: node?.location, hint });
}

/**
 * Refuses a project's POM, as written, for what Maven's strict parser and
 * DefaultModelValidator#validateRawModel refuse. A published POM may have these faults.
 */
export function validateRawModel(
  { document, raw }: PomFile,
  { modelVersions }: MavenRelease,
): void {
  const version = raw.get("modelVersion");
  if (infersFromReactor(raw)) return;
  if (!modelVersions.includes(version?.value ?? "")) {
    refuse(version ?? raw, `<modelVersion> must be ${modelVersions.join(" or ")}`);
  }
  refuseUnknown(document.root, PROJECT);
  refuseRepeats(raw.list("profiles"), "profile");
  for (const holder of [raw, ...raw.list("profiles")]) {
    for (const plugin of [...holder.list("build", "plugins"), ...holder.list(...MANAGED_PLUGINS)]) {
      if (!plugin.text("artifactId")) refuse(plugin, "this plugin has no <artifactId>");
      refuseRepeats(plugin.list("executions"), `execution of ${pluginKey(plugin)}`);
    }
    for (
      const repository of [...holder.list("repositories"), ...holder.list("pluginRepositories")]
    ) {
      const missing = ["id", "url"].find((name) => !repository.text(name));
      if (missing) refuse(repository, `this repository has no <${missing}>`);
    }
  }
}

/** A published POM, as written, is held only to Maven's VALIDATION_LEVEL_MINIMAL. */
export function validatePublished({ raw }: PomFile): void {
  if (!raw.text("modelVersion")) refuse(raw, "the project has no <modelVersion>");
}

/** Refuses stray text in a list. Maven ignores it between a record's fields in a published POM. */
export function refuseTextInLists(element: XmlElement, shape: Shape): void {
  if (shape.kind === "free" || shape.kind === "text" || shape.kind === "flag") return;
  for (const node of element.children) {
    if (shape.kind !== "record") refuseText(node, element);
    if (node.kind !== "element") continue;
    const childShape = shapeOfChild(shape, fieldName(node.name, shape));
    if (childShape) refuseTextInLists(node, childShape);
  }
}

function refuseText(node: XmlNode, holder: XmlElement): void {
  if (node.kind !== "text" || isBlank(node)) return;
  throw new InvalidPomError(`<${holder.name}> holds stray text`, {
    at: holder.source.locate(node.start + node.text.search(/[^\0- ]/)),
    hint: "Remove it. It may be a no-break space.",
  });
}

function refuseUnknown(element: XmlElement, shape: Shape): void {
  if (shape.kind === "free" || shape.kind === "text" || shape.kind === "flag") return;
  for (let i = 0; i < element.children.length; i++) {
    const node = element.children[i]!;
    refuseText(node, element);
    if (node.kind !== "element") continue;
    const childShape = shapeOfChild(shape, fieldName(node.name, shape));
    if (childShape) refuseUnknown(node, childShape);
    else {
      const allowed = shape.kind === "list"
        ? [shape.itemName]
        : shape.kind === "record"
        ? shape.fields.keys()
        : [];
      throw new InvalidPomError(`<${element.name}> cannot hold <${node.name}>`, {
        at: locationOf(node),
        hint: suggest(node.name, allowed) ?? "Move or remove it.",
      });
    }
  }
}

function refuseRepeats(items: readonly ModelNode[], what: string): void {
  for (const [id, [, second]] of Map.groupBy(items, idKey)) {
    if (second) refuse(second, `another ${what} has the id "${id}"`, "Give each its own <id>.");
  }
}

/**
 * Refuses a project's or a dependency's model, as DefaultModelValidator#validateEffectiveModel
 * does.
 */
export function validateEffectiveModel(model: ModelNode): void {
  requireIds(model, () => "the project");
  if (!model.text("version")) refuse(model, "the project has no <version>");
  const [module] = model.list("modules");
  if (module && model.text("packaging") !== "pom") {
    refuse(module, "a project with modules needs <packaging>pom</packaging>");
  }
  for (const dependency of model.list("dependencies")) {
    const what = () => `dependency ${dependencyKey(dependency)}`;
    requireIds(dependency, what);
    if (!dependency.text("version")) {
      refuse(dependency, `${what()} has no version`, "Give it a <version>, or manage one.");
    }
    if (dependency.text("type") === "") refuse(dependency, `${what()} has an empty <type>`);
    if (dependency.text("scope") === "system" && !dependency.text("systemPath")) {
      refuse(dependency, `${what()} has the scope system, but no <systemPath>`);
    }
  }
}

/** Further checks on a project's effective model. A dependency's model is not held to them. */
export function validateProject(model: ModelNode): void {
  const allowed = model.at("properties", "maven.build.allowExpressionInEffectiveProjectVersion");
  if (allowed?.value !== "true") requireDefinedVersion(model);
  model.list("dependencies").forEach(requireDefinedVersion);
  model.list("build", "plugins").forEach(requireDefinedVersion);
  const artifactId = model.text("artifactId");
  const itself = model.list("dependencies").find((one) =>
    one.text("artifactId") === artifactId && one.text("classifier") === undefined &&
    ["groupId", "version"].every((name) => one.text(name) === model.text(name))
  );
  if (itself) refuse(itself, "the project depends on itself", "Remove this dependency.");
  // Modules mostly share one list of thousands of entries, which is thus checked once.
  model.at(...MANAGED_DEPENDENCIES)?.deriveFromItems(validateManaged);
}

function requireDefinedVersion(holder: ModelNode): void {
  const version = holder.get("version");
  if (!version?.hasPlaceholder) return;
  refuse(version, `nothing defines the version ${version.value}`, "Define it, or pass it with -D.");
}

function validateManaged({ children }: ModelNode): void {
  for (const managed of children) {
    if (!managed.text("groupId") || !managed.text("artifactId")) {
      requireIds(managed, () => "this entry");
    }
  }
}

function requireIds(node: ModelNode, what: () => string): void {
  requireId(node, "groupId", what);
  requireId(node, "artifactId", what);
}

function requireId(node: ModelNode, name: string, what: () => string): void {
  const id = node.text(name);
  if (!id) refuse(node, `${what()} has no <${name}>`);
  if (!VALID_ID.test(id)) refuse(node.get(name), `"${id}" is not a valid ${name}`);
}
