// A POM's outline: the few sections that give it its place in a reactor.
import { DeferredElement } from "../xml/deferred.ts";
import type { XmlDocument } from "../xml/nodes.ts";
import { giveUp, scan, type Scanner, type Token } from "../xml/scanner.ts";
import { leaf, type ModelNode } from "./node.ts";
import { containerOf, fieldName, valueFor, withModelVersion } from "./read.ts";
import { PROFILE, PROJECT, type Shape, shapeOfChild } from "./schema.ts";

/** The sections of a project or profile that its outline has. */
const OUTLINE_SECTIONS = new Set([
  "modelVersion",
  "parent",
  "groupId",
  "artifactId",
  "version",
  "packaging",
  "name",
  "prerequisites",
  "properties",
  "modules",
  "subprojects",
  "profiles",
  "id",
  "activation",
]);

/**
 * Reads the outline straight from the text, and only checks the other sections, which are most of
 * a POM. The nodes know their locations, but are not those of the whole model.
 *
 * @returns Undefined if the text is unusual, or if `readModel` would refuse it.
 */
export function readOutline(document: XmlDocument): ModelNode | undefined {
  return scan(document.source.text, (scanner) => new OutlineReader(scanner, document).project());
}

class OutlineReader {
  /** Whether any text between two tags can be ill-formed. */
  readonly #checksText: boolean;

  constructor(readonly scanner: Scanner, readonly document: XmlDocument) {
    this.#checksText = scanner.text.includes("&") || scanner.text.includes("]]>");
  }

  project(): ModelNode {
    const opening = this.#nextTag();
    if (this.scanner.name() !== "project") giveUp();
    const { attributes } = this.scanner;
    const project = this.#read("project", PROJECT, opening);
    this.#nextTag();
    return withModelVersion(project, attributes);
  }

  #read(name: string, shape: Shape, opening: Token): ModelNode {
    const { scanner } = this;
    const origin = new DeferredElement(this.document, scanner.start);
    if (shape.kind === "text" || shape.kind === "flag") {
      return leaf(name, valueFor(shape, opening === "open" ? scanner.value() : ""), origin);
    }
    const { attributes } = scanner;
    const children: ModelNode[] = [];
    if (opening === "open") this.#readContent(shape, children);
    // A copy has no room to grow, which would be most of its memory.
    return containerOf(name, shape, children.slice(), attributes, origin);
  }

  /**
   * Goes past the end of the open element.
   *
   * @param shape Absent for an element that Maven does not know, which may hold anything.
   * @param children Takes the nodes. Without it, the content is only checked.
   */
  #readContent(shape: Shape | undefined, children?: ModelNode[]): void {
    let fields: string[] | undefined;
    for (let token = this.#nextTag(); token !== "close"; token = this.#nextTag()) {
      if (shape?.kind === "text" || shape?.kind === "flag") giveUp();
      const field = shape ? fieldName(this.scanner.name(), shape) : "";
      const childShape = shape && shapeOfChild(shape, field);
      if (childShape && shape.kind === "record") {
        if (fields?.includes(field)) giveUp();
        (fields ??= []).push(field);
      }
      if (children && childShape && isInOutline(field, shape)) {
        children.push(this.#read(field, childShape, token));
      } else if (token === "open") this.#readContent(childShape);
    }
  }

  #nextTag(): Token {
    while (true) {
      const token = this.scanner.next();
      if (this.#checksText) this.scanner.textBefore();
      if (token !== "comment" && token !== "cdata") return token;
    }
  }
}

function isInOutline(field: string, holder: Shape): boolean {
  return (holder !== PROJECT && holder !== PROFILE) || OUTLINE_SECTIONS.has(field);
}
