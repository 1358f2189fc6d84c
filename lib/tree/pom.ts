import type { Interpolator } from "../model/interpolator.ts";
import { ModelNode } from "../model/node.ts";
import { infersFromReactor, outlineOf, type PomFile } from "../model/pom_files.ts";
import { MANAGED_DEPENDENCIES } from "../model/stages/management.ts";
import { InputError } from "../source/input_error.ts";
import type { XmlDocument } from "../xml/nodes.ts";
import type { ActiveProfiles } from "./active_profiles.ts";
import type { AssemblySource } from "./assemblies.ts";
import type { PomNodes, Scopes } from "./scopes.ts";
import type { Module } from "./tree.ts";

export type Coordinate = "groupId" | "artifactId" | "version";

/** What the POMs of a reactor share. */
export interface Reactor {
  readonly profiles: ActiveProfiles;
  readonly scopes: Scopes;
  /** The scopes for loading, which need no POM's whole model. */
  readonly outlineScopes: Scopes;
  /** Set once the reactor is read. */
  assemblySource?: AssemblySource;
}

/** A coordinate that a POM leaves out and takes from its parent. An edit can still give it one. */
export class InheritedCoordinate extends ModelNode {
  constructor(readonly pom: Pom, readonly source: ModelNode) {
    super(source.name, source.value, [], undefined, source.origin);
  }
}

export interface Submodule {
  readonly pom: Pom;
  readonly active: boolean;
}

type Links = Partial<
  Pick<Pom, "parent" | "parentIsAtRelativePath" | "submodules" | "listed" | "active">
>;

/** A POM's coordinates, as `Pom` finds them, among the nodes of the outlines. */
class OutlineNodes implements PomNodes {
  constructor(readonly pom: Pom) {}

  get raw(): ModelNode {
    return this.pom.outline;
  }

  coordinate(name: Coordinate): ModelNode | undefined {
    return this.raw.get(name) ?? (name === "artifactId" ? undefined : this.parentCoordinate(name));
  }

  parentCoordinate(name: Coordinate): ModelNode | undefined {
    return this.raw.at("parent", name) ?? this.pom.parent?.outlined.coordinate(name);
  }
}

/**
 * A POM on disk, linked to the modules that it aggregates and to the parent that it inherits from.
 */
export class Pom implements Module {
  readonly document: XmlDocument;
  readonly path: string;
  readonly folder: string;
  /** Enough for its place in the reactor, and cheaper than `raw`: see `outlineOf`. */
  readonly outline: ModelNode;
  readonly outlined: PomNodes;

  // The loader sets the fields from here on, and then freezes the object.
  /** Absent if the POM has no parent, or if the parent is not on disk. */
  readonly parent?: Pom;
  readonly parentIsAtRelativePath: boolean = false;
  /** The modules that it lists, and whether the profile that lists each is active. */
  readonly submodules: readonly Submodule[] = [];
  /** Whether it is the root or a module, rather than just a parent. */
  readonly listed: boolean = false;
  /** Whether Maven would build it, given the active profiles. */
  readonly active: boolean = false;
  readonly groupId: string = "";
  readonly artifactId: string = "";
  readonly version: string = "";
  readonly packaging: string = "";

  /** The POMs of the reactor, by artifactId. */
  #namesakes?: ReadonlyMap<string | undefined, readonly Pom[]>;
  #versionOwner?: Pom;
  readonly #reactor: Reactor;
  #inherited?: Map<string, ModelNode>;

  constructor(readonly file: PomFile, reactor: Reactor) {
    this.document = file.document;
    this.path = file.document.source.path;
    this.folder = file.folder!;
    this.outline = outlineOf(file);
    this.outlined = new OutlineNodes(this);
    this.#reactor = reactor;
  }

  /** The whole model, as written. The first use parses the POM. */
  get raw(): ModelNode {
    return this.file.raw;
  }

  get reactor(): Reactor {
    return this.#reactor;
  }

  get id(): string {
    return `${this.groupId}:${this.artifactId}`;
  }

  /** This POM and its parents on disk, nearest first. */
  get lineage(): Pom[] {
    const lineage: Pom[] = [this];
    for (let pom = this.parent; pom; pom = pom.parent) lineage.push(pom);
    return lineage;
  }

  /** What `${…}` means here, with the active profiles and perhaps one more. */
  scope(profile?: ModelNode): Interpolator {
    return this.#reactor.scopes.usual(this, profile);
  }

