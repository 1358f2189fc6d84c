import { ModelBuilder } from "../model/builder.ts";
import { type Environment, forDependencies } from "../model/environment.ts";
import { pluginExpressions } from "../model/evaluate.ts";
import type { Interpolator } from "../model/interpolator.ts";
import { artifactKey } from "../model/merge/keys.ts";
import type { ModelNode } from "../model/node.ts";
import { type Overrides, type Parameters, parametersOf } from "../model/plugin_parameters.ts";
import type { PomFile } from "../model/pom_files.ts";
import { PropertyView } from "../model/property_view.ts";
import type { MavenRelease } from "../model/releases/release.ts";
import { detectOs, OS_DETECTOR, usesOsDetector } from "../model/stages/detect_os.ts";
import type { Cache } from "../source/cache.ts";
import type { Warning } from "../source/input_error.ts";
import type { Pom } from "../tree/pom.ts";
import type { PomTree } from "../tree/tree.ts";
import type { XmlDocument } from "../xml/nodes.ts";
import { allInOrder, mapWithConcurrency } from "./concurrency.ts";
import { type DescriptorCache, InMemoryDescriptorCache } from "./descriptor_cache.ts";
import { Plugins } from "./plugins.ts";
import type { ReactorThenRepositories } from "./pom_source.ts";
import { type Project, ProjectBuilder } from "./project_builder.ts";
import { inReactorOrder } from "./reactor_order.ts";
import type { Repositories } from "./repository/repositories.ts";

/** What a session is made of. `lib/host/open_session.ts` gets these from this machine. */
export interface SessionParts {
  /** The Maven release, the properties and the profiles that were asked for. */
  readonly environment: Environment;
  /** settings.xml, the user's merged with the global one. */
  readonly settings: ModelNode;
  /** What plugins can ask besides the model, by expression, such as `settings.localRepository`. */
  readonly values: ReadonlyMap<string, string>;
  readonly poms: ReactorThenRepositories;
  readonly repositories: Repositories;
  readonly superPom: ModelNode;
  /** What runs keep for later runs. */
  readonly cache: Cache;
  /** Where the resolver remembers what it has worked out of published POMs. */
  readonly descriptorCache: DescriptorCache;
  /** The entries of `.mvn/extensions.xml`. */
  readonly coreExtensions: readonly ModelNode[];
  /** An XML file in a jar on this machine, if the jar has it. */
  xmlInJar(path: string, name: string): XmlDocument | undefined;
  /** The text of /etc/os-release, for os-maven-plugin. */
  osRelease(): string | undefined;
  warn(warning: Warning): void;
}

/** Some projects in Maven's order, with the session that their extensions have acted on. */
export interface StartedSession {
  readonly session: Session;
  readonly projects: Project[];
}

/** One run of Maven over a reactor, short of running a goal. Only its caches ever change. */
export class Session {
  /** Includes `os.detected.*`, in a session that `start` gave for projects with os-maven-plugin. */
  readonly environment: Environment;
  readonly settings: ModelNode;
  readonly values: ReadonlyMap<string, string>;
  readonly poms: ReactorThenRepositories;
  readonly repositories: Repositories;
  readonly superPom: ModelNode;
  readonly coreExtensions: readonly ModelNode[];
  readonly xmlInJar: SessionParts["xmlInJar"];
  readonly warn: SessionParts["warn"];
  readonly cache: Cache;
  readonly descriptorCache: DescriptorCache;
  /** Builds the models of the reactor's projects. */
  readonly models: ModelBuilder;
  /** Builds the models of the published POMs that the projects depend on. */
  readonly dependencyModels: ModelBuilder;
  readonly plugins: Plugins;

  readonly #parts: SessionParts;
  readonly #builder: ProjectBuilder;
  readonly #detectedOs?: ReadonlyMap<string, string>;
  readonly #projectsWithOs = new Map<Project, Project>();
  readonly #sessionsWithOs = new Map<string, Session>();

  /**
   * Only `start` passes `builder` and `detectedOs`, for a session that shares this one's projects.
   */
  constructor(
    parts: SessionParts,
    builder: ProjectBuilder = projectBuilderFor(parts),
    detectedOs?: ReadonlyMap<string, string>,
  ) {
    const { environment } = parts;
    this.environment = detectedOs
      ? {
        ...environment,
        systemProperties: new PropertyView(environment.systemProperties, detectedOs),
      }
      : environment;
    this.settings = parts.settings;
    this.values = parts.values;
    this.poms = parts.poms;
    this.repositories = parts.repositories;
    this.superPom = parts.superPom;
    this.coreExtensions = parts.coreExtensions;
    this.xmlInJar = parts.xmlInJar;
    this.warn = parts.warn;
    this.cache = parts.cache;
    this.descriptorCache = parts.descriptorCache;
    this.models = builder.models;
    this.dependencyModels = new ModelBuilder(
      forDependencies(this.environment),
      parts.poms,
      parts.superPom,
    );
    this.plugins = builder.plugins;
    this.#parts = parts;
    this.#builder = builder;
    this.#detectedOs = detectedOs;
  }

