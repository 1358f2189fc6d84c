import type { Files } from "../source/files.ts";
import { DeferredDocument, DeferredElement } from "../xml/deferred.ts";
import { parseSource, xmlSource } from "../xml/parse.ts";
import { giveUp, scan, type Scanner, type Token } from "../xml/scanner.ts";
import { leaf, type ModelNode } from "./node.ts";
import type { PomFile } from "./pom_files.ts";
import { containerOf, fieldName, readModel, valueFor, withModelVersion } from "./read.ts";
import { PROJECT, type Shape, shapeOfChild } from "./schema.ts";
import { refuseTextInLists } from "./stages/validate_raw.ts";

/**
 * V8 copies a substring that is shorter than this. A longer one only points into the whole text.
 */
const SHORTEST_SLICE = 13;

const SKIPPED_SECTIONS = new Set([
  "reporting",
  "reports",
  "developers",
  "contributors",
  "mailingLists",
  "licenses",
  "scm",
  "modules",
  "issueManagement",
  "ciManagement",
  "organization",
  "description",
  "pluginRepositories",
]);
const SKIPPED_IN_BUILD = new Set([
  "plugins",
  "pluginManagement",
  "resources",
  "testResources",
  "extensions",
]);

const UNUSED_AFTER_INHERITANCE = [
  "profiles",
  "properties",
  "build",
  "reporting",
  "developers",
  "contributors",
  "mailingLists",
];

/** Whether a section means nothing to a POM's dependents and importers. Most of a POM is such. */
export function isSkippedSection(name: string, holder: string): boolean {
  if (holder === "build") return SKIPPED_IN_BUILD.has(name);
  if (holder === "distributionManagement") return name !== "relocation";
  return (holder === "project" || holder === "profile") && SKIPPED_SECTIONS.has(name);
}

const SKIPPED_PATH = new RegExp(
  `\\$\\{(?:project\\.|pom\\.)?(?:${
    [...SKIPPED_SECTIONS, ...[...SKIPPED_IN_BUILD].map((name) => `build\\.${name}`)].join("|")
  }|distributionManagement|profiles)\\b`,
);

/**
 * Whether a dependency still has a placeholder, such as `${project.scm.tag}`, for a skipped
 * section.
 */
export function refersToSkippedSection(model: ModelNode): boolean {
  const refers = (node: ModelNode): boolean =>
    node.hasPlaceholder && (SKIPPED_PATH.test(node.value ?? "") || node.children.some(refers));
  return model.only("dependencies", "dependencyManagement").children.some(refers);
}

/** Drops what a dependent never reads of an inherited model, so that it is not interpolated. */
export function withoutUnusedSections(model: ModelNode): ModelNode {
  return model.without(...UNUSED_AFTER_INHERITANCE);
}

/** The same POM with its skipped sections. */
export function fullyParsed(file: PomFile): PomFile {
  const { document } = file;
  return document instanceof DeferredDocument ? { document, raw: readModel(document) } : file;
}

/**
 * Reads published POMs, as far as their dependents need them. A large build has thousands, so the
 * model is made straight from the text, and the text is not kept.
 */
export class PartialParser {
  /** A substring keeps the file's whole text in memory. Using it as a key here makes V8 copy it. */
  readonly #strings: Record<string, string> = Object.create(null);

  /** The file is read again if a location is asked for. */
  parse(files: Pick<Files, "read" | "readIntoSharedBuffer">, path: string): PomFile {
    const deferred = new DeferredDocument(files, path);
    const { text } = xmlSource((files.readIntoSharedBuffer ?? files.read)(path)!, path);
    const raw = scan(text, (scanner) => this.#project(scanner, deferred));
    if (raw) return { document: deferred, raw };
    // The scanner gave up. The full parser reads what is unusual, and explains any fault.
    const document = parseSource(deferred.source);
    const whole = readModel(document);
    refuseTextInLists(document.root, PROJECT);
    return { document, raw: whole };
  }

  #project(scanner: Scanner, document: DeferredDocument): ModelNode {
    const token = nextTag(scanner);
    if (scanner.name() !== "project") giveUp();
    const { attributes } = scanner;
    const model = this.#node(scanner, document, "project", PROJECT, token);
    nextTag(scanner);
    return withModelVersion(model, attributes);
  }

  #node(
    scanner: Scanner,
    document: DeferredDocument,
    name: string,
    shape: Shape,
    opening: Token,
  ): ModelNode {
    const origin = new DeferredElement(document, scanner.start);
    if (shape.kind === "text" || shape.kind === "flag") {
      const text = opening === "empty" ? "" : this.#copyOf(scanner.value());
      return leaf(name, valueFor(shape, text), origin);
    }
    const { attributes } = scanner;
    const isRecord = shape.kind === "record";
    const children: ModelNode[] = [];
    for (let token; opening !== "empty" && (token = nextTag(scanner, isRecord)) !== "close";) {
      const field = isRecord ? fieldName(scanner.name(), shape) : this.#copyOf(scanner.name());
      const childShape = shapeOfChild(shape, field);
      if (!childShape || (isRecord && isSkippedSection(field, name))) {
        if (token === "open") scanner.skipElement();
        continue;
      }
      if (isRecord && children.some((child) => child.name === field)) giveUp();
      children.push(this.#node(scanner, document, field, childShape, token));
    }
    // A copy has none of the spare room that `push` leaves in an array.
    return containerOf(name, shape, children.slice(), attributes, origin);
  }

  #copyOf(text: string): string {
    return text.length < SHORTEST_SLICE ? text : this.#strings[text] ??= text;
  }
}

function nextTag(scanner: Scanner, allowsText = true): Token {
  while (true) {
    const token = scanner.next();
    if (!scanner.followsSpace()) {
      if (!allowsText) giveUp();
      // Where stray text is allowed it means nothing, but it may be ill-formed.
      scanner.textBefore();
    }
    if (token !== "comment" && token !== "cdata") return token;
  }
}
