import type { ModelBuilder } from "../../model/builder.ts";
import type {
  ModelBuildingResult,
  ModelSummary,
  Project,
  PublishedModel,
} from "../../model/building_result.ts";
import { type Coordinates, coordinatesOf, formatCoordinates } from "../../model/coordinates.ts";
import type { Environment } from "../../model/environment.ts";
import type { ArtifactRequest } from "../../model/pom_source.ts";
import { InvalidPomError } from "../../model/invalid_pom.ts";
import { branch, type ModelNode } from "../../model/node.ts";
import type { PomFile } from "../../model/pom_files.ts";
import type { MavenRelease } from "../../model/releases/release.ts";
import { repositoriesKey, type Repository, repositoryOf } from "../../model/repository.ts";
import { MANAGED_DEPENDENCIES } from "../../model/stages/management.ts";
import { InputError } from "../../source/input_error.ts";
import { errorsIn } from "../../source/input_errors.ts";
import type { DescriptorData } from "../descriptor_cache.ts";
import { AbsentError, NotFoundError } from "../repository/answers.ts";
import { problemOfCoordinates } from "../repository/layout.ts";
import {
  type Dependency,
  dependencyOf,
  isOptional,
  isTransitive,
  isUnexpanded,
} from "./dependency.ts";
import type { ResolverSources } from "./resolver.ts";
import type { ResolutionRules } from "./rules.ts";
import { refuseUndeclaredPrefix } from "./undeclared_prefix.ts";

/** What the resolver knows of an artifact's POM. */
export interface Descriptor extends DescriptorData {
  /**
   * Builds the POM's model again. Few are asked for, and keeping all would take too much memory.
   */
  rebuild?(): Promise<ModelBuildingResult>;
  /** Set for a module of the reactor. */
  readonly module?: PomFile;
  /** That module's project. Asking for it makes a kept result depend on all of the module. */
  readonly project?: Project;
  /** Why it has no dependencies, if its POM is missing or invalid. */
  readonly problem?: InputError;
  /** What leaves the graph incomplete. Empty for a problem after which Maven too goes on. */
  readonly missing?: readonly InputError[];
}

/**
 * Reads each artifact's POM once for all the modules of a build. Maven's counterpart is
 * DefaultArtifactDescriptorReader.
 */
export class Descriptors {
  readonly models: ModelBuilder;
  /** The first attempt at each POM, with the repositories that it asked. */
  readonly #first = new Map<string, { asked: readonly Repository[]; read: Promise<Descriptor> }>();
  /** Later attempts at a POM that was not found, by its coordinates and other repositories. */
  readonly #retries = new Map<string, Promise<Descriptor>>();
  readonly #ready = new Map<string, Descriptor>();
  readonly #withSoundPrefixes = new WeakSet<PomFile>();

  constructor(readonly sources: ResolverSources, readonly rules: ResolutionRules) {
    this.models = sources.dependencyModels;
  }

  /** The descriptor, if its POM has been found and read already. */
  known(coordinates: Coordinates): Descriptor | undefined {
    return this.#ready.get(formatCoordinates(coordinates));
  }

