import type { Coordinates } from "../../model/coordinates.ts";
import type { ArtifactRequest } from "../../model/pom_source.ts";
import { allDependenciesOf, type Descriptor, Descriptors } from "./descriptors.ts";
import { Resolver, type ResolverSources } from "./resolver.ts";

/**
 * Follows the `provided` dependencies of dependencies too, as maven-dependency-tree 3.1 does
 * (Maven31DependencyCollectorBuilder).
 */
export class ResolverWithProvided extends Resolver {
  override readonly descriptors: Descriptors;

  constructor(sources: ResolverSources) {
    super(sources);
    this.descriptors = new DescriptorsWithProvided(sources, this.rules);
  }
}

class DescriptorsWithProvided extends Descriptors {
  readonly #widened = new Map<Descriptor, Descriptor>();

  override known(coordinates: Coordinates): Descriptor | undefined {
    const plain = super.known(coordinates);
    // No descriptor shows what a module has as `provided`, so each user depends on all its model.
    if (plain?.project) this.sources.poms.uses?.noteModel(plain.project);
    return plain && this.#widened.get(plain);
  }

  override async of(coordinates: Coordinates, request: ArtifactRequest): Promise<Descriptor> {
    const plain = await super.of(coordinates, request);
    const all = await allDependenciesOf(plain, this.models.environment.release);
    const dependencies = all.filter(({ scope, optional }) => !optional && scope !== "test");
    return this.#widened.getOrInsert(plain, { ...plain, dependencies });
  }
}
