import { coordinatesOf } from "../../model/coordinates.ts";
import type { ModelNode } from "../../model/node.ts";
import type { MavenRelease } from "../../model/releases/release.ts";
import type { InputError } from "../../source/input_error.ts";
import type { Project } from "../project_builder.ts";
import { baseVersion } from "../repository/layout.ts";
import type { Dependency } from "./dependency.ts";
import type { Descriptor } from "./descriptors.ts";
import type { ResolutionRules } from "./rules.ts";

const NONE: readonly GraphNode[] = [];

/**
 * One `<dependency>` at one place in a graph, as Resolver's DependencyNode. Of the nodes for one
 * artifact, one wins the version mediation. Only that winner has children.
 */
export class GraphNode {
  /** After management and any relocation. */
  dependency: Dependency;
  /** As its POM has it. */
  readonly declared: Dependency;
  /** The managed values that replaced the declared ones. */
  readonly managed: {
    readonly version?: ModelNode;
    readonly scope?: ModelNode;
    readonly optional?: ModelNode;
    readonly systemPath?: ModelNode;
    /** The dependency whose POM manages the version, if the project does not. */
    readonly by?: GraphNode;
  };
  /** The range that the version was chosen from. */
  readonly range?: string;
  /** The range, `LATEST` or `RELEASE` for which the repositories' metadata gave the version. */
  dynamicVersion?: string;
  readonly descriptor?: Descriptor;
  /** Absent for a direct dependency. */
  readonly parent?: GraphNode;
  children = NONE;
  /** Set for a loser: the node that won its conflict group. */
  winner?: GraphNode;
  /**
   * Set for a loser that has no say in its winner's scope, and that Maven's tree leaves out. In a
   * cycle, Maven may settle an artifact before it has reached the parent of such a node.
   */
  droppedInCycle = false;
  /** For a winner, the other nodes of its conflict group. */
  losers = NONE;
  /** For a winner the mediated scope; for a loser, the scope that its path would give. */
  scope: string;
  /** For a winner, the widest scope of its conflict group, which a direct dependency overrides. */
  widestScope: string;
  optional: boolean;
  /** For `inTopologicalOrder`: how many nodes of this winner's group have not been reached yet. */
  inDegree = 0;

  constructor(
    declared: Dependency,
    { dependency, managed }: Pick<GraphNode, "dependency" | "managed">,
    parent?: GraphNode,
    descriptor?: Descriptor,
    range?: string,
  ) {
    this.dependency = dependency;
    this.declared = declared;
    this.managed = managed;
    this.range = range;
    this.descriptor = descriptor;
    this.parent = parent;
    this.scope = dependency.scope;
    this.widestScope = dependency.scope;
    this.optional = dependency.optional;
  }
}

/** A project's dependencies, with the losers kept as leaves, as in `dependency:tree -Dverbose`. */
export interface Graph {
  readonly project: Project;
  readonly release: MavenRelease;
  readonly rules: ResolutionRules;
  readonly children: readonly GraphNode[];
  /** Each POM or list of versions that could not be had. The graph lacks what those would bring. */
  readonly missing: readonly InputError[];
  /** Set if a range or a relocation had the resolver read POMs that the graph may not show. */
  readonly hasDetours?: boolean;
  /** Set if the graph is about this one published artifact, the only child, and not the project. */
  readonly published?: GraphNode;
}

type Holder = { readonly children: readonly GraphNode[] };

/** Every node, losers too, depth first. */
export function nodesIn({ children }: Holder, found: GraphNode[] = []): GraphNode[] {
  for (const child of children) {
    found.push(child);
    nodesIn(child, found);
  }
  return found;
}

/** The resolved artifacts, in the order of Maven's classpath. */
export function winnersIn(holder: Holder): GraphNode[] {
  return nodesIn(holder).filter((node) => !node.winner);
}

/** The winner of a node's conflict group, which may be the node itself. */
export function winnerOf(node: GraphNode): GraphNode {
  return node.winner ?? node;
}

/** From the direct dependency down to the node itself. */
export function pathTo(node: GraphNode): GraphNode[] {
  const path = [node];
  for (let above = node.parent; above; above = above.parent) path.push(above);
  return path.reverse();
}

/** A direct dependency has the depth 1. */
export function depthOf({ parent }: GraphNode): number {
  return parent ? depthOf(parent) + 1 : 1;
}

/** The version as Maven prints it: `-SNAPSHOT` in place of a time stamp. */
export function versionOf({ dependency }: GraphNode): string {
  return baseVersion(dependency.version);
}

export function lostToOtherVersion(node: GraphNode): boolean {
  return node.winner !== undefined && versionOf(node.winner) !== versionOf(node);
}

/** As Maven prints it: `group:artifact:type[:classifier]:version:scope`. */
export function labelOf(node: GraphNode): string {
  const { id, type, classifier } = node.dependency;
  const kind = classifier ? `${type}:${classifier}` : type;
  return `${id}:${kind}:${versionOf(node)}${node.scope && `:${node.scope}`}`;
}

/** `groupId:artifactId` of what a graph is about. */
export function rootIdOf({ project, published }: Graph): string {
  const { groupId, artifactId } = published?.dependency ?? coordinatesOf(project.model);
  return `${groupId}:${artifactId}`;
}

export function rootLabelOf({ project: { model }, published }: Graph): string {
  if (published) return labelOf({ ...published, scope: "" });
  const { groupId, artifactId, version } = coordinatesOf(model);
  return [groupId, artifactId, model.text("packaging") ?? "jar", version].join(":");
}
