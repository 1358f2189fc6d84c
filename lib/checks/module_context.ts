import type { Jdk } from "../jvm/jdk/jdk.ts";
import type { Disk, Root } from "../jvm/roots.ts";
import type { ModelBuildingResult } from "../model/building_result.ts";
import type { Environment } from "../model/environment.ts";
import { parentsNeededFor, pluginExpressions } from "../model/evaluate.ts";
import type { Interpolator } from "../model/interpolator.ts";
import { phaseNamed, phaseOf } from "../model/lifecycle/phases.ts";
import { artifactKey } from "../model/merge/keys.ts";
import { leaf, type ModelNode } from "../model/node.ts";
import { type Parameters, parametersOf } from "../model/plugin_parameters.ts";
import type { PomFile } from "../model/pom_files.ts";
import { isOptional } from "../resolve/graph/dependency.ts";
import { type Graph, type GraphNode, pathTo } from "../resolve/graph/graph.ts";
import type { Project } from "../resolve/project_builder.ts";
import type { ResolvingSession } from "../resolve/resolving_session.ts";
import type { Session } from "../resolve/session.ts";
import type { Files } from "../source/files.ts";
import type { Location, Warning } from "../source/input_error.ts";
import { throwAll } from "../source/input_errors.ts";
import type { CheckSession, Machine } from "./check_session.ts";
import { ModuleArtifacts } from "./module_artifacts.ts";
import { requireKnownIn } from "./unknown_expressions.ts";

/** Which of a module's own dependencies a rule leaves out, with all that only they bring. */
export interface Omissions {
  readonly scopes?: readonly string[];
  readonly optional?: boolean;
}

/** A module, with all that a check or a rule may ask about it. */
export class ModuleContext {
  /** `groupId:artifactId`. */
  readonly id: string;
  /** The effective model. */
  readonly model: ModelNode;
  /** The POM as it is written. */
  readonly raw: ModelNode;
  readonly folder: string;
  /** The POM that the run was started on. */
  readonly rootPom: PomFile;
  /** Maven's system properties, user properties and profiles. */
  readonly environment: Environment;
  /** settings.xml, the user's merged with the global one. */
  readonly settings: ModelNode;
  readonly files: Files;
  readonly artifacts: ModuleArtifacts;
  readonly warn: (warning: Warning) => void;

  readonly #run: CheckSession;
  readonly #resolving: ResolvingSession;
  readonly #session: Session;
  readonly #machine: Machine;
  #graphs = new Map<string, Promise<Graph>>();
  #takesPartialGraphs = false;
  #expressions?: Interpolator;

  constructor(
    readonly project: Project,
    run: CheckSession,
    resolving: ResolvingSession,
    machine: Machine,
  ) {
    const { session } = resolving;
    this.id = artifactKey(project.model);
    this.model = project.model;
    this.raw = project.file.raw;
    this.folder = project.file.folder!;
    this.rootPom = run.root;
    this.environment = session.environment;
    this.settings = session.settings;
    this.files = machine.files;
    this.artifacts = new ModuleArtifacts(project, resolving);
    this.warn = session.warn;
    this.#run = run;
    this.#resolving = resolving;
    this.#session = session;
    this.#machine = machine;
  }

  get isRoot(): boolean {
    return this.project.file === this.rootPom;
  }

  get version(): string {
    return this.model.text("version")!;
  }

  /** Every module that is being checked, in Maven's order. */
  get reactor(): readonly ModuleContext[] {
    this.#session.poms.uses.noteAllModules();
    return this.#run.modules;
  }

  /** Its repositories of one kind, with `central`. */
  repositories(kind: "repositories" | "pluginRepositories"): readonly ModelNode[] {
    return this.#session.models.repositoriesIn(this.model, kind);
  }

  /** The entries of `.mvn/extensions.xml`. */
  get coreExtensions(): readonly ModelNode[] {
    return this.#session.coreExtensions;
  }

  /** The last phase of the build that is checked; undefined if every execution counts. */
  get phase(): string | undefined {
    return this.#run.phase;
  }

  /**
   * Whether an execution counts, by its phase.
   *
   * @param phase Undefined if neither the execution nor its goal gives a phase.
   */
  reaches(phase: string | undefined): boolean {
    if (phase === undefined) return this.phase === undefined;
    return this.#run.phases.includes(phaseNamed(this.environment.release, phase));
  }

  /** The phase that an `<execution>` names, under the name that the release's lifecycles have. */
  phaseOf(execution: ModelNode | undefined): string | undefined {
    return phaseOf(this.environment.release, execution);
  }

  /** Computes a value only for the first module that asks with this key. */
  once<T>(key: unknown, compute: () => T): T {
    return this.#run.once(key, compute);
  }

  /** Whether the user can edit an element, because it is in a POM of the reactor. */
  isEditable(node: ModelNode | undefined): boolean {
    return this.#run.isEditable(node);
  }

  /** What `${…}` means to a plugin. */
  get expressions(): Interpolator {
    return this.#expressions ??= this.#expressionsOf(this.#withParents());
  }

