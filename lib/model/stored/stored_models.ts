import { InputError } from "../../source/input_error.ts";
import type { Bom, Boms, Importer } from "../boms.ts";
import { repositoriesOf } from "../build_context.ts";
import type { ModelData, ModelSummary, PublishedModel } from "../building_result.ts";
import { type Coordinates, formatCoordinates } from "../coordinates.ts";
import { artifactKey } from "../merge/keys.ts";
import { branch, type ModelNode } from "../node.ts";
import type { ArtifactRequest, PomSource, PublishedFiles } from "../pom_source.ts";
import { MANAGED_DEPENDENCIES } from "../stages/management.ts";
import type { Facts } from "./facts.ts";
import { isNotCentral, Lineages, type StoredPom } from "./lineages.ts";
import { pack, type PackedNode, unpack } from "./nodes.ts";

/** What an entry has, whether it is for a BOM or for a dependency. */
interface Entry {
  readonly pom: StoredPom;
  /** `groupId:artifactId`, as the model has them. */
  readonly name: string;
  readonly model: PackedNode;
  readonly repositories?: PackedNode;
  readonly imports?: PackedNode;
}

interface BomEntry extends Entry {
  readonly fingerprint: string;
}

interface DependencyEntry extends Entry {
  /** Of all the BOMs that its imports lead to. */
  readonly boms: string;
  /** The cache's key of its managed entries before the imports, which siblings mostly share. */
  readonly management?: string;
}

/** What importing a BOM reads or validates of it. */
const BOM_SECTIONS = [
  "groupId",
  "artifactId",
  "version",
  "packaging",
  "modules",
  "subprojects",
  "dependencies",
  "dependencyManagement",
];

/**
 * The models of published BOMs and dependencies that earlier runs have built, for any project.
 * Nothing is kept of a build that failed, warned, or reached the reactor.
 */
export class StoredModels {
  readonly #files: PublishedFiles;
  readonly #lineages: Lineages;
  readonly #prefix: string;
  readonly #managementKeys = new WeakMap<readonly ModelNode[], string>();
  readonly #management = new Map<string, ModelNode | undefined>();

