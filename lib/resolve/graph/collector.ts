import { formatCoordinates } from "../../model/coordinates.ts";
import type { ArtifactRequest } from "../../model/pom_source.ts";
import { artifactKey } from "../../model/merge/keys.ts";
import { type Repository, withRepositories } from "../../model/repository.ts";
import { InputError } from "../../source/input_error.ts";
import { isRange } from "../../version/range.ts";
import type { Project } from "../project_builder.ts";
import { type Dependency, excludes, type Exclusion, relocatedTo } from "./dependency.ts";
import type { Descriptor } from "./descriptors.ts";
import { GraphNode, pathTo, versionOf } from "./graph.ts";
import type { ManagedDependency, ManagedEntries } from "./management.ts";
import { RangeConstraints, rangeOf, unsolvable } from "./ranges.ts";
import type { Resolver } from "./resolver.ts";

/** The largest real graphs have a few thousand. */
const MAX_ARTIFACTS = 50_000;
const MAX_RELOCATIONS = 20;
const NONE: readonly GraphNode[] = [];

/**
 * A node whose children are being collected, with what the path to that node hands down to them.
 */
interface CollectionContext {
  /** Absent for the project itself. */
  readonly node?: GraphNode;
  readonly excluded: readonly Exclusion[];
  readonly repositories: readonly Repository[];
  /**
   * Set below an artifact that is relocated to another of its versions. BfDependencyCollector
   * exempts that artifact's dependencies from managed versions, along with the artifact.
   */
  readonly keepsVersions: boolean;
}

/** The nodes that ask for one artifact, in whatever version (ConflictMarker). */
interface ConflictGroup {
  readonly nodes: GraphNode[];
  winner: GraphNode | undefined;
}

/**
 * Collects one project's graph and mediates its versions, breadth first, so that the first node of
 * a conflict group is the nearest. Maven does this in two passes (DfDependencyCollector, then
 * ConflictResolver with NearestVersionSelector). One pass never has to collect a loser's children.
 */
export class DependencyCollector {
  readonly #constraints: RangeConstraints;
  /** From old conflict key to new: a relocated artifact conflicts under both (ConflictMarker). */
  readonly #relocatedKeys = new Map<string, string>();
  /** Set when a range or a relocation turns up that may change a winner chosen earlier. */
  #mustRestart = false;
  readonly #unresolved = new Set<InputError>();
  /** The nodes whose contexts get `keepsVersions`. */
  readonly #renumbered = new Set<GraphNode>();
  /** The highest version of each range, by conflict key and range. */
  readonly #highest = new Map<string, string>();
  /** The winners whose dependencies Maven fails to collect. */
  skipped: GraphNode[] = [];
  /** Set once a range or a relocation has turned up. */
  hasDetours = false;

  constructor(
    readonly resolver: Resolver,
    readonly project: Project,
    readonly managed: ManagedEntries,
  ) {
    this.#constraints = new RangeConstraints(resolver.rules.compare);
  }

