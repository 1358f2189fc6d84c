import { InputError } from "../source/input_error.ts";
import { allInOrder } from "../source/input_errors.ts";
import { isRange } from "../version/range.ts";
import type { ModelBuildingResult } from "./building_result.ts";
import { type Coordinates, coordinatesOf, formatCoordinates } from "./coordinates.ts";
import type { Environment } from "./environment.ts";
import { InvalidPomError } from "./invalid_pom.ts";
import type { ArtifactRequest, PomSource } from "./pom_source.ts";
import { MemoTrie } from "./memo_trie.ts";
import { artifactKey } from "./merge/keys.ts";
import { branch, type ModelNode } from "./node.ts";
import { highestIn } from "./parent_search.ts";
import { withExclusionsOf, withImportedVersion, withoutSystemScope } from "./stages/imports.ts";
import { importManagement, MANAGED_DEPENDENCIES, manageDependencies } from "./stages/management.ts";
import { narrowManagement } from "./stages/narrow.ts";
import { validateEffectiveModel } from "./stages/validate.ts";

/** Far more than any real project has. */
const MAX_IMPORTS = 2000;
const NO_ENTRIES = branch("project", []);

interface BomSources {
  readonly environment: Environment;
  readonly source: PomSource;
}

/** What loading a model's imports needs to know of the model. */
export interface Importer extends Pick<ModelBuildingResult, "imports" | "repositories"> {
  /** `groupId:artifactId`. */
  readonly name: string;
  readonly isOnDisk: boolean;
}

/** A BOM as far as interpolation, with its own imports still in it. */
export interface Bom extends Importer {
  /** A BOM from the cache is unpacked only if its entries are needed. */
  model(): ModelNode;
  /** Changes with anything that went into the model. Absent if a later run could not check that. */
  readonly fingerprint?: string;
  /** The model with all that it was made from, which the cache does not keep. */
  rebuild(): Promise<ModelBuildingResult>;
}

export function importerOf(
  { model, lineage, imports, repositories }: ModelBuildingResult,
): Importer {
  const isOnDisk = lineage[0]!.file.folder !== undefined;
  return { name: artifactKey(model), isOnDisk, imports, repositories };
}

/**
 * The BOMs that the models of one builder import, each read and merged once. Maven's counterpart is
 * DefaultModelBuilder#importDependencyManagement.
 */
export class Boms {
  // These five are by a BOM's `groupId:artifactId:version`.
  readonly #loading = new Attempts<Bom | undefined>();
  readonly #loadingWithImports = new Attempts<void>();
  /** An invalid BOM that Maven skips is absent. */
  readonly #loaded = new Map<string, Bom>();
  /** Each BOM with its own imports replaced by their entries. */
  readonly #merged = new Map<string, ModelNode>();
  /** The invalid BOMs that Maven skips. */
  readonly #skipped = new Set<string>();
  readonly #keys = new Map<ModelNode, string>();
  readonly #mergedLists = new MemoTrie<ModelNode>();

  constructor(
    readonly sources: BomSources,
    readonly find: (
      wanted: Coordinates,
      request: ArtifactRequest,
      isImporterOnDisk: boolean,
    ) => Promise<Bom>,
  ) {}

  /**
   * Replaces a model's imports with the entries of those BOMs.
   *
   * @param importer The same model after interpolation, with its imports and repositories.
   * @param used If given, only the entries for these artifactIds are imported.
   */
  async importInto(
    model: ModelNode,
    importer: Importer,
    used?: ReadonlySet<string | undefined>,
  ): Promise<ModelNode> {
    if (importer.imports.length === 0) return model;
    // All BOMs are loaded first, side by side, so that merging is synchronous and can see a cycle.
    await this.load(importer);
    return this.#merge(model, [formatCoordinates(coordinatesOf(model))], used);
  }

  /** Finds all the BOMs that a model's imports lead to. */
  async load(importer: Importer): Promise<void> {
    limitImports(importer.imports.length, importer.imports.at(-1));
    const wanted = importer.imports.filter((one) => !this.#merged.has(this.#keyOf(one)));
    await allInOrder(wanted.map((reference) =>
      this.#loadingWithImports.of(
        this.#keyOf(reference),
        importer,
        () => this.#loadWithImports(reference, importer, new Set()),
      )
    ));
  }