  /** @param stages Names the stages that a plugin has replaced. */
  constructor(
    source: PomSource,
    readonly facts: Facts,
    readonly boms: Boms,
    withProfiles: (data: ModelData) => ModelNode,
    stages = "",
  ) {
    const files = this.#files = source.publishedFiles;
    this.#lineages = new Lineages(source, facts, withProfiles);
    const { release, javaRelease, ignoresRepositories, systemProperties } = facts.environment;
    // The JDK is a fact like any other, but runs on two JDKs should not replace each other's entries.
    this.#prefix = files.cache.fingerprintOf(JSON.stringify([
      release.version,
      stages,
      javaRelease,
      Boolean(ignoresRepositories),
      facts.hasUserProperties,
      systemProperties.get("java.home"),
      systemProperties.get("java.version"),
    ]));
  }

  /** A BOM with its imports still in it, if its entry still holds. */
  async bom(
    coordinates: Coordinates,
    request: ArtifactRequest,
    rebuild: Bom["rebuild"],
  ): Promise<Bom | undefined> {
    const entry = await this.#read<BomEntry>("bom", coordinates, request);
    if (!entry) return undefined;
    const files = this.#files;
    let model: ModelNode | undefined;
    return {
      ...this.#importerOf(entry, request),
      fingerprint: entry.fingerprint,
      model: () => model ??= unpack(entry.model, files),
      rebuild,
    };
  }

  /** Gives the BOM's fingerprint, if it can be kept. */
  async keepBom(
    coordinates: Coordinates,
    request: ArtifactRequest,
    built: PublishedModel,
  ): Promise<string | undefined> {
    const entry = await this.#entryOf(built, built.model.only(...BOM_SECTIONS), request);
    if (!entry) return undefined;
    const { cache } = this.#files;
    const fingerprint = cache.fingerprintOf(JSON.stringify(entry.pom));
    cache.write(this.#keyOf("bom", coordinates, request), { ...entry, fingerprint });
    return fingerprint;
  }

  /**
   * What `keepDependency` was given, if that still holds.
   *
   * @param isWhole Whether the model must have all its managed entries.
   */
  async dependency(
    coordinates: Coordinates,
    request: ArtifactRequest,
    isWhole: boolean,
  ): Promise<ModelSummary | undefined> {
    const entry = await this.#read<DependencyEntry>(kindOf(isWhole), coordinates, request);
    if (!entry) return undefined;
    const importer = this.#importerOf(entry, request);
    if (importer.imports.length > 0) {
      await this.boms.load(importer);
      if (this.#fingerprintOfBoms(importer) !== entry.boms) return undefined;
    }
    const { repositories } = importer;
    const model = unpack(entry.model, this.#files)
      .with(branch("repositories", importer.ownRepositories));
    if (!entry.management) return { model, repositories };
    const managed = this.#management.getOrInsertComputed(entry.management, (key) => {
      const packed = this.#files.cache.read<PackedNode>(key);
      return packed && unpack(packed, this.#files);
    });
    if (!managed) return undefined;
    const withImports = model.with(branch("dependencyManagement", [managed]));
    return { model: await this.boms.importInto(withImports, importer), repositories };
  }

  /** @param sections The part of the model to keep, besides its repositories and management. */
  async keepDependency(
    coordinates: Coordinates,
    request: ArtifactRequest,
    isWhole: boolean,
    built: PublishedModel,
    sections: ModelNode,
  ): Promise<void> {
    const boms = this.#fingerprintOfBoms(built);
    const entry = boms === undefined ? undefined : await this.#entryOf(built, sections, request);
    if (!entry) return;
    const managed = isWhole ? built.interpolated.at(...MANAGED_DEPENDENCIES) : undefined;
    const management = managed && this.#keepManagement(managed);
    const key = this.#keyOf(kindOf(isWhole), coordinates, request);
    this.#files.cache.write(key, { ...entry, boms, management });
  }

  #keepManagement(list: ModelNode): string {
    return this.#managementKeys.getOrInsertComputed(list.children, () => {
      const { cache } = this.#files;
      const packed = pack(list);
      const key = `management ${cache.fingerprintOf(JSON.stringify(packed))}`;
      cache.write(key, packed);
      return key;
    });
  }

  #fingerprintOfBoms({ imports }: Pick<Importer, "imports">): string | undefined {
    const all = this.boms.fingerprintsOf(imports);
    return all && (all.length === 0 ? "" : this.#files.cache.fingerprintOf(all.join()));
  }

  #keyOf(kind: string, coordinates: Coordinates, { classifier = "" }: ArtifactRequest): string {
    return `${kind} ${this.#prefix} ${formatCoordinates(coordinates)} ${classifier}`;
  }

  async #read<T extends Entry>(
    kind: string,
    coordinates: Coordinates,
    request: ArtifactRequest,
  ): Promise<T | undefined> {
    if (!hasCentral(request)) return undefined;
    const entry = this.#files.cache.read<T>(this.#keyOf(kind, coordinates, request));
    try {
      if (entry && await this.#lineages.isUnchanged(entry.pom, coordinates, request)) return entry;
    } catch (error) {
      // The build runs into the same problem, and can say who needs the POM.
      if (!(error instanceof InputError)) throw error;
    }
  }

  async #entryOf(
    { model, lineage, imports, asked }: PublishedModel,
    sections: ModelNode,
    request: ArtifactRequest,
  ): Promise<Entry | undefined> {
    if (!this.#files.cache.isWritable || !hasCentral(request)) return undefined;
    const pom = await this.#lineages.record(lineage, this.facts.common.union(asked));
    const packAll = (items: readonly ModelNode[]) =>
      items.length > 0 ? pack(branch("", items)) : undefined;
    return pom && {
      pom,
      name: artifactKey(model),
      model: pack(sections),
      repositories: packAll(model.list("repositories").filter(isNotCentral)),
      imports: packAll(imports),
    };
  }

  #importerOf(entry: Entry, request: ArtifactRequest) {
    const unpackAll = (packed?: PackedNode) => packed ? unpack(packed, this.#files).children : [];
    const ownRepositories = unpackAll(entry.repositories);
    return {
      name: entry.name,
      isOnDisk: false,
      imports: unpackAll(entry.imports),
      ownRepositories,
      repositories: repositoriesOf(ownRepositories, this.facts, request.repositories),
    };
  }
}

function kindOf(isWhole: boolean): string {
  return isWhole ? "whole dependency" : "dependency";
}

function hasCentral({ repositories }: ArtifactRequest): boolean {
  return repositories.some(({ id }) => id === "central");
}