  /** Why some ranges got no version. The graph has no node for those dependencies. */
  get unresolved(): InputError[] {
    return [...this.#unresolved].sort((a, b) => a.message.localeCompare(b.message));
  }

  /**
   * Gives the nodes of the direct dependencies, with the graph below them. Gives undefined if it
   * must be called again, which then starts with the ranges and relocations that this call found.
   */
  async collect(direct: readonly Dependency[]): Promise<readonly GraphNode[] | undefined> {
    const { repositories } = this.project;
    const top: CollectionContext = { excluded: [], repositories, keepsVersions: false };
    let result = NONE;
    const conflictGroups = new Map<string, ConflictGroup>();
    this.#mustRestart = false;
    this.#unresolved.clear();
    this.skipped = [];
    this.#constraints.startPass();
    let atDepth = [top];
    while (atDepth.length > 0) {
      const collected = await this.#childrenOf(atDepth, direct);
      if (this.#mustRestart) return undefined;
      const next: CollectionContext[] = [];
      for (const { context, children } of collected) {
        if (context.node) context.node.children = children;
        else result = children;
        this.#mediate(context, children, conflictGroups, next);
      }
      if (conflictGroups.size > MAX_ARTIFACTS) {
        throw new InputError(`the graph has more than ${MAX_ARTIFACTS} artifacts`, {
          at: this.project.model.location,
        });
      }
      atDepth = next;
    }
    if (this.#constraints.dropUnasked()) return undefined;
    conflictGroups.forEach(linkLosers);
    return result;
  }

  /**
   * Makes a node for each selected dependency at one depth. Most nodes are for POMs that an earlier
   * module has read, so only the others are waited for.
   */
  async #childrenOf(atDepth: readonly CollectionContext[], direct: readonly Dependency[]) {
    const waits: Promise<unknown>[] = [];
    const slots = atDepth.map((context) => {
      const { node: parent, keepsVersions } = context;
      const selected = (parent?.descriptor?.dependencies ?? direct)
        .filter((declared) => isSelected(declared, context));
      const nodes: (GraphNode | undefined)[] = selected.map((declared, i) => {
        const applied = this.#manage(declared, parent, keepsVersions);
        const known = applied.descriptor ??= this.#plainDescriptor(applied.dependency);
        if (known) return new GraphNode(declared, applied, parent, known);
        waits.push(
          this.#collectNode(declared, applied, context, 0).then((node) => nodes[i] = node),
        );
      });
      return { context, nodes };
    });
    await Promise.all(waits);
    return slots.map(({ context, nodes }) => (
      { context, children: nodes.filter((node) => node !== undefined) }
    ));
  }

  #manage(
    declared: Dependency,
    parent: GraphNode | undefined,
    keepVersion: boolean,
  ): ManagedDependency {
    const { management, rules } = this.resolver;
    const applied = management.apply(this.managed, declared, !parent, keepVersion);
    return parent && rules.managesTransitively
      ? management.applyPath(applied, parent, keepVersion)
      : applied;
  }

  /**
   * The descriptor, if it has been read and there is no range to resolve or relocation to follow.
   */
  #plainDescriptor(dependency: Dependency): Descriptor | undefined {
    if (isDynamicVersion(dependency) || dependency.systemPath) return undefined;
    const descriptor = this.resolver.descriptors.known(dependency);
    return descriptor?.relocation ? undefined : descriptor;
  }

