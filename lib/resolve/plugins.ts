import type { ModelBuilder, ModelBuildingResult } from "../model/builder.ts";
import { type Coordinates, coordinatesOf } from "../model/coordinates.ts";
import { type Environment, systemProperty } from "../model/environment.ts";
import { expressionsOf } from "../model/expressions.ts";
import {
  COMPONENTS_XML,
  PLUGIN_XML,
  type PluginDescriptor,
  readPackaging,
  readPluginDescriptor,
} from "../model/lifecycle/descriptors.ts";
import type { Packaging } from "../model/lifecycle/lifecycles.ts";
import { lifecyclesOf } from "../model/lifecycle/phases.ts";
import { needsDescriptor, type PlannedGoal, planOf } from "../model/lifecycle/plan.ts";
import { type ArtifactRequest, findPom, type PomSource } from "../model/pom_source.ts";
import { artifactKey, pluginKey } from "../model/merge/keys.ts";
import { leaf, type ModelNode } from "../model/node.ts";
import { repositoryOf, withRepositories } from "../model/repository.ts";
import { extensionsOf } from "../model/stages/detect_os.ts";
import {
  firstOfEachTopic,
  InputError,
  type TopicWarning,
  type Warning,
} from "../source/input_error.ts";
import { isSnapshot } from "../version/bump.ts";
import { compareVersions } from "../version/compare.ts";
import { admits, isRange } from "../version/range.ts";
import type { XmlDocument } from "../xml/nodes.ts";
import { allInOrder } from "./concurrency.ts";
import { pluginChangersIn } from "./plugin_changers.ts";
import type { Project } from "./project_builder.ts";
import { AbsentError } from "./repository/answers.ts";
import type { Repositories } from "./repository/repositories.ts";

/** Extensions that bind other goals to a packaging of Maven's own. */
const REBINDERS = /:(takari-lifecycle-plugin|groovy-eclipse-compiler)$/;

export function meetsPrerequisite(maven: string, required: string | undefined): boolean {
  if (!required) return true;
  return isRange(required) ? admits(required, maven) : compareVersions(required, maven) <= 0;
}

/** Why `effective` cannot show the plugins of a project's packaging, if so. */
function unknownPackagingOf({ bound }: Project): Warning[] {
  return bound instanceof InputError
    ? [{ message: `${bound.problem}, so its plugins are missing here`, at: bound.location }]
    : [];
}

/** Why a module's plugins are incomplete, if Maven fails too: an extension is unreadable, or none is there. */
function missingExtensionOf(
  { file, model, bound }: Project,
  hasCoreExtensions: boolean,
): InputError[] {
  // A published POM is mostly read for its licence or dependencies, which need no extension.
  if (!file.folder || !(bound instanceof InputError)) return [];
  return bound.cause || (!hasCoreExtensions && extensionsOf(model).length === 0) ? [bound] : [];
}

/** What `Plugins` needs of a session. */
export interface PluginSources {
  readonly environment: Environment;
  readonly models: ModelBuilder;
  readonly poms: PomSource;
  readonly repositories: Pick<Repositories, "fileOf" | "versionsOf">;
  readonly coreExtensions: readonly ModelNode[];
  xmlInJar(path: string, name: string): XmlDocument | undefined;
  warn(warning: Warning): void;
}

/** What only a build's plugins and extensions can tell: their versions, goals and packagings. */
export class Plugins {
  readonly #descriptors = new Map<string, PluginDescriptor>();

  readonly #sources: PluginSources;

  constructor(sources: PluginSources) {
    this.#sources = sources;
  }