  /** The expanded value of a node of the outline, perhaps with one more of the outline's profiles. */
  textInOutline(node: ModelNode | undefined, profile?: ModelNode): string | undefined {
    if (!node?.hasPlaceholder) return node?.value;
    return this.#reactor.outlineScopes.text(this, node, profile);
  }

  /** What `${…}` means in its version. Under Maven 4, only the root project's properties count. */
  versionScope(): Interpolator {
    return (this.#versionOwner ?? this).scope();
  }

  /** What `${…}` would mean here with just these profiles. */
  scopeWithOnly(...profiles: readonly (ModelNode | undefined)[]): Interpolator {
    return this.#reactor.scopes.of(this, profiles);
  }

  /** The POM's own coordinate, or else the inherited coordinate. */
  coordinate(name: Coordinate): ModelNode | undefined {
    if (name === "artifactId") return this.raw.get(name);
    return this.raw.get(name) ?? this.#inheritedCoordinate(name, this.parentCoordinate(name));
  }

  /** The coordinate in `<parent>`, or the parent's own where model 4.1.0 leaves it out. */
  parentCoordinate(name: Coordinate): ModelNode | undefined {
    return this.raw.at("parent", name) ??
      this.#inheritedCoordinate(`parent.${name}`, this.parent?.coordinate(name));
  }

  /** In model 4.1.0, the group of the one module that a dependency names by its artifactId alone. */
  inferredGroupOf(dependency: ModelNode): string | undefined {
    if (dependency.name !== "dependency" || !infersFromReactor(this.raw)) return undefined;
    const modules = this.#namesakes?.get(dependency.text("artifactId"))
      ?.filter(({ listed }) => listed) ?? [];
    return (modules.find(({ active }) => active) ?? modules[0])?.groupId;
  }

  /**
   * The module from which Maven takes the group or version that one of this POM's dependencies
   * leaves out. It infers nothing in a profile or a plugin.
   */
  inferredModuleOf(dependency: ModelNode): Pom | undefined {
    const groupId = dependency.text("groupId");
    if (!infersFromReactor(this.raw) || (groupId && dependency.get("version"))) return undefined;
    const isOwn = [this.raw.list("dependencies"), this.raw.list(...MANAGED_DEPENDENCIES)]
      .some((list) => list.some(({ origin }) => origin === dependency.origin));
    if (!isOwn) return undefined;
    return this.#namesakes?.get(dependency.text("artifactId"))
      ?.find((pom) => pom.active && (groupId ?? pom.groupId) === pom.groupId);
  }

  #inheritedCoordinate(key: string, source: ModelNode | undefined): ModelNode | undefined {
    this.#inherited ??= new Map();
    return source &&
      this.#inherited.getOrInsertComputed(key, () => new InheritedCoordinate(this, source));
  }

  /**
   * For the loader, which finds a POM's place in the reactor step by step.
   *
   * @throws {TypeError} After `finishLoading`.
   */
  link(links: Links): void {
    Object.assign(this, links);
  }

  /**
   * Works out the coordinates, once all parents are linked. No field can change afterwards.
   *
   * @param earlyVersion The version, if the release expands its placeholders before inheritance.
   * @param root The project whose properties that version then takes, if it has been read.
   */
  finishLoading(
    namesakes: ReadonlyMap<string | undefined, readonly Pom[]>,
    earlyVersion?: string,
    root?: Pom,
  ): void {
    this.#versionOwner = earlyVersion === undefined ? undefined : root;
    this.#namesakes = namesakes;
    this.#reactor.profiles.forProperties(this);
    Object.assign(this, {
      groupId: this.#resolved("groupId"),
      artifactId: this.#resolved("artifactId"),
      version: earlyVersion ?? this.#resolved("version"),
      packaging: this.textInOutline(this.outline.get("packaging")) ?? "jar",
    });
    Object.freeze(this.submodules);
    Object.freeze(this);
  }

  #resolved(name: Coordinate): string {
    const node = this.outlined.coordinate(name);
    if (node?.value) return this.textInOutline(node)!;
    throw new InputError(`the project has no <${name}>`, {
      at: (node ?? this.outline).location,
      hint: name === "artifactId" ? "Add one." : "Add one, or a <parent> that has one.",
    });
  }
}
