import { InputError } from "../source/input_error.ts";
import { allInOrder } from "../source/input_errors.ts";
import type { ModelBuildingResult } from "./building_result.ts";
import { type Coordinates, coordinatesOf, formatCoordinates } from "./coordinates.ts";
import { InvalidPomError } from "./invalid_pom.ts";
import { findPom, type PomSource } from "./pom_source.ts";
import { MemoTrie } from "./memo_trie.ts";
import { artifactKey } from "./merge/keys.ts";
import type { ModelNode } from "./node.ts";
import type { PomFile } from "./pom_files.ts";
import type { Repository } from "./repository.ts";
import { importManagement, MANAGED_DEPENDENCIES } from "./stages/management.ts";
import { narrowManagement } from "./stages/narrow.ts";

/** Far more than any real project has. */
const MAX_IMPORTS = 2000;

/**
 * The BOMs that the models of one builder import, each read and merged once. Maven's counterpart is
 * DefaultModelBuilder#importDependencyManagement.
 */
export class Boms {
  // These four are by a BOM's `groupId:artifactId:version`.
  readonly #loading = new Map<string, Promise<ModelBuildingResult>>();
  readonly #loadingWithImports = new Map<string, Promise<void>>();
  /** Each BOM with its own imports still in it. */
  readonly #loaded = new Map<string, ModelBuildingResult>();
  /** Each BOM with its own imports replaced by their entries. */
  readonly #merged = new Map<string, ModelNode>();
  readonly #keys = new Map<ModelNode, string>();
  readonly #mergedLists = new MemoTrie<ModelNode>();

  /** @param interpolated Builds a BOM's model as far as interpolation. */
  constructor(
    readonly source: PomSource,
    readonly interpolated: (
      file: PomFile,
      repositories: readonly Repository[],
    ) => Promise<ModelBuildingResult>,
  ) {}

  /**
   * Replaces a model's imports with the entries of those BOMs.
   *
   * @param importer The same model after interpolation, with its imports and repositories.
   * @param used If given, only the entries for these artifactIds are imported.
   */
  async importInto(
    model: ModelNode,
    importer: ModelBuildingResult,
    used?: ReadonlySet<string | undefined>,
  ): Promise<ModelNode> {
    if (importer.imports.length === 0) return model;
    // All BOMs are loaded first, side by side, so that merging is synchronous and can see a cycle.
    limitImports(importer.imports.length, importer.imports.at(-1));
    const wanted = importer.imports.filter((one) => !this.#merged.has(this.#keyOf(one)));
    await allInOrder(wanted.map((reference) =>
      this.#loadingWithImports.getOrInsertComputed(
        this.#keyOf(reference),
        () => this.#loadWithImports(reference, importer, new Set()),
      )
    ));
    return this.#merge(model, [formatCoordinates(coordinatesOf(model))], used);
  }

  /**
   * The imports through which a managed `<version>` came, outermost first; none if no BOM has it.
   */
  importsLeadingTo(
    version: ModelNode,
    importer: ModelBuildingResult,
  ): { importer: ModelBuildingResult; reference: ModelNode; bom: ModelBuildingResult }[] {
    for (const reference of importer.imports) {
      const key = this.#keyOf(reference);
      const entries = this.#merged.get(key)?.list(...MANAGED_DEPENDENCIES) ?? [];
      if (!entries.some((entry) => entry.get("version") === version)) continue;
      const bom = this.#loaded.get(key)!;
      return [{ importer, reference, bom }, ...this.importsLeadingTo(version, bom)];
    }
    return [];
  }

  /** This never waits for `#loadingWithImports`, where BOMs that import each other would hang. */
  async #loadWithImports(
    reference: ModelNode,
    importer: ModelBuildingResult,
    seen: Set<string>,
  ): Promise<void> {
    const key = this.#keyOf(reference);
    if (seen.has(key) || this.#merged.has(key)) return;
    seen.add(key);
    limitImports(seen.size, reference);
    const bom = await this.#loading.getOrInsertComputed(key, () => this.#load(reference, importer));
    await allInOrder(bom.imports.map((nested) => this.#loadWithImports(nested, bom, seen)));
  }

  async #load(
    reference: ModelNode,
    { model, repositories }: ModelBuildingResult,
  ): Promise<ModelBuildingResult> {
    const role = `a BOM of ${artifactKey(model)}`;
    const request = { repositories, reference, role, partial: true };
    const file = await findPom(this.source, this.#coordinatesOf(reference), request);
    const bom = await this.interpolated(file, repositories);
    this.#loaded.set(this.#keyOf(reference), bom);
    return bom;
  }

  /** @param importers The chain of imports that led to this model, which is its last. */
  #merge(
    model: ModelNode,
    importers: readonly string[],
    used?: ReadonlySet<string | undefined>,
  ): ModelNode {
    return importManagement(model, (reference) => {
      const key = this.#keyOf(reference);
      if (importers.includes(key)) {
        throw new InvalidPomError(`BOM imports form a cycle: ${[...importers, key].join(" -> ")}`, {
          at: reference.location,
          hint: "Remove one of these imports. A BOM must not inherit from a POM that imports it.",
        });
      }
      const bom = this.#merged.getOrInsertComputed(
        key,
        () => this.#merge(this.#loaded.get(key)!.model, [...importers, key]),
      );
      return narrowManagement(bom, used).list(...MANAGED_DEPENDENCIES);
    }, used ? undefined : this.#mergedLists);
  }

  #keyOf(reference: ModelNode): string {
    return this.#keys.getOrInsertComputed(
      reference,
      () => formatCoordinates(this.#coordinatesOf(reference)),
    );
  }

  /** The import of a module of the reactor may leave out the version. */
  #coordinatesOf(reference: ModelNode): Coordinates {
    const written = coordinatesOf(reference);
    const bom = written.version ? written : this.source.inReactor(written);
    if (bom) return bom;
    throw new InvalidPomError(`the import of ${written.artifactId} has no version`, {
      at: reference.location,
    });
  }
}

function limitImports(count: number, last: ModelNode | undefined): void {
  if (count <= MAX_IMPORTS) return;
  throw new InputError(`more than ${MAX_IMPORTS} BOMs are imported`, { at: last?.location });
}
