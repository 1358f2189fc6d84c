import { isRange } from "../../version/range.ts";
import { pathOfElement } from "../../xml/deferred.ts";
import { repositoriesOf } from "../build_context.ts";
import type { ModelData } from "../building_result.ts";
import { type Coordinates, coordinatesOf } from "../coordinates.ts";
import { MemoTrie } from "../memo_trie.ts";
import { idKey } from "../merge/keys.ts";
import type { ModelNode } from "../node.ts";
import type { ArtifactRequest, PomSource } from "../pom_source.ts";
import { type Repository, repositoryOf, withRepositories } from "../repository.ts";
import type { Fact, Facts, Question } from "./facts.ts";

/** What one POM brought to a model, and the way to the same for its parent. */
export interface StoredPom {
  /** Its path and stamp. */
  readonly file: string;
  readonly facts: readonly Fact[];
  readonly parent?: {
    readonly coordinates: Coordinates;
    /** The repositories that the child adds for finding its parents. */
    readonly repositories: readonly Repository[];
    /** The cache's key of the parent's `StoredPom`, which is made from that content. */
    readonly key: string;
  };
}

/** Records what went into a POM's lineage, and tells whether this run would read the same lineage. */
export class Lineages {
  readonly #keys = new MemoTrie<Promise<string | undefined>>();
  readonly #parents = new Map<string, StoredPom | undefined>();
  /** The keys of the parents that are unchanged, and whose own parents are too. */
  readonly #unchanged = new Set<string>();

  /** @param withProfiles Gives a POM with its active profiles, which may add repositories. */
  constructor(
    readonly source: PomSource,
    readonly facts: Facts,
    readonly withProfiles: (data: ModelData) => ModelNode,
  ) {}

  /**
   * Undefined if the lineage has something that a later run cannot check.
   *
   * @param asked What the build of the model asked, apart from its profiles.
   */
  async record(
    lineage: readonly ModelData[],
    asked: ReadonlySet<Question>,
  ): Promise<StoredPom | undefined> {
    let parentKey: string | undefined;
    for (const data of lineage.slice(1).reverse()) {
      const { size } = this.facts.askedByProfilesOf(pathOf(data));
      parentKey = await this.#keys.at([data.file, parentKey, size, ...data.profiles])
        .remember(() => this.#store(data, parentKey));
      if (!parentKey) return undefined;
    }
    return this.#recordOf(lineage[0]!, parentKey, asked);
  }

  async #store(data: ModelData, parentKey: string | undefined): Promise<string | undefined> {
    const record = await this.#recordOf(data, parentKey, new Set());
    if (!record) return undefined;
    const { cache } = this.source.publishedFiles;
    const key = `parent ${cache.fingerprintOf(JSON.stringify(record))}`;
    cache.write(key, record);
    return key;
  }

  async #recordOf(
    data: ModelData,
    parentKey: string | undefined,
    asked: ReadonlySet<Question>,
  ): Promise<StoredPom | undefined> {
    const { raw, folder } = data.file;
    const path = pathOf(data);
    const file = folder === undefined ? this.source.publishedFiles.stampedPath(path) : undefined;
    const reference = raw.get("parent");
    // Maven 4 fills the placeholders of these two versions from the user's root project.
    const isOpen = raw.get("version")?.hasPlaceholder || reference?.get("version")?.hasPlaceholder;
    if (!file || isOpen || isRange(reference?.text("version") ?? "")) return undefined;
    const facts = await this.facts.answers(this.facts.askedByProfilesOf(path).union(asked));
    if (!facts || !reference || !parentKey) return facts && { file, facts };
    const repositories = this.facts.environment.ignoresRepositories
      ? []
      : this.withProfiles(data).list("repositories").filter(isNotCentral).map(repositoryOf);
    const coordinates = coordinatesOf(reference);
    return { file, facts, parent: { coordinates, repositories, key: parentKey } };
  }

  /**
   * Asks the repositories what a build would ask, in the same order, and stops at the first change.
   *
   * @throws {InputError} If a POM cannot be had.
   */
  async isUnchanged(
    own: StoredPom,
    coordinates: Coordinates,
    request: ArtifactRequest,
  ): Promise<boolean> {
    const { facts } = this;
    const files = this.source.publishedFiles;
    const keys: string[] = [];
    let named = request.repositories;
    let pom: StoredPom | undefined = own;
    let path = await files.locate(coordinates, request);
    while (pom.file === files.stampedPath(path) && await facts.hold(pom.facts)) {
      const parent: StoredPom["parent"] = pom.parent;
      if (!parent || this.#unchanged.has(parent.key)) {
        for (const key of keys) this.#unchanged.add(key);
        return true;
      }
      keys.push(parent.key);
      pom = this.#parents.getOrInsertComputed(parent.key, (key) => files.cache.read(key));
      if (!pom || this.source.inReactor(parent.coordinates)) return false;
      named = withRepositories(named, parent.repositories);
      const repositories = repositoriesOf([], facts, named);
      path = await files.locate(parent.coordinates, { repositories, role: "a parent" });
    }
    return false;
  }
}

/** The address of `central` is the run's, and so is never stored. Each request has it already. */
export function isNotCentral(repository: ModelNode): boolean {
  return idKey(repository) !== "central";
}

function pathOf({ file }: ModelData): string {
  return pathOfElement(file.raw.origin!);
}