  /** Warns of what the projects' models cannot show of their plugins, and gives what is missing. */
  reportGaps(projects: readonly Project[]): InputError[] {
    const gaps = projects.map((project) => this.gapsOf(project));
    firstOfEachTopic(gaps.flatMap(({ warnings }) => warnings)).forEach(this.#sources.warn);
    return gaps.flatMap(({ missing }) => missing);
  }

  /** As `reportGaps` for one project, with the warnings left to the caller. */
  gapsOf(project: Project): { warnings: TopicWarning[]; missing: InputError[] } {
    const warnings = [
      ...pluginChangersIn([project]).map((warning) => ({ topic: warning.message, warning })),
      ...unknownPackagingOf(project).map((warning) => ({
        topic: JSON.stringify(warning),
        warning,
      })),
    ];
    const { coreExtensions, environment } = this.#sources;
    const hasCoreExtensions = coreExtensions.length > 0 ||
      systemProperty(environment, "maven.ext.class.path") !== undefined;
    return { warnings, missing: missingExtensionOf(project, hasCoreExtensions) };
  }

  /** The goals that run in some phases, in order. */
  async plan(project: Project, phases: readonly string[]): Promise<PlannedGoal[]> {
    if (project.bound instanceof InputError) throw project.bound;
    const plugins = await allInOrder(
      project.model.list("build", "plugins").map((plugin) =>
        plugin.list("executions").length > 0 ? this.#withVersion(plugin, project) : plugin
      ),
    );
    const descriptors = await allInOrder(
      plugins.filter(needsDescriptor).map(async (plugin) =>
        [pluginKey(plugin), await this.descriptorOf(plugin, project)] as const
      ),
    );
    const model = project.model.update(["build", "plugins"], (list) => list.withChildren(plugins));
    const { release } = this.#sources.environment;
    return planOf(model, project.bound, phases, new Map(descriptors), release);
  }

  /**
   * Gives a version to each plugin that has none, as Maven has done by the time that
   * `help:effective-pom` runs.
   *
   * @param which The plugins to do so for; all of the build's by default.
   * @param onUnknown Hears of each version that could not be looked up. By default that throws.
   */
  async withVersions(
    project: ModelBuildingResult,
    which = project.model.list("build", "plugins"),
    onUnknown?: (error: InputError) => void,
  ): Promise<ModelNode> {
    const plugins = await allInOrder(
      project.model.list("build", "plugins").map((plugin) =>
        !which.includes(plugin) ? plugin : this.#withVersion(plugin, project).catch((error) => {
          if (error instanceof AbsentError) {
            const message = `${pluginKey(plugin)} has no version: ${error.problem}`;
            this.#sources.warn({ message, at: plugin.location });
          } else if (error instanceof InputError && onUnknown) onUnknown(error);
          else throw error;
          return plugin;
        })
      ),
    );
    return project.model.update(["build", "plugins"], (list) => list.withChildren(plugins));
  }

  async descriptorOf(plugin: ModelNode, project: ModelBuildingResult): Promise<PluginDescriptor> {
    const jar = await this.#jarOf(plugin, project);
    return this.#descriptors.getOrInsertComputed(jar, () => {
      const document = this.#sources.xmlInJar(jar, PLUGIN_XML);
      if (document) return readPluginDescriptor(document);
      throw new InputError(`${pluginKey(plugin)} is not a Maven plugin`, { at: plugin.location });
    });
  }

  /** The `<prerequisites>` of a plugin's release: the lowest Maven that runs it, or a range. */
  async requiredMaven(plugin: Coordinates, request: ArtifactRequest): Promise<string | undefined> {
    const { environment, models, poms } = this.#sources;
    const file = await findPom(poms, plugin, request);
    const required = expressionsOf(file.raw, environment).text(
      file.raw.at("prerequisites", "maven"),
    );
    if (!required?.includes("${")) return required;
    // Prerequisites are not inherited, but the property in them may be.
    const { model } = await models.dependency(file, request.repositories);
    return model.at("prerequisites", "maven")?.value;
  }

  /** Where a project's plugins are looked for. */
  requestFor({ model }: ModelBuildingResult, reference: ModelNode): ArtifactRequest {
    const { models } = this.#sources;
    const repositories = [
      ...models.repositoriesIn(model, "pluginRepositories"),
      ...models.environment.settingsRepositories?.list("pluginRepositories") ?? [],
    ].map(repositoryOf);
    return {
      repositories: withRepositories([], repositories),
      reference,
      role: `a plugin of ${artifactKey(model)}`,
    };
  }

  /**
   * The bindings of a project's packaging: from an extension that declares it, or else Maven's own.
   * If Maven has the packaging, only `REBINDERS` are asked, so no other extension is downloaded.
   */
  async packagingOf(project: ModelBuildingResult): Promise<Packaging | InputError> {
    const packaging = await this.#declaredPackagingOf(project);
    const isWhole = packaging instanceof InputError || lifecyclesOf(this.#sources.environment).site;
    return isWhole ? packaging : { ...packaging, site: {} };
  }

  async #declaredPackagingOf(project: ModelBuildingResult): Promise<Packaging | InputError> {
    const { packagings, ignoresPackagingCase } = this.#sources.environment.release;
    const declared = project.model.get("packaging");
    const written = declared?.value ?? "jar";
    const name = ignoresPackagingCase ? written.toLowerCase() : written;
    const builtIn = packagings.get(name);
    let failure: InputError | undefined;
    for (
      const extension of [...extensionsOf(project.model), ...this.#sources.coreExtensions]
    ) {
      if (builtIn && !REBINDERS.test(artifactKey(extension))) continue;
      try {
        const components = this.#sources.xmlInJar(
          await this.#jarOf(extension, project),
          COMPONENTS_XML,
        );
        const packaging = components && readPackaging(components, name);
        if (packaging) return packaging;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        failure ??= error;
      }
    }
    if (builtIn && !failure) return builtIn;
    return new InputError(`the goals of the packaging "${name}" are not known`, {
      at: declared?.location,
      hint: failure
        ? `${failure.problem}\n${failure.hint ?? ""}`.trim()
        : `No extension declares it in ${COMPONENTS_XML}.`,
      cause: failure,
    });
  }

  async #jarOf(plugin: ModelNode, project: ModelBuildingResult): Promise<string> {
    const coordinates = coordinatesOf(await this.#withVersion(plugin, project));
    return this.#sources.repositories.fileOf(
      { ...coordinates, extension: "jar" },
      this.requestFor(project, plugin),
    );
  }

  /**
   * Maven gives a plugin without a version the metadata's release, or else the newest that it can
   * run (DefaultPluginVersionResolver).
   */
  async #withVersion(plugin: ModelNode, project: ModelBuildingResult): Promise<ModelNode> {
    if (plugin.text("version")) return plugin;
    const { poms, repositories, environment } = this.#sources;
    const maven = environment.release.version;
    const coordinates = coordinatesOf(plugin);
    const request = this.requestFor(project, plugin);
    const module = poms.inReactor(coordinates);
    const { all, release, latest } = module
      ? { all: await poms.versions(coordinates, request), release: undefined, latest: undefined }
      : await repositories.versionsOf(coordinates, request);
    const newestFirst = all
      .toSorted((a, b) => Number(isSnapshot(a)) - Number(isSnapshot(b)) || compareVersions(b, a));
    const preferred = release ?? latest;
    for (const version of new Set([...preferred ? [preferred] : [], ...newestFirst])) {
      if (await this.#canRun({ ...coordinates, version }, request)) {
        return plugin.with(leaf("version", version));
      }
    }
    throw new InputError(`no version of ${pluginKey(plugin)} runs on Maven ${maven}`, {
      at: plugin.location,
    });
  }

  async #canRun(plugin: Coordinates, request: ArtifactRequest): Promise<boolean> {
    const { repositories, environment, poms, xmlInJar, warn } = this.#sources;
    const { descriptorRequires } = environment.release;
    if (!descriptorRequires || poms.inReactor(plugin)) {
      return this.#canRunByPom(plugin, request);
    }
    const doubt = (why: string) =>
      warn({
        message: `taking ${plugin.artifactId} ${plugin.version}, though Maven may choose an ` +
          `older version: ${why}`,
        at: request.reference?.location,
      });
    let descriptor: PluginDescriptor | undefined;
    try {
      const jar = await repositories.fileOf({ ...plugin, extension: "jar" }, request);
      const document = xmlInJar(jar, PLUGIN_XML);
      descriptor = document && readPluginDescriptor(document);
    } catch (error) {
      if (error instanceof AbsentError) return false;
      if (!(error instanceof InputError)) throw error;
      if (!await this.#canRunByPom(plugin, request)) return false;
      doubt(error.problem);
      return true;
    }
    // Maven takes a jar that is no plugin, and fails later.
    if (!descriptor) return true;
    const { requiredMaven, requiredJava } = descriptor;
    const fitsMaven = requiredMaven && descriptorRequires === "Java and Maven"
      ? meetsPrerequisite(environment.release.version, requiredMaven)
      : await this.#canRunByPom(plugin, request);
    if (!fitsMaven || !requiredJava) return fitsMaven;
    const java = environment.systemProperties.get("java.version") ?? environment.javaRelease;
    // Java 8 calls itself 1.8, and a plugin may call it either.
    const short = (version: string) => version.replace(/(?<![\d.])1\.8/g, "8");
    if (java) return meetsPrerequisite(short(java), short(requiredJava));
    doubt(`it needs Java ${requiredJava}, and no JDK was found`);
    return true;
  }

  /** Maven runs a plugin that has no POM, and passes over a listed version that has no jar either. */
  async #canRunByPom(plugin: Coordinates, request: ArtifactRequest): Promise<boolean> {
    const { repositories, environment } = this.#sources;
    try {
      return meetsPrerequisite(
        environment.release.version,
        await this.requiredMaven(plugin, request),
      );
    } catch (error) {
      if (!(error instanceof AbsentError)) throw error;
    }
    return repositories.fileOf({ ...plugin, extension: "jar" }, request).then(
      () => true,
      (error) => {
        if (error instanceof AbsentError) return false;
        throw error;
      },
    );
  }
}