  /**
   * Puts one node's children into their conflict groups. A child wins a group that has no winner
   * yet, and its own children are then collected at the next depth, by way of `next`.
   */
  #mediate(
    context: CollectionContext,
    children: readonly GraphNode[],
    conflictGroups: Map<string, ConflictGroup>,
    next: CollectionContext[],
  ): void {
    const groups = children.map((node) => {
      const key = this.#groupKeyOf(node.dependency);
      const group = conflictGroups.getOrInsertComputed(
        key,
        () => ({ nodes: [], winner: undefined }),
      );
      group.nodes.push(node);
      return group;
    });
    for (const [i, node] of children.entries()) {
      const group = groups[i]!;
      if (group.winner || !this.#meetsRanges(node)) continue;
      if (group.nodes.length > 1 && this.#hasHigherSibling(node, group)) continue;
      group.winner = node;
      // What a war or an ear packs is not collected (FatArtifactTraverser).
      if (
        node.descriptor?.dependencies.length &&
        !node.dependency.artifactType.includesDependencies
      ) {
        if (this.#isSkipped(node, group)) this.skipped.push(node);
        else next.push(contextBelow(context, node, this.#renumbered.has(node)));
      }
    }
  }

  #groupKeyOf({ key }: Dependency): string {
    while (this.#relocatedKeys.has(key)) key = this.#relocatedKeys.get(key)!;
    return key;
  }

  /**
   * Whether Maven's collector has met another version of a winner first, and so has not looked below
   * the winner. It meets the highest version of a range first.
   */
  #isSkipped(winner: GraphNode, { nodes }: ConflictGroup): boolean {
    const { skips } = this.resolver.rules;
    if (skips === "none") return false;
    const counts = (node: GraphNode) => skips === "all" || !node.range;
    if (!counts(winner)) return false;
    const { range, dependency } = nodes.find((node) =>
      counts(node) && node.dependency.key === winner.dependency.key
    )!;
    const first = this.#highest.get(`${dependency.key} ${range}`) ?? dependency.version;
    return first !== winner.dependency.version;
  }

  #meetsRanges({ dependency }: GraphNode): boolean {
    return this.#constraints.allow(dependency.key, dependency.version);
  }

  /** Among siblings the higher version wins, not the first (NearestVersionSelector#isNearer). */
  #hasHigherSibling(node: GraphNode, { nodes }: ConflictGroup): boolean {
    return nodes.some((other) =>
      other !== node && other.parent === node.parent && this.#meetsRanges(other) &&
      this.resolver.rules.compare(other.dependency.version, node.dependency.version) > 0
    );
  }

  /**
   * Resolves a range, reads the POM, and follows a relocation. Gives undefined if the artifact is
   * relocated to one that is excluded, or if its range gets no version.
   */
  async #collectNode(
    declared: Dependency,
    { dependency: wanted, managed }: ManagedDependency,
    context: CollectionContext,
    relocations: number,
  ): Promise<GraphNode | undefined> {
    const { node: parent, repositories } = context;
    const above = parent ? pathTo(parent) : NONE;
    const path = above.map((one) => `${one.dependency.artifactId}:${versionOf(one)}`);
    const role = `a dependency of ${[artifactKey(this.project.model), ...path].join(" -> ")}`;
    const request = { repositories, reference: managed.version ?? declared.node, role };
    let dependency = wanted;
    if (isDynamicVersion(wanted)) {
      this.hasDetours = true;
      const version = await this.#resolveVersion(wanted, request, above);
      if (version === undefined) return undefined;
      dependency = { ...wanted, version };
    }
    const descriptor = dependency.systemPath
      ? undefined
      : await this.resolver.descriptors.of(dependency, request);
    const chain = descriptor?.relocation ? await this.#relocationsOf(dependency, request) : [];
    const relocated = chain.at(-1);
    if (!relocated) {
      const range = isRange(wanted.version) ? wanted.version : undefined;
      const node = new GraphNode(declared, { dependency, managed }, parent, descriptor, range);
      if (isDynamicVersion(wanted) && !onlyVersionOf(wanted)) node.dynamicVersion = wanted.version;
      return node;
    }
    if (relocations + chain.length > MAX_RELOCATIONS) {
      throw new InputError(`the relocations of ${formatCoordinates(declared)} form a cycle`, {
        at: declared.node.location,
      });
    }
    this.hasDetours = true;
    const key = this.#groupKeyOf(relocated);
    for (const former of [dependency, ...chain]) {
      if (this.#groupKeyOf(former) === key) continue;
      this.#relocatedKeys.set(this.#groupKeyOf(former), key);
      this.#mustRestart = true;
    }
    if (!isSelected(relocated, context)) return undefined;
    // A relocation to another version of the same artifact is not managed back to the old version
    // (DfDependencyCollector#processDependency).
    const keepVersion = relocated.key === dependency.key;
    const applied = this.#manage(relocated, parent, keepVersion);
    // Maven's "version managed from" shows the version after the relocation.
    const replaced = applied.managed.version
      ? { ...declared, version: relocated.version }
      : declared;
    const node = await this.#collectNode(replaced, applied, context, relocations + 1);
    if (node && keepVersion && this.resolver.rules.collectsBreadthFirst) this.#renumbered.add(node);
    return node;
  }

  /**
   * Each artifact that a dependency is relocated to in turn. Neither management nor exclusions act
   * between the steps (DefaultArtifactDescriptorReader#loadPom).
   */
  async #relocationsOf(asked: Dependency, request: ArtifactRequest): Promise<Dependency[]> {
    const { descriptors, release } = this.resolver;
    const chain: Dependency[] = [];
    while (chain.length <= MAX_RELOCATIONS) {
      const current = chain.at(-1) ?? asked;
      const { relocation } = await descriptors.of(current, request);
      if (!relocation) break;
      const base = release.relocatesFromRequest ? asked : current;
      const next = relocatedTo(current, {
        groupId: relocation.groupId || base.groupId,
        artifactId: relocation.artifactId || base.artifactId,
        version: relocation.version || base.version,
      });
      if (formatCoordinates(next) === formatCoordinates(current)) break;
      chain.push(next);
    }
    return chain;
  }

  /** The highest published version that meets this range and, if it can, the artifact's others. */
  async #resolveVersion(
    wanted: Dependency,
    request: ArtifactRequest,
    above: readonly GraphNode[],
  ): Promise<string | undefined> {
    const only = this.resolver.rules.versionFilter ? undefined : onlyVersionOf(wanted);
    const matching = only ? [only] : await this.#publishedVersions(wanted, request);
    if (matching.length === 0) return undefined;
    this.#highest.set(`${wanted.key} ${wanted.version}`, matching[0]!);
    // Maven chooses an artifact's version without looking below that artifact (ConflictResolver).
    const isBelowItself = above.some((one) => one.dependency.key === wanted.key);
    if (isRange(wanted.version) && !isBelowItself && this.#constraints.add(wanted)) {
      this.#mustRestart = true;
    }
    return matching.find((one) => this.#constraints.allow(wanted.key, one)) ?? matching[0];
  }

  /** If there are none, it notes why, so that the rest of the graph can still be collected. */
  async #publishedVersions(
    wanted: Dependency,
    request: ArtifactRequest,
  ): Promise<readonly string[]> {
    try {
      const matching = await this.resolver.versionsFor(wanted, request);
      if (matching.length > 0) return matching;
      const problem = `no version of ${formatCoordinates(wanted)}, ${request.role}, is published`;
      this.#unresolved.add(new InputError(problem, { at: request.reference?.location }));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.#unresolved.add(error);
    }
    return [];
  }
}

