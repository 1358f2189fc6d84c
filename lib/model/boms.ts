import { InputError } from "../source/input_error.ts";
import { type Coordinates, coordinatesOf, formatCoordinates } from "./coordinates.ts";
import { findPom, type Need, type PomSource } from "./lineage.ts";
import type { ModelNode } from "./node.ts";
import type { PomFile } from "./pom_files.ts";
import type { Repository } from "./repository.ts";
import { importManagement, MANAGED_DEPENDENCIES } from "./stages/management.ts";
import { narrowManagement } from "./stages/narrow.ts";
import { Trail } from "./trail.ts";
import type { Built } from "./builder.ts";

/** Far more than any real project has. */
const MAX_IMPORTS = 2000;

/** The BOMs that the models of one builder import. Each is read and merged once. */
export class Boms {
  readonly #loading = new Map<string, Promise<Built>>();
  readonly #ready = new Map<string, Built>();
  readonly #managed = new Map<string, ModelNode>();
  readonly #keys = new Map<ModelNode, string>();
  readonly #imported = new Trail<ModelNode>();

  /** @param interpolated Gives a BOM's model, with its own imports still in it. */
  constructor(
    readonly source: PomSource,
    readonly interpolated: (file: PomFile, known: readonly Repository[]) => Promise<Built>,
  ) {}

  /** Gets every BOM at hand first, so that merging them can be synchronous and see cycles. */
  async prepare({ model, imports, repositories }: Built, seen = new Set<string>()): Promise<void> {
    const role = `a BOM of ${model.text("groupId")}:${model.text("artifactId")}`;
    await Promise.all(
      imports.filter((one) => !this.#managed.has(this.#keyOf(one))).map(async (reference) => {
        const coordinates = this.#bomOf(reference);
        const key = this.#keyOf(reference);
        if (seen.has(key)) return;
        if (seen.add(key).size > MAX_IMPORTS) {
          throw new InputError(`more than ${MAX_IMPORTS} BOMs are imported`, {
            at: reference.location,
          });
        }
        const bom = await this.#load(coordinates, {
          repositories,
          reference,
          role,
        });
        await this.prepare(bom, seen);
      }),
    );
  }

  #keyOf(reference: ModelNode): string {
    return this.#keys.getOrInsertComputed(
      reference,
      () => formatCoordinates(this.#bomOf(reference)),
    );
  }

  #bomOf(reference: ModelNode): Coordinates {
    const written = coordinatesOf(reference);
    const bom = written.version ? written : this.source.inTree(written);
    if (bom) return bom;
    throw new InputError(`the import of ${written.artifactId} has no version`, {
      at: reference.location,
    });
  }

  importInto(
    model: ModelNode,
    importers: readonly string[],
    used?: ReadonlySet<string | undefined>,
  ): ModelNode {
    return importManagement(model, (reference) => {
      const key = this.#keyOf(reference);
      if (importers.includes(key)) {
        throw new InputError(`BOM imports form a cycle: ${[...importers, key].join(" -> ")}`, {
          at: reference.location,
          hint: "Remove one of these imports. A BOM must not inherit from a POM that imports it.",
        });
      }
      const bom = this.#managed.getOrInsertComputed(
        key,
        () => this.importInto(this.#ready.get(key)!.model, [...importers, key]),
      );
      return narrowManagement(bom, used).list(...MANAGED_DEPENDENCIES);
    }, this.#imported);
  }

  /** The imports through which a managed version came, outermost first. None if it did not. */
  importsLeadingTo(
    version: ModelNode,
    importer: Built,
  ): { importer: Built; reference: ModelNode; bom: Built }[] {
    for (const reference of importer.imports) {
      const key = this.#keyOf(reference);
      const bom = this.#ready.get(key)!;
      if (
        !this.#managed.get(key)?.list(...MANAGED_DEPENDENCIES).some((entry) =>
          entry.get("version") === version
        )
      ) continue;
      return [{ importer, reference, bom }, ...this.importsLeadingTo(version, bom)];
    }
    return [];
  }

  #load(coordinates: Coordinates, need: Need): Promise<Built> {
    const key = formatCoordinates(coordinates);
    return this.#loading.getOrInsertComputed(key, async () => {
      const file = await findPom(this.source, coordinates, { ...need, skim: true });
      const built = await this.interpolated(file, need.repositories);
      this.#ready.set(key, built);
      return built;
    });
  }
}
