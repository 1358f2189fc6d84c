import type { Files } from "../source/files.ts";
import type { Source } from "../source/source.ts";
import type { XmlDocument, XmlElement, XmlNode } from "./nodes.ts";
import { parseSource, xmlSource } from "./parse.ts";

/**
 * A file that has had a partial parse, and is read again only if its text or nodes are asked for.
 */
export class DeferredDocument implements XmlDocument {
  #source?: Source;
  #parsed?: XmlDocument;

  constructor(readonly files: Pick<Files, "read">, readonly path: string) {}

  get source(): Source {
    return this.#source ??= xmlSource(this.files.read(this.path)!, this.path);
  }

  get root(): XmlElement {
    return (this.#parsed ??= parseSource(this.source)).root;
  }

  get children(): readonly XmlNode[] {
    return (this.#parsed ??= parseSource(this.source)).children;
  }
}

/** A text that is parsed only if its nodes are asked for. */
export class LazyDocument implements XmlDocument {
  declare readonly root: XmlElement;
  declare readonly children: readonly XmlNode[];
  #parsed?: XmlDocument;

  /** Scripts get these documents, so the getters are own properties, which `{ ...document }` copies. */
  static readonly #NODES: PropertyDescriptorMap = {
    children: { enumerable: true, get: LazyDocument.#getterOf("children") },
    root: { enumerable: true, get: LazyDocument.#getterOf("root") },
  };

  static #getterOf(name: "children" | "root") {
    return function (this: LazyDocument) {
      return (this.#parsed ??= parseSource(this.source))[name];
    };
  }

  constructor(readonly source: Source) {
    Object.defineProperties(this, LazyDocument.#NODES);
  }
}

/** The element at an offset of a document. Its location is known without a full parse. */
export class DeferredElement implements XmlElement {
  declare readonly document: XmlDocument;
  declare readonly start: number;

  constructor(document: XmlDocument, start: number) {
    this.document = document;
    this.start = start;
  }

  get kind(): "element" {
    return "element";
  }

  get source(): Source {
    return this.document.source;
  }

  get name(): string {
    return parsed(this).name;
  }

  get attributes(): XmlElement["attributes"] {
    return parsed(this).attributes;
  }

  get children(): readonly XmlNode[] {
    return parsed(this).children;
  }

  get parent(): XmlElement | undefined {
    return parsed(this).parent;
  }

  get end(): number {
    return parsed(this).end;
  }
}

/** The path of an element's file. Unlike `source`, this never reads the file. */
export function pathOfElement(element: XmlElement): string {
  const document = element instanceof DeferredElement ? element.document : undefined;
  return document instanceof DeferredDocument ? document.path : element.source.path;
}

function parsed({ document, start }: DeferredElement): XmlElement {
  let element = document.root;
  while (element.start !== start) {
    element = element.children.find(({ end }) => end > start) as XmlElement;
  }
  return element;
}
