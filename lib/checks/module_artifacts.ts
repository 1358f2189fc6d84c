import type { Coordinates } from "../model/coordinates.ts";
import type { ArtifactRequest, PomSource } from "../model/pom_source.ts";
import { pluginKey } from "../model/merge/keys.ts";
import type { ModelNode } from "../model/node.ts";
import { filesOf } from "../resolve/classpath.ts";
import type { Explanation } from "../resolve/graph/explain.ts";
import type { Graph, GraphNode } from "../resolve/graph/graph.ts";
import { addedGraphOf, pluginGraphOf } from "../resolve/graph/plugin_graph.ts";
import type { Project } from "../resolve/project_builder.ts";
import type { Artifact } from "../resolve/repository/layout.ts";
import type { ResolvingSession } from "../resolve/resolving_session.ts";

/** What a check may ask of the repositories and the reactor, on behalf of one module. */
export class ModuleArtifacts {
  readonly #project: Project;
  readonly #resolving: ResolvingSession;

  constructor(project: Project, resolving: ResolvingSession) {
    this.#project = project;
    this.#resolving = resolving;
  }

  /** The folders on this machine that have a repository's layout. */
  get localFolders(): readonly string[] {
    return this.#resolving.session.repositories.localFolders;
  }

  /**
   * A request to the module's plugin repositories.
   *
   * @param reference The element that asks for the artifact.
   * @param role Says in an error what the artifact is for.
   */
  pluginRequest(reference: ModelNode, role: string): ArtifactRequest {
    return { ...this.#resolving.session.plugins.requestFor(this.#project, reference), role };
  }

  /** The path of an artifact, which is downloaded if need be. */
  fileOf(artifact: Artifact, request: ArtifactRequest): Promise<string> {
    return this.#resolving.session.repositories.fileOf(artifact, request);
  }

  /** The jar or the classes folder of each dependency node. */
  filesOf(nodes: readonly GraphNode[], project = this.#project): Promise<string[]> {
    return filesOf(nodes, project, this.#resolving.session.repositories);
  }

  /** The path of the file at a URL; undefined if there is none, or it cannot be had offline. */
  fileAt(url: string): Promise<string | undefined> {
    return this.#resolving.session.repositories.fileAt(url);
  }

  versions(artifact: Coordinates, request: ArtifactRequest): ReturnType<PomSource["versions"]> {
    return this.#resolving.session.poms.versions(artifact, request);
  }

  /** The project of an artifact, if that is a module of the reactor. */
  async reactorProject(artifact: Coordinates): Promise<Project | undefined> {
    const { session } = this.#resolving;
    const pom = session.poms.inReactor(artifact);
    const project = pom && await session.project(pom.file);
    if (project) session.poms.uses.noteModel(project);
    return project;
  }

  /** The effective model of an artifact, if that is a module of the reactor. */
  async reactorModel(artifact: Coordinates): Promise<ModelNode | undefined> {
    return (await this.reactorProject(artifact))?.model;
  }

  /** A plugin of the module, with the version that Maven would choose if the POM gives none. */
  async withVersion(plugin: ModelNode): Promise<ModelNode> {
    const model = await this.#resolving.session.plugins.withVersions(this.#project, [plugin]);
    return model.at("build", "plugins")?.withKey(pluginKey, pluginKey(plugin))[0] ?? plugin;
  }

  /** All that a plugin runs with. */
  pluginGraph(plugin: ModelNode): Promise<Graph> {
    return pluginGraphOf(plugin, this.#project, this.#resolving);
  }

  /** What the module adds to a plugin's `<dependencies>`. */
  addedPluginGraph(plugin: ModelNode): Promise<Graph> {
    return addedGraphOf(plugin, this.#project, this.#resolving);
  }

  /** Why a dependency node has its version, and where to change that. */
  async explain(node: GraphNode, graph: Graph): Promise<Explanation> {
    const { explain } = await import("../resolve/graph/explain.ts");
    return explain(node, graph, this.#resolving);
  }
}