  /** The Maven release whose answers this session gives. */
  get release(): MavenRelease {
    return this.environment.release;
  }

  /** The reactor. Its modules are read the first time that it is asked for. */
  tree(): PomTree {
    return this.poms.tree();
  }

  /** A session with the same settings and repositories for another reactor. */
  withTree(tree: PomTree): Session {
    return this.withParts({ poms: this.poms.withTree(tree) });
  }

  /** The same session, before it has looked up any POM. */
  afresh(): Session {
    return this.withParts({
      poms: this.poms.afresh(),
      descriptorCache: new InMemoryDescriptorCache(),
    });
  }

  /** A session like this one but for some parts. It has built no project yet. */
  withParts(parts: Partial<SessionParts>): Session {
    return new Session({ ...this.#parts, ...parts });
  }

  /**
   * Builds some projects, and lets their extensions act. As in Maven, os-maven-plugin in one
   * project sets `os.detected.*` for all of them, and for their dependencies' POMs.
   */
  async start(files: readonly PomFile[]): Promise<StartedSession> {
    const projects = await this.projects(files);
    const detects = this.coreExtensions.some((one) => artifactKey(one) === OS_DETECTOR) ||
      projects.some(({ model }) => usesOsDetector(model));
    if (!detects || this.#detectedOs || !projects[0]) return { session: this, projects };
    const detected = detectOs(this.environment, projects[0].model, this.#parts.osRelease());
    const session = this.#sessionsWithOs.getOrInsertComputed(
      JSON.stringify([...detected]),
      () => new Session(this.#parts, this.#builder, detected),
    );
    return { session, projects: projects.map((project) => session.#withOs(project)) };
  }

  /** As `start`, for some modules of the reactor. */
  startModules(modules: readonly Pom[]): Promise<StartedSession> {
    return this.start(this.inCollectionOrder(modules).map(({ file }) => file));
  }

  /**
   * Maven collects an aggregator's modules before the aggregator, and sorts from that order
   * (DefaultProjectBuilder#build).
   */
  inCollectionOrder(modules: readonly Pom[]): Pom[] {
    const collected = new Set<Pom>();
    const collect = (pom: Pom) => {
      for (const link of pom.submodules) if (link.active) collect(link.pom);
      collected.add(pom);
    };
    collect(this.tree().root);
    const wanted = new Set(modules);
    return [...collected.union(wanted)].filter((pom) => wanted.has(pom));
  }

  /** More projects of a started session, in the order in which Maven would build them. */
  async projects(files: readonly PomFile[]): Promise<Project[]> {
    const projects = await allInOrder(files.map((file) => this.project(file)));
    return inReactorOrder(projects, this.release).map((project) => this.#withOs(project));
  }

  /** The model of one POM, before any extension has acted on it. */
  project(file: PomFile): Promise<Project> {
    return this.#builder.project(file);
  }

  #withOs(project: Project): Project {
    const detected = this.#detectedOs;
    if (!detected) return project;
    return this.#projectsWithOs.getOrInsertComputed(
      project,
      () => this.models.afterProjectsRead(project, detected),
    );
  }

  /** Maps the modules one at a time, or a few at a time once there are downloads to wait for. */
  mapWithConcurrency<T, U>(modules: readonly T[], work: (module: T) => Promise<U>): Promise<U[]> {
    return mapWithConcurrency(modules, this.repositories, work);
  }

  /** What `${…}` means to a project's plugins. */
  expressionsOf(project: Project): Interpolator {
    return pluginExpressions([project], this);
  }

  /** A plugin's parameters, from its configuration and the caller's overrides. */
  parameters(
    project: Project,
    configuration: ModelNode | undefined,
    overrides: Overrides = {},
  ): Parameters {
    return parametersOf(configuration, overrides, this.environment, this.expressionsOf(project));
  }
}

function projectBuilderFor(parts: SessionParts): ProjectBuilder {
  const models = new ModelBuilder(parts.environment, parts.poms, parts.superPom);
  const plugins = new Plugins({ ...parts, models });
  const { coreExtensions, poms, warn } = parts;
  return new ProjectBuilder(models, plugins, coreExtensions, poms.disk.files, warn);
}