  #expressionsOf(projects: readonly ModelBuildingResult[]): Interpolator {
    // As `MavenSession#setProjects`: if -pl leaves the root out, the first module stands in.
    const top = this.once(
      "top-level project",
      () => this.#run.modules.find(({ isRoot }) => isRoot) ?? this.#run.modules[0],
    );
    const { environment, values } = this.#session;
    return pluginExpressions(projects, { environment, values, topLevelProject: top?.project });
  }

  /** The project and its parents, as far as they are being checked, and so have been built. */
  #withParents(): Project[] {
    const byFile = this.once(
      "projects by file",
      () => new Map(this.#run.modules.map(({ project }) => [project.file, project])),
    );
    const projects = [this.project];
    for (const { file } of this.project.lineage.slice(1)) {
      const parent = byFile.get(file);
      if (!parent) break;
      projects.push(parent);
    }
    return projects;
  }

  /**
   * A plugin's parameters, from its configuration and from `-D`. Asking for one that only a running
   * Maven could evaluate throws `NotRun`.
   */
  parameters(configuration: ModelNode | undefined, overrides = {}): Parameters {
    const { environment, expressions } = this;
    const inspect = (node: ModelNode) => this.requireKnownIn(node);
    return parametersOf(configuration, overrides, environment, expressions, inspect);
  }

  /** As `parameters`, but what only Maven could evaluate stays as it is written. */
  uncheckedParameters(configuration: ModelNode | undefined): Parameters {
    return parametersOf(configuration, {}, this.environment, this.expressions);
  }

  /** @throws {NotRun} If an evaluated parameter has a placeholder that only Maven could fill. */
  requireKnownIn(node: ModelNode): void {
    if (node.hasPlaceholder) requireKnownIn(node, this.#withParents(), this.environment);
  }

  /** The value that a plugin gets for an expression, which may look through the parents. */
  async valueOf(name: string): Promise<string | undefined> {
    const parents = await Promise.all(
      this.project.lineage.slice(1, 1 + parentsNeededFor(name))
        .map(({ file }) => this.#session.models.project(file)),
    );
    const projects = [this.project, ...parents];
    const value = this.#expressionsOf(projects).valueOf(name);
    const left = leaf("value", value ?? `\${${name}}`);
    requireKnownIn(left, projects, this.environment);
    return value;
  }

  /**
   * The dependency graph. Rules that leave out the same dependencies share a graph.
   *
   * @throws {InputError} If a POM is missing, so that no rule can pass on a part of the graph.
   */
  async graph({ scopes = [], optional = false }: Omissions = {}): Promise<Graph> {
    const all = this.model.list("dependencies");
    const isKept = all.map((dependency) =>
      !scopes.includes(dependency.text("scope")!) && !(optional && isOptional(dependency))
    );
    const graph = await this.#graphs.getOrInsertComputed(
      isKept.join(),
      () => this.#resolving.resolver.graphOf(this.project, all.filter((_, i) => isKept[i])),
    );
    return this.requireComplete(graph);
  }

  /** For a graph that does not come from `graph`, such as a plugin's. */
  requireComplete(graph: Graph): Graph {
    if (!this.#takesPartialGraphs) throwAll(graph.missing);
    return graph;
  }

  /** As `graph`, with what the dependencies declare as `provided` too. */
  async graphWithProvided(): Promise<Graph> {
    const { ResolverWithProvided } = await import("../resolve/graph/with_provided.ts");
    const resolver = this.once(ResolverWithProvided, () => new ResolverWithProvided(this.#session));
    const graph = await this.#graphs.getOrInsertComputed(
      "with provided",
      () => resolver.graphOf(this.project),
    );
    return this.requireComplete(graph);
  }

  /** The same module, whose graphs have whatever could be read. A rule cannot pass on those. */
  withPartialGraphs(): ModuleContext {
    const module = new ModuleContext(this.project, this.#run, this.#resolving, this.#machine);
    module.#graphs = this.#graphs;
    module.#takesPartialGraphs = true;
    return module;
  }

  /** Frees the graphs, which in a large reactor take more memory than the models do. */
  release(): void {
    // Not clear(), which leaves the graphs in V8's old table until a full collection.
    for (const key of this.#graphs.keys()) this.#graphs.delete(key);
  }

  /** In bytes; undefined if there is no such file. */
  sizeOf(path: string): number | undefined {
    return this.#machine.sizeOf(path);
  }

  /** In milliseconds; undefined if there is no such file. */
  modifiedAt(path: string): number | undefined {
    return this.#machine.modifiedAt(path);
  }

  /** The classes of a jar or a folder. */
  classesAt(path: string): Root {
    return this.#machine.roots.at(path);
  }

  /** The files as they are on disk, without the workspace's changes, as jars are read. */
  get disk(): Disk {
    return this.#machine.roots.disk;
  }

  /** The JDKs that may be read, the preferred JDK first. */
  jdks(): Iterable<Jdk> {
    return this.#machine.jdks();
  }

  /** The Maven that would run the build, and how that is known. */
  maven(): ReturnType<Machine["maven"]> {
    return this.#machine.maven();
  }

  /**
   * The first of these elements that the user can edit, at its artifactId if it has one. What comes
   * from a published parent is reported at the `<parent>` that brings it in.
   */
  locationOf(...nodes: readonly (ModelNode | undefined)[]): Location {
    const candidates = nodes.map((node) => node?.get("artifactId") ?? node);
    const editable = candidates.find((node) => this.isEditable(node));
    if (editable) return editable.location!;
    const top = this.project.lineage.findLast(({ file }) => file.folder !== undefined)!.file.raw;
    const parent = candidates.some((node) => node?.origin) ? top.get("parent") : undefined;
    return ((parent ?? this.raw).get("artifactId") ?? this.raw).location!;
  }

  locationOfExecution(execution: { readonly node: ModelNode } | undefined): Location | undefined {
    return execution && this.locationOf(execution.node);
  }

  /** The last declaration on a node's dependency trail that the user can edit. */
  locationOfDependency(node: GraphNode): Location {
    return this.locationOf(...pathTo(node).map(({ declared }) => declared.node).reverse());
  }
}
