import type { ModelBuilder } from "../../model/builder.ts";
import { formatCoordinates } from "../../model/coordinates.ts";
import type { Environment } from "../../model/environment.ts";
import type { ArtifactRequest, PomSource } from "../../model/pom_source.ts";
import type { ModelNode } from "../../model/node.ts";
import type { PomFile } from "../../model/pom_files.ts";
import { UnknownJdkError } from "../../model/profiles/unknown_jdk.ts";
import type { MavenRelease } from "../../model/releases/release.ts";
import { repositoriesKey } from "../../model/repository.ts";
import type { InputError, Warning } from "../../source/input_error.ts";
import { MANAGED_DEPENDENCIES } from "../../model/stages/management.ts";
import { isRange } from "../../version/range.ts";
import type { DescriptorCache } from "../descriptor_cache.ts";
import type { Project } from "../project_builder.ts";
import type { ReactorUses } from "../reactor_uses.ts";
import type { Configuration } from "../repository/configuration.ts";
import { DependencyCollector } from "./collector.ts";
import { type Dependency, dependencyOf, refuseUnexpanded } from "./dependency.ts";
import { Descriptors } from "./descriptors.ts";
import { type Graph, type GraphNode, winnersIn } from "./graph.ts";
import { entriesOf, Management } from "./management.ts";
import { rangeOf, within } from "./ranges.ts";
import { type ResolutionRules, resolutionRules } from "./rules.ts";
import { keepLosersInCycles, mediateScopes } from "./scopes.ts";

/** What the resolver needs of a session. */
export interface ResolverSources {
  readonly environment: Environment;
  readonly poms: PomSource & { readonly uses?: ReactorUses };
  readonly repositories: {
    readonly offline: boolean;
    readonly strictDescriptors?: boolean;
    readonly local: { readonly configuration: Configuration };
  };
  /** Builds the models of published POMs. */
  readonly dependencyModels: ModelBuilder;
  readonly descriptorCache: DescriptorCache;
  /** The effective models of some modules of the reactor. */
  projects(files: readonly PomFile[]): Promise<Project[]>;
  warn(warning: Warning): void;
}

/**
 * Resolves dependencies from POMs alone, as Maven Resolver does when MavenRepositorySystemUtils has
 * set it up. The modules of a build share a resolver, and so each POM that it has read.
 */
export class Resolver {
  readonly release: MavenRelease;
  readonly rules: ResolutionRules;
  readonly descriptors: Descriptors;
  readonly management: Management;
  readonly #direct = new Map<ModelNode, Dependency>();
  readonly #matchingVersions = new Map<string, Promise<readonly string[]>>();

  readonly #sources: ResolverSources;

  constructor(sources: ResolverSources) {
    this.#sources = sources;
    this.release = sources.environment.release;
    this.rules = resolutionRules(
      sources.environment.release,
      sources.repositories.local.configuration,
    );
    this.descriptors = new Descriptors(sources, this.rules);
    this.management = new Management(sources.environment.release);
  }

  /**
   * A project's graph: collects the nodes and mediates their versions, then mediates their scopes.
   *
   * @param dependencies To resolve in place of the project's own, such as a plugin's.
   * @param managed The managed `<dependencies>` to apply in place of the project's own.
   */
  async graphOf(
    project: Project,
    dependencies: readonly ModelNode[] = project.model.list("dependencies"),
    managed: ModelNode | undefined = project.model.at(...MANAGED_DEPENDENCIES),
  ): Promise<Graph> {
    const collector = new DependencyCollector(this, project, entriesOf(managed));
    const { release } = this;
    const direct = dependencies.map((node) =>
      this.#direct.getOrInsertComputed(node, () => dependencyOf(node, release))
    );
    if (release.refusesUnexpandedDependencies) direct.forEach(refuseUnexpanded);
    let children: readonly GraphNode[] | undefined;
    // A range or relocation found deep in the graph can undo a choice made near the top.
    while (!children) children = await collector.collect(direct);
    const winners = winnersIn({ children });
    mediateScopes(children, winners, this.rules.scopes);
    if (release.keepsLosersInCycles) keepLosersInCycles(winners, this.rules.scopes);
    for (const { dependency, declared } of collector.skipped) {
      const message = `Maven ${release.version} leaves out the dependencies of ` +
        `${
          formatCoordinates(dependency)
        }, as it meets another version first; manage its version to get them`;
      this.#sources.warn({ message, at: declared.node.location });
    }
    const missing = [...this.#reportUnreadPoms(winners), ...collector.unresolved];
    const graph = {
      project,
      release,
      rules: this.rules,
      children,
      missing,
      hasDetours: collector.hasDetours,
    };
    this.#sources.poms.uses?.noteGraph(graph);
    return graph;
  }

  /** Warns of each POM that Maven too would go on without, and gives the problems of the others. */
  #reportUnreadPoms(winners: readonly GraphNode[]): InputError[] {
    const missing = new Set<InputError>();
    for (const winner of winners) {
      winner.descriptor?.missing?.forEach((error) => missing.add(error));
      // A loser's POM counts too: it may relocate the loser to an artifact that has no rival.
      // No profile can do that.
      for (const { descriptor } of winner.losers) {
        descriptor?.missing?.forEach((error) =>
          error instanceof UnknownJdkError || missing.add(error)
        );
      }
      const problem = winner.descriptor?.problem;
      if (problem && !winner.descriptor!.missing?.length) {
        const message = `${problem.problem}; going on without its dependencies`;
        this.#sources.warn({ message, at: problem.location });
      }
    }
    return [...missing];
  }

  /** The published versions that a range, `LATEST` or `RELEASE` admits, newest first. */
  versionsFor(wanted: Dependency, request: ArtifactRequest): Promise<readonly string[]> {
    // Another module, or another path in the graph, may have other repositories to ask.
    const where = repositoriesKey(request.repositories);
    return this.#matchingVersions.getOrInsertComputed(
      formatCoordinates(wanted) + where,
      async () => {
        const range = isRange(wanted.version) ? rangeOf(wanted) : undefined;
        const all = await this.#sources.poms.versions(wanted, request);
        const matching = all.filter((version) =>
          !range || within(range, version, this.rules.compare)
        )
          .sort((a, b) => this.rules.compare(b, a));
        if (!range || !this.rules.versionFilter) return matching;
        const { filterVersions } = await import("./version_filter.ts");
        return filterVersions(matching, wanted, this.rules.versionFilter, this.rules.compare);
      },
    );
  }
}
