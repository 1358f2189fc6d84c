import { dirname, join } from "node:path";
import { sameBytes } from "../source/change.ts";
import type { Files } from "../source/files.ts";
import { InputError } from "../source/input_error.ts";
import { follow } from "../source/paths.ts";
import { LazyDocument } from "../xml/deferred.ts";
import type { XmlDocument } from "../xml/nodes.ts";
import { xmlSource } from "../xml/parse.ts";
import type { ModelNode } from "./node.ts";
import { readOutline } from "./outline.ts";
import { readModel } from "./read.ts";

/** A POM as it is written. */
export interface PomFile {
  readonly document: XmlDocument;
  readonly raw: ModelNode;
  /** The project's folder; absent for a POM from a repository. */
  readonly folder?: string;
}

/** A project on disk. Its outline is read at once, and the rest when `raw` is asked for. */
class ProjectFile implements PomFile {
  readonly document: XmlDocument;
  readonly folder: string;
  readonly outline: ModelNode;
  #raw?: ModelNode;

  /** @throws {InputError} If any part of the POM is malformed. */
  constructor(bytes: Uint8Array, path: string) {
    this.document = new LazyDocument(xmlSource(bytes, path));
    this.folder = dirname(path);
    this.outline = readOutline(this.document) ?? this.raw;
  }

  get raw(): ModelNode {
    return this.#raw ??= readModel(this.document);
  }
}

/**
 * A model with at least a POM's coordinates, parent, properties and modules, and with its profiles'
 * conditions, properties and modules. Unlike `raw`, it costs no full parse.
 */
export function outlineOf(file: PomFile): ModelNode {
  return file instanceof ProjectFile ? file.outline : file.raw;
}

/** The POM that a path means: the file itself, or the pom.xml of a folder. */
export function pomAt(path: string, files: Files): string | undefined {
  const inFolder = join(path, "pom.xml");
  // The likelier of the two is tried first, which saves a look at the disk for each module.
  const [first, second] = path.endsWith(".xml") ? [path, inFolder] : [inFolder, path];
  if (files.kind(first) === "file") return first === path ? join(path) : inFolder;
  return files.kind(second) === "file" ? join(second) : undefined;
}

/** The projects on disk, each read once however it is reached. */
export class PomFiles {
  readonly #byPlace = new Map<string, PomFile | undefined>();
  readonly #byPath = new Map<string, PomFile>();
  readonly #byArtifactId = new Map<string | undefined, PomFile>();
  readonly #byIdentity = new Map<string, PomFile>();
  #started?: PomFile;

  /** @param other Another state of the project. A POM that it has with the same bytes is shared. */
  constructor(readonly files: Files, readonly other?: PomFiles) {}

  /** The POM at a path or in a folder, if there is one. */
  open(place: string): PomFile | undefined {
    return this.#byPlace.getOrInsertComputed(place, () => {
      const path = pomAt(place, this.files);
      if (path === undefined) return undefined;
      return this.#byPath.getOrInsertComputed(path, () => this.#firstRead(this.#read(path)));
    });
  }

  #read(path: string): PomFile {
    const bytes = this.files.read(path)!;
    const known = this.other && this.other.#byPath.get(path);
    const source = known?.document.source;
    if (source?.path === path && sameBytes(source.bytes, bytes)) return known!;
    return new ProjectFile(bytes, path);
  }

  /**
   * The same file as it was first read, if links lead to it by several paths. Following links is
   * slow, so it is done only for POMs that have the same artifactId.
   */
  #firstRead(file: PomFile): PomFile {
    const namesake = this.#byArtifactId.getOrInsert(outlineOf(file).text("artifactId"), file);
    if (namesake === file) return file;
    const first = (one: PomFile) =>
      this.#byIdentity.getOrInsert(this.files.identity(one.document.source.path), one);
    first(namesake);
    return first(file);
  }

  /** The first POM that `root` gave: the project that Maven would be started in. */
  get started(): PomFile | undefined {
    return this.#started;
  }

  /** The POM that the user named. */
  root(place: string): PomFile {
    const file = this.open(place);
    this.#started ??= file;
    if (file) return file;
    throw new InputError("no POM here", {
      at: { file: place },
      hint: "Run pomtools in a Maven project, or name its POM with -f.",
    });
  }

  /** The POM that `relativePath` leads to, if it is the artifact that `<parent>` names. */
  parentAtRelativePath(child: PomFile): PomFile | undefined {
    const { folder } = child;
    const reference = outlineOf(child).get("parent");
    const relativePath = reference?.text("relativePath") ?? "../pom.xml";
    if (!reference || folder === undefined || relativePath === "") return undefined;
    const candidate = this.open(follow(folder, relativePath));
    return candidate && namesArtifact(reference, outlineOf(candidate)) ? candidate : undefined;
  }
}

/**
 * Whether a `<parent>` names a POM. The ids are compared before interpolation
 * (DefaultModelBuilder#readParentLocally). An id that model 4.1.0 leaves out matches anything.
 */
export function namesArtifact(reference: ModelNode, raw: ModelNode): boolean {
  const agrees = (wanted?: string, actual?: string) => !wanted || !actual || wanted === actual;
  return agrees(reference.text("groupId"), declared(raw, "groupId")) &&
    agrees(reference.text("artifactId"), raw.text("artifactId"));
}

/**
 * Whether work on a POM is worth caching. Only a POM with the packaging `pom` can be a parent, and
 * nearly every BOM has it too.
 */
export function isShareable(raw: ModelNode): boolean {
  return raw.text("packaging") === "pom";
}

/** A POM's group or version as written: its own, or else its parent's. */
export function declared(raw: ModelNode, name: "groupId" | "version"): string | undefined {
  return raw.text(name) ?? raw.at("parent", name)?.value;
}

/** From model 4.1.0, which Maven 3 refuses, a POM may leave out what the reactor can tell. */
export function infersFromReactor(raw: ModelNode): boolean {
  return /^4\.[1-9]/.test(raw.text("modelVersion") ?? "");
}