  /** A POM that is found serves every request. One that is not is looked for in other repositories. */
  async of(coordinates: Coordinates, request: ArtifactRequest): Promise<Descriptor> {
    const key = formatCoordinates(coordinates);
    const read = () => this.#read(coordinates, request);
    const first = this.#first.getOrInsertComputed(
      key,
      () => ({ asked: request.repositories, read: read() }),
    );
    const descriptor = await first.read;
    if (!mayBeElsewhere(descriptor)) return descriptor;
    const where = repositoriesKey(request.repositories);
    if (where === repositoriesKey(first.asked)) return descriptor;
    return this.#retries.getOrInsertComputed(key + where, read);
  }

  async #read(coordinates: Coordinates, request: ArtifactRequest): Promise<Descriptor> {
    const module = this.sources.poms.inReactor(coordinates);
    let descriptor = module
      ? await this.#ofModule(module.file)
      : await this.#ofPublished(coordinates, request);
    // Maven takes a module's model as it is, before it looks for relocations.
    if (this.rules.relocations && !module) {
      const { withUserRelocation } = await import("./user_relocations.ts");
      descriptor = withUserRelocation(descriptor, coordinates, this.rules.relocations);
    }
    if (!mayBeElsewhere(descriptor)) this.#ready.set(formatCoordinates(coordinates), descriptor);
    return descriptor;
  }

  async #ofModule(file: PomFile): Promise<Descriptor> {
    const project = (await this.sources.projects([file]))[0]!;
    const { uses } = this.sources.poms;
    uses?.described.set(file, project);
    const used = () => {
      uses?.noteModel(project);
      return project;
    };
    return {
      ...describe(project, this.models.environment, this.rules),
      module: file,
      rebuild: () => Promise.resolve(used()),
      get project() {
        return used();
      },
    };
  }

  async #ofPublished(coordinates: Coordinates, request: ArtifactRequest): Promise<Descriptor> {
    const { environment } = this.models;
    const { poms, descriptorCache } = this.sources;
    const { groupId, artifactId, version } = coordinates;
    const unnamed = problemOfCoordinates({ groupId, artifactId, version }, request.reference);
    if (unnamed) return { dependencies: [], repositories: [], problem: unnamed, missing: [] };
    let ownPomFound = false;
    try {
      const data = await descriptorCache.getOrBuild(
        { coordinates, environment, poms },
        async () => {
          const { stored } = this.models;
          const isWhole = this.rules.managesTransitively;
          await poms.publishedFiles.locate(coordinates, request);
          ownPomFound = true;
          const known = await stored?.dependency(coordinates, request, isWhole);
          if (known) return describe(known, environment, this.rules);
          const file = await this.#pomOf(coordinates, request);
          const result = await this.#modelOf(file, request.repositories);
          if (environment.release.refusesUndeclaredPrefixes) this.#checkPrefixes(result);
          await stored?.keepDependency(
            coordinates,
            request,
            isWhole,
            result,
            described(result.model),
          );
          return describe(result, environment, this.rules);
        },
      );
      const { dependencies, repositories, managed, relocation } = data;
      const rebuild = this.#rebuilder(coordinates, request.repositories);
      return { dependencies, repositories, managed, relocation, rebuild };
    } catch (problem) {
      if (!(problem instanceof InputError)) throw problem;
      // Maven goes on without a POM that is invalid or does not exist, but fails if a POM's parent
      // or BOM does not exist (DefaultArtifactDescriptorReader#loadPom).
      // Offline, Maven would not have looked even in a `file:` repository.
      const isAbsent = problem instanceof AbsentError && !ownPomFound &&
        !this.sources.repositories.offline;
      const missing = errorsIn(problem).filter((one) =>
        this.sources.repositories.strictDescriptors ||
        (!isAbsent && !(one instanceof InvalidPomError))
      );
      return { dependencies: [], repositories: [], problem, missing };
    }
  }

  #modelOf(file: PomFile, repositories: readonly Repository[]): Promise<PublishedModel> {
    return this.models.dependency(file, repositories, !this.rules.managesTransitively);
  }

  #checkPrefixes({ lineage }: ModelBuildingResult): void {
    for (const { file } of lineage) {
      if (this.#withSoundPrefixes.has(file) || !file.raw.origin) continue;
      refuseUndeclaredPrefix(file.raw.origin.source);
      this.#withSoundPrefixes.add(file);
    }
  }

  #pomOf(coordinates: Coordinates, request: ArtifactRequest): Promise<PomFile> {
    return this.sources.poms.published(coordinates, { ...request, partial: true });
  }

  #rebuilder(
    coordinates: Coordinates,
    repositories: readonly Repository[],
  ): () => Promise<ModelBuildingResult> {
    let result: Promise<ModelBuildingResult> | undefined;
    return () =>
      result ??= this.#pomOf(coordinates, { repositories, role: "a dependency" })
        .then((file) => this.#modelOf(file, repositories));
  }
}

function mayBeElsewhere({ problem }: Descriptor): boolean {
  return problem !== undefined && errorsIn(problem).some((one) => one instanceof NotFoundError);
}

/** What `describe` reads of a model, besides its repositories and management. */
function described(model: ModelNode): ModelNode {
  const relocation = model.get("distributionManagement")?.only("relocation");
  return branch("project", [branch("dependencies", transitiveIn(model)), relocation]);
}

function transitiveIn(model: ModelNode): ModelNode[] {
  return model.list("dependencies").filter((node) =>
    isTransitive(node.text("scope"), isOptional(node))
  );
}

function describe(
  { model }: ModelSummary,
  { release, ignoresRepositories }: Environment,
  rules: ResolutionRules,
): DescriptorData {
  const relocation = model.at("distributionManagement", "relocation");
  const repositories = ignoresRepositories ? [] : model.list("repositories")
    .filter((one) => !(release.dropsUnexpandedDependencies && isUnexpanded(one, ["id", "url"])))
    .map((one) => one.derive(repositoryOf));
  return {
    dependencies: transitiveIn(model)
      .filter((node) => !(release.dropsUnexpandedDependencies && isUnexpanded(node)))
      .map((node) => dependencyOf(node, release)),
    repositories,
    managed: rules.managesTransitively ? model.at(...MANAGED_DEPENDENCIES) : undefined,
    relocation: relocation && coordinatesOf(relocation),
  };
}

/** An artifact's dependencies, including those that are not transitive. */
export async function allDependenciesOf(
  { rebuild }: Descriptor,
  release: MavenRelease,
): Promise<Dependency[]> {
  const result = await rebuild?.();
  return result?.model.list("dependencies").map((node) => dependencyOf(node, release)) ?? [];
}