  /** The fingerprints of all the BOMs that some loaded imports lead to, if each BOM has one. */
  fingerprintsOf(imports: readonly ModelNode[]): string[] | undefined {
    const fingerprints: string[] = [];
    const keys = new Set(imports.map((reference) => this.#keyOf(reference)));
    for (const key of keys) {
      const bom = this.#loaded.get(key);
      if (!bom?.fingerprint || this.#skipped.has(key)) return undefined;
      fingerprints.push(bom.fingerprint);
      for (const nested of bom.imports) keys.add(this.#keyOf(nested));
    }
    return fingerprints;
  }

  /**
   * The imports through which a managed `<version>` came, outermost first; none if no BOM has it.
   */
  importsLeadingTo(
    version: ModelNode,
    importer: Pick<Importer, "imports">,
  ): { reference: ModelNode; bom: Bom }[] {
    for (const reference of importer.imports) {
      const key = this.#keyOf(reference);
      const entries = this.#merged.get(key)?.list(...MANAGED_DEPENDENCIES) ?? [];
      if (!entries.some((entry) => entry.get("version") === version)) continue;
      const bom = this.#loaded.get(key)!;
      return [{ reference, bom }, ...this.importsLeadingTo(version, bom)];
    }
    return [];
  }

  /** This never waits for `#loadingWithImports`, where BOMs that import each other would hang. */
  async #loadWithImports(
    reference: ModelNode,
    importer: Importer,
    seen: Set<string>,
  ): Promise<void> {
    const key = this.#keyOf(reference);
    if (seen.has(key) || this.#merged.has(key)) return;
    seen.add(key);
    limitImports(seen.size, reference);
    const bom = await this.#loading.of(key, importer, () => this.#load(reference, importer));
    if (!bom) return;
    await allInOrder(bom.imports.map((nested) => this.#loadWithImports(nested, bom, seen)));
  }

  async #load(
    reference: ModelNode,
    { name, repositories, isOnDisk }: Importer,
  ): Promise<Bom | undefined> {
    const { source } = this.sources;
    const role = `a BOM of ${name}`;
    const classifier = this.#isExtended ? reference.text("classifier") : undefined;
    const request = { repositories, reference, role, partial: true, classifier };
    let wanted = this.#coordinatesOf(reference);
    if (this.#isExtended && isRange(wanted.version)) {
      wanted = { ...wanted, version: await highestIn(wanted, source, request) };
    }
    try {
      const bom = await this.find(wanted, request, isOnDisk);
      this.#loaded.set(this.#keyOf(reference), bom);
      return bom;
    } catch (error) {
      return this.#skipIfInvalid(error, reference);
    }
  }

  get #isExtended(): boolean {
    return this.sources.environment.release.extendsImports;
  }

  /** Maven 4 imports nothing from an invalid BOM, and does not say so (#doLoadDependencyManagement). */
  #skipIfInvalid(error: unknown, reference: ModelNode): undefined {
    if (!this.#isExtended || !(error instanceof InvalidPomError)) throw error;
    this.#skipped.add(this.#keyOf(reference));
    const message = `the BOM ${this.#keyOf(reference)} is invalid, so Maven imports nothing ` +
      `from it: ${error.problem}`;
    this.sources.source.warn?.({ message, at: error.location });
  }

  /** A BOM with its own imports replaced by their entries. */
  #finished(reference: ModelNode, importers: readonly string[]): ModelNode {
    const bom = this.#loaded.get(importers.at(-1)!);
    if (!bom) return NO_ENTRIES;
    if (!this.#isExtended) return this.#merge(bom.model(), importers);
    const { environment } = this.sources;
    try {
      const model = this.#merge(bom.model(), importers);
      validateEffectiveModel(manageDependencies(model), environment);
      return bom.isOnDisk ? model : withoutSystemScope(model, environment);
    } catch (error) {
      return this.#skipIfInvalid(error, reference) ?? NO_ENTRIES;
    }
  }

  /** @param importers The chain of imports that led to this model, which is its last. */
  #merge(
    model: ModelNode,
    importers: readonly string[],
    used?: ReadonlySet<string | undefined>,
  ): ModelNode {
    const entriesOf = (reference: ModelNode) => {
      const key = this.#keyOf(reference);
      if (importers.includes(key)) {
        throw new InvalidPomError(`BOM imports form a cycle: ${[...importers, key].join(" -> ")}`, {
          at: reference.location,
          hint: "Remove one of these imports. A BOM must not inherit from a POM that imports it.",
        });
      }
      const bom = this.#merged.getOrInsertComputed(
        key,
        () => this.#finished(reference, [...importers, key]),
      );
      const entries = narrowManagement(bom, used).list(...MANAGED_DEPENDENCIES);
      if (!this.#isExtended) return entries;
      if (used) return withExclusionsOf(reference, entries);
      // The same array for each module, so that the merged list is found in the cache.
      return reference.derive(() => withExclusionsOf(reference, entries), entries);
    };
    const combine = this.#isExtended ? withImportedVersion : undefined;
    return importManagement(model, entriesOf, used ? undefined : this.#mergedLists, combine);
  }

  #keyOf(reference: ModelNode): string {
    return this.#keys.getOrInsertComputed(
      reference,
      () => formatCoordinates(this.#coordinatesOf(reference)),
    );
  }

  #coordinatesOf(reference: ModelNode): Coordinates {
    const written = coordinatesOf(reference);
    if (written.version) return written;
    throw new InvalidPomError(`the import of ${written.artifactId} has no version`, {
      at: reference.location,
    });
  }
}

/**
 * The first attempt at each BOM, whose success serves every importer. A failure names its importer,
 * and which published POM comes first depends on the cache, so only modules share a failure.
 */
class Attempts<T> {
  readonly #first = new Map<string, { importer: Importer; result: Promise<T> }>();

  of(key: string, importer: Importer, load: () => Promise<T>): Promise<T> {
    const first = this.#first.getOrInsertComputed(key, () => ({ importer, result: load() }));
    const isShared = first.importer === importer || (first.importer.isOnDisk && importer.isOnDisk);
    return isShared ? first.result : first.result.catch(load);
  }
}

function limitImports(count: number, last: ModelNode | undefined): void {
  if (count <= MAX_IMPORTS) return;
  throw new InputError(`more than ${MAX_IMPORTS} BOMs are imported`, { at: last?.location });
}
