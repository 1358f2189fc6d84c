// What Maven refuses in a POM as it is written. validate.ts is for the effective model.
import { suggest } from "../../source/suggest.ts";
import { isBlank, locationOf, type XmlElement, type XmlNode } from "../../xml/nodes.ts";
import type { Environment } from "../environment.ts";
import { InvalidPomError, refuse } from "../invalid_pom.ts";
import { idKey, pluginKey } from "../merge/keys.ts";
import type { ModelNode } from "../node.ts";
import { infersFromReactor, type PomFile } from "../pom_files.ts";
import { hasMaven3Personality } from "../raw_models.ts";
import { fieldName, writesModelVersion } from "../read.ts";
import type { MavenRelease } from "../releases/release.ts";
import { PROJECT, type Shape, shapeOfChild } from "../schema.ts";
import { MANAGED_DEPENDENCIES, MANAGED_PLUGINS } from "./management.ts";

/**
 * Refuses a project's POM, as written, for what Maven's strict parser and
 * DefaultModelValidator#validateRawModel refuse. A published POM may have these faults.
 */
export function validateRawModel(file: PomFile, raw: ModelNode, environment: Environment): void {
  requireKnownModelVersion(raw, environment);
  refuseUnknown(file.document.root, PROJECT);
  refuseRepeats(raw.list("profiles"), "profile");
  for (const holder of [raw, ...raw.list("profiles")]) {
    validateRawSections(holder);
    if (!infersFromReactor(raw)) refuseClassifiedImports(holder);
  }
  for (const check of environment.release.rawChecks) check(raw, file);
}

export function requireKnownModelVersion(raw: ModelNode, environment: Environment): void {
  const { modelVersions, version: maven } = environment.release;
  const known = hasMaven3Personality(environment) ? modelVersions.slice(0, 1) : modelVersions;
  const version = raw.get("modelVersion");
  if (known.includes(version?.value ?? "")) return;
  if (!infersFromReactor(raw)) {
    refuse(version ?? raw, `<modelVersion> must be ${known.join(" or ")}`);
  }
  const hint = modelVersions.includes(version!.value!)
    ? "Do without maven.maven3Personality."
    : version!.value === "4.1.0"
    ? "It needs Maven 4: name that in the project's wrapper, or pass --maven-version 4."
    : "It needs a Maven that is newer than pomtools knows.";
  refuse(version, `Maven ${maven} cannot build a POM of model ${version!.value}`, hint);
}

/** The sections that a project and a profile have in common. */
function validateRawSections(holder: ModelNode): void {
  for (const plugin of [...holder.list("build", "plugins"), ...holder.list(...MANAGED_PLUGINS)]) {
    if (!plugin.text("artifactId")) refuse(plugin, "this plugin has no <artifactId>");
    const empty = plugin.only("groupId", "version").children.find(({ value }) => value === "");
    if (empty) {
      refuse(empty, `this plugin has an empty <${empty.name}>`, "Fill it in, or remove it.");
    }
    refuseRepeats(plugin.list("executions"), `execution of ${pluginKey(plugin)}`);
  }
  for (const repositories of [holder.list("repositories"), holder.list("pluginRepositories")]) {
    for (const repository of repositories) {
      const missing = ["id", "url"].find((name) => !repository.text(name));
      if (missing) refuse(repository, `this repository has no <${missing}>`);
    }
    refuseRepeats(repositories, "repository");
  }
}

function refuseClassifiedImports(holder: ModelNode): void {
  for (const entry of [...holder.list("dependencies"), ...holder.list(...MANAGED_DEPENDENCIES)]) {
    if (
      entry.text("classifier") && entry.text("scope") === "import" && entry.text("type") === "pom"
    ) {
      refuse(entry.get("classifier"), "an imported BOM cannot have a <classifier>", "Remove it.");
    }
  }
}

/** Maven refuses this in any POM, published or not, even if the two versions differ. */
export function refuseOwnParent(raw: ModelNode): void {
  const parent = raw.get("parent");
  const isSame = (name: string) => raw.text(name) && raw.text(name) === parent?.text(name);
  if (!isSame("groupId") || !isSame("artifactId")) return;
  refuse(parent, "the parent has the project's own groupId and artifactId", "Rename one of them.");
}

/** A published POM, as written, is held only to Maven's VALIDATION_LEVEL_MINIMAL. */
export function validatePublished({ raw }: PomFile, release: MavenRelease): void {
  const hasVersion = release.infersRawModel ? raw.text("modelVersion") : writesModelVersion(raw);
  if (!hasVersion) refuse(raw, "the project has no <modelVersion>");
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
  if (shape.kind === "record") refuseUnknownAttributes(element, shape.attributes);
  for (const node of element.children) {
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

function refuseUnknownAttributes(element: XmlElement, allowed: readonly string[]): void {
  for (const name in element.attributes) {
    if (name === "xmlns" || name.includes(":") || allowed.includes(name)) continue;
    throw new InvalidPomError(`<${element.name}> cannot have the attribute ${name}`, {
      at: locationOf(element),
      hint: suggest(name, allowed) ?? "Remove it.",
    });
  }
}

function refuseRepeats(items: readonly ModelNode[], what: string): void {
  for (const [id, [, second]] of Map.groupBy(items, idKey)) {
    if (second) refuse(second, `another ${what} has the id "${id}"`, "Give each its own <id>.");
  }
}