/** The version of a range such as `[1.0]`, which needs no metadata. */
function onlyVersionOf(wanted: Dependency): string | undefined {
  const [only, other] = isRange(wanted.version) ? rangeOf(wanted) : [];
  return !other && only?.lower?.version === only?.upper?.version ? only?.lower?.version : undefined;
}

function isDynamicVersion({ version }: Dependency): boolean {
  return isRange(version) || version === "LATEST" || version === "RELEASE";
}

/**
 * Links a conflict group's winner and losers. A loser that is a range takes the winner's version.
 */
function linkLosers({ nodes, winner }: ConflictGroup): void {
  if (!winner) throw unsolvable(nodes);
  if (nodes.length === 1) return;
  winner.losers = nodes.toSpliced(nodes.indexOf(winner), 1);
  for (const loser of winner.losers) {
    loser.winner = winner;
    if (loser.range) loser.dependency = { ...loser.dependency, version: winner.dependency.version };
  }
}

/** As ExclusionDependencySelector. A descriptor lists only what is transitive to begin with. */
function isSelected(dependency: Dependency, { excluded }: CollectionContext): boolean {
  return !excluded.some((exclusion) => excludes(exclusion, dependency));
}

function contextBelow(
  { excluded, repositories }: CollectionContext,
  node: GraphNode,
  keepsVersions: boolean,
): CollectionContext {
  const { exclusions } = node.dependency;
  return {
    node,
    excluded: exclusions.length > 0 ? excluded.concat(exclusions) : excluded,
    repositories: withRepositories(repositories, node.descriptor!.repositories),
    keepsVersions,
  };
}
