// Every stage that makes an effective model is called in this file, in the order in which it runs.
// Maven's counterpart is DefaultModelBuilder#build. Each stage returns a new model.
import { basename } from "node:path";
import { NO_CACHE } from "../source/cache.ts";
import { InputError } from "../source/input_error.ts";
import { type Bom, Boms, importerOf } from "./boms.ts";
import {
  type BuildContext,
  BuildContexts,
  profilesOf,
  refuseUndecided,
  repositoriesOf,
  withOwnProfilesRedecided,
} from "./build_context.ts";
import type { ModelBuildingResult, ModelData, Project, PublishedModel } from "./building_result.ts";
import type { Coordinates } from "./coordinates.ts";
import type { Environment } from "./environment.ts";
import { expressionsOf } from "./expressions.ts";
import { bindLifecycle } from "./lifecycle/bind.ts";
import type { Packaging } from "./lifecycle/lifecycles.ts";
import { idKey } from "./merge/keys.ts";
import type { Merger } from "./merge/mergers.ts";
import type { ArtifactRequest, PomSource } from "./pom_source.ts";
import type { ModelNode } from "./node.ts";
import { type Parent, ParentSearch } from "./parent_search.ts";
import { fullyParsed, refersToSkippedSection, withoutUnusedSections } from "./partial_parse.ts";
import { infersFromReactor, type PomFile } from "./pom_files.ts";
import { withConditionsResolved } from "./profiles/activation.ts";
import type { PomUse } from "./profiles/relevance.ts";
import { refuseUnknownProperties } from "./profiles/unknown_jdk.ts";
import { RawModels } from "./raw_models.ts";
import type { Repository } from "./repository.ts";
import { StageCache } from "./stage_cache.ts";
import { withDetectedOs } from "./stages/detect_os.ts";
import { withBomTypeImported } from "./stages/imports.ts";
import { withRelativePath } from "./stages/infer.ts";
import { interpolateModel } from "./stages/interpolate.ts";
import { alignPaths, normalizeUrls } from "./stages/locations.ts";
import { importsOf, manageDependencies, managePlugins } from "./stages/management.ts";
import { idsUsedBy, narrowManagement } from "./stages/narrow.ts";
import { defaultScopes, mergeDuplicates, withCommandLineVersion } from "./stages/normalize.ts";
import { expandConfiguration } from "./stages/plugin_configuration.ts";
import { reflectSharedItems } from "./stages/shared_items.ts";
import { unknownGetters } from "./stages/unknown_getters.ts";
import { validateBuild, validateEffectiveModel, validateProject } from "./stages/validate.ts";
import {
  refuseOwnParent,
  requireKnownModelVersion,
  validatePublished,
  validateRawModel,
} from "./stages/validate_raw.ts";
import { Facts, type Question } from "./stored/facts.ts";
import { StoredModels } from "./stored/stored_models.ts";

export type { ModelBuildingResult };

/** The stages that a plugin can replace, as the flatten plugin does. */
export interface Stages extends Pick<Merger, "injectProfile" | "inherit"> {
  /** Tells the models that these stages have built from others in the cache. */
  readonly name?: string;
}

/** Gives a project's build extensions their versions, and finds the bindings of its packaging. */
export type LoadExtensions = (
  project: ModelBuildingResult,
) => Promise<{ model: ModelNode; packaging: Packaging | InputError }>;

/** Builds effective models: of the reactor's projects, and of the POMs that they depend on. */
export class ModelBuilder {
  readonly boms: Boms;
  /** Absent if the release infers nothing. */
  readonly rawModels?: RawModels;
  /** The published models of earlier runs. Absent if there is no cache. */
  readonly stored?: StoredModels;
  readonly #cache: StageCache;
  readonly #contexts: BuildContexts;
  readonly #parents: ParentSearch;

  constructor(
    readonly environment: Environment,
    readonly source: PomSource,
    readonly superPom: ModelNode,
    readonly stages: Stages = environment.release.merger,
  ) {
    this.#cache = new StageCache(environment.release);
    const { publishedFiles, disk } = source;
    // A later run could not tell what `forcedProfile` would have answered.
    const keeps = publishedFiles.cache !== NO_CACHE && !environment.forcedProfile;
    const facts = keeps ? new Facts(environment, disk.files) : undefined;
    this.#contexts = new BuildContexts(environment, disk.files, facts);
    if (environment.release.infersRawModel) {
      const ownProfiles = (file: PomFile) => profilesOf(file.raw, this.#contexts.forProject(file));
      this.rawModels = new RawModels(environment, source.disk, ownProfiles);
    }
    const withProfiles = (data: ModelData) => this.#injectProfiles(data);
    this.#parents = new ParentSearch(this, withProfiles);
    this.boms = new Boms(
      { environment: this.#publishedEnvironment, source },
      (wanted, request, isImporterOnDisk) => this.#bom(wanted, request, isImporterOnDisk),
    );
    this.stored = facts &&
      new StoredModels(source, facts, this.boms, withProfiles, stages.name);
  }

  /** The same environment, but `stored` hears what is read of it. */
  get #publishedEnvironment(): Environment {
    return this.#contexts.facts?.environment ?? this.environment;
  }

  /** A POM as it is written, with all that the release infers filled in. */
  rawModel(file: PomFile): ModelNode {
    return this.rawModels?.of(file) ?? file.raw;
  }

  /** A model's repositories of one kind, and `central` even if the release's models do not show it. */
  repositoriesIn(
    model: ModelNode,
    kind: "repositories" | "pluginRepositories",
  ): readonly ModelNode[] {
    const own = model.list(kind);
    return own.some((one) => idKey(one) === "central")
      ? own
      : [...own, ...this.superPom.list(kind)];
  }

  /** The model of a project on disk, or of one of its parents, without the lifecycle's plugins. */
  async project(file: PomFile): Promise<ModelBuildingResult> {
    const context = this.#contexts.forProject(file);
    // Validate the POM, activate its profiles, find its parent, and so on up to the last parent.
    const lineage = await this.#readLineage(file, context, []);
    // Inject each POM's active profiles, and let it inherit, from the super POM down.
    const inherited = this.#inherit(lineage, context);
    const result = this.#interpolate(inherited, lineage, context, []);
    let { model } = result;
    if (file.folder !== undefined && this.environment.release.interpolatesPropertiesFirst) {
      for (const one of unknownGetters(model, result.expressions, file.folder)) {
        this.source.warn?.(one);
      }
    }
    if (file.folder !== undefined) model = alignPaths(model, file.folder);
    model = managePlugins(model, this.environment.release.merger);
    model = await this.boms.importInto(model, importerOf(result));
    model = manageDependencies(model);
    model = defaultScopes(model);
    refuseUnknownProperties(model.list("dependencies"), this.environment);
    validateEffectiveModel(model, this.environment);
    validateProject(model);
    return { ...result, model };
  }

  /** As `project`, and then the stages that need the packaging's plugins. */
  async projectWithLifecycle(file: PomFile, loadExtensions: LoadExtensions): Promise<Project> {
    const result = await this.project(file);
    const { model: withExtensions, packaging } = await loadExtensions(result);
    const isUnknown = packaging instanceof InputError;
    const { goals, plugins } = this.#cache.bindingsOf(isUnknown ? undefined : packaging);
    const { release } = this.environment;
    let model = bindLifecycle(withExtensions, plugins, release.merger);
    if (file.folder !== undefined) validateBuild(model, this.environment);
    model = defaultScopes(model);
    // Maven's profiles and pluginManagement show the finished form of items that they share.
    if (release.sharesItems) model = reflectSharedItems(model, file.raw);
    model = expandConfiguration(model, release);
    return { ...result, file, bound: isUnknown ? packaging : goals, model };
  }

  /** A project's last stage, once all are built: what os-maven-plugin changes as Maven starts. */
  afterProjectsRead(project: Project, detectedOs: ReadonlyMap<string, string>): Project {
    let model = withDetectedOs(project.model, detectedOs);
    if (this.environment.release.sharesItems) model = reflectSharedItems(model, project.file.raw);
    return { ...project, model };
  }

  /**
   * The model of a dependency. As in DefaultArtifactDescriptorReader#loadPom, it is built without
   * `-P`, the profiles of settings.xml, a folder, or any of the stages for plugins.
   *
   * @param repositories Where its parents and BOMs are looked for, before its own repositories.
   * @param narrow Whether to keep only the management that its own dependencies use, for speed.
   */
  async dependency(
    file: PomFile,
    repositories: readonly Repository[],
    narrow = true,
  ): Promise<PublishedModel> {
    validatePublished(file, this.environment.release);
    const result = await this.#published(file, repositories, narrow ? "dependency" : "whole");
    let { model } = result;
    const used = narrow ? idsUsedBy(model) : undefined;
    model = await this.boms.importInto(model, importerOf(result), used);
    model = manageDependencies(model);
    model = defaultScopes(model);
    const passedOn = model.list("dependencies").filter((one) => one.text("scope") !== "test");
    refuseUnknownProperties(passedOn, this.#publishedEnvironment);
    validateEffectiveModel(model, this.#publishedEnvironment);
    return { ...result, model };
  }

  /** A project's POM and its parents, without the work of merging them. */
  lineageOf(file: PomFile): Promise<ModelData[]> {
    return this.#readLineage(file, this.#contexts.forProject(file), []);
  }

  /** A BOM from the reactor, from an earlier run, or else from the repositories. */
  async #bom(
    wanted: Coordinates,
    request: ArtifactRequest,
    isImporterOnDisk: boolean,
  ): Promise<Bom> {
    const { source, stored } = this;
    const own = (isImporterOnDisk ? this.rawModels?.find(wanted) : undefined) ??
      source.inReactor(wanted)?.file;
    const build = async () =>
      this.#published(own ?? await source.published(wanted, request), request.repositories, "bom");
    let rebuilt: Promise<PublishedModel> | undefined;
    const rebuild = () => rebuilt ??= build();
    const known = own ? undefined : await stored?.bom(wanted, request, rebuild);
    if (known) return known;
    const built = await build();
    const fingerprint = own ? undefined : await stored?.keepBom(wanted, request, built);
    const { model } = built;
    return { ...importerOf(built), model: () => model, fingerprint, rebuild };
  }

  /** A dependency or a BOM, as far as interpolation. */
  async #published(
    file: PomFile,
    repositories: readonly Repository[],
    use: PomUse,
  ): Promise<PublishedModel> {
    const context = this.#contexts.forDependency(file);
    const lineage = await this.#readLineage(file, context, repositories);
    for (const { file } of lineage) if (file.folder) this.source.uses?.shared.add(file);
    const build = () => this.#buildPublished(lineage, context, repositories, use);
    const asked = new Set<Question>();
    const result = context.facts ? context.facts.during(asked, build) : build();
    return { ...result, interpolated: result.model, asked };
  }

  /** If a placeholder needs a section that the partial parse skipped, the whole POMs are used. */
  #buildPublished(
    lineage: readonly ModelData[],
    context: BuildContext,
    repositories: readonly Repository[],
    use: PomUse,
  ): ModelBuildingResult {
    const narrow = use === "dependency";
    const build = (lineage: readonly ModelData[]) =>
      this.#interpolate(this.#inherit(lineage, context, narrow), lineage, context, repositories);
    refuseUndecided(lineage, context, use);
    const result = build(lineage);
    if (!refersToSkippedSection(result.model)) return result;
    const whole = lineage.map((data) => {
      const file = fullyParsed(data.file);
      return { ...data, file, profiles: profilesOf(file.raw, context) };
    });
    return build(withOwnProfilesRedecided(whole, context));
  }

  /** Validates the POM, activates its profiles and finds its parent, and so on up. */
  async #readLineage(file: PomFile, context: BuildContext, repositories: readonly Repository[]) {
    const lineage: ModelData[] = [];
    let next: Parent = { file, onDisk: context.basedir !== undefined };
    while (true) {
      const { raw } = next.file;
      this.#validate(next.file, context);
      lineage.push({ ...next, profiles: profilesOf(raw, context) });
      if (!raw.get("parent")) return withOwnProfilesRedecided(lineage, context);
      next = await this.#parents.next(lineage, context, repositories);
    }
  }

  #validate(file: PomFile, { isProject, basedir }: BuildContext): void {
    const { environment } = this;
    const { release } = environment;
    const raw = this.rawModel(file);
    if (isProject && file.folder !== undefined) {
      this.#cache.validateOnce(file, () => validateRawModel(file, raw, environment));
    } else if (isProject && basedir && !release.infersRawModel && infersFromReactor(raw)) {
      // Maven 3 holds a project's published parents to its own model version.
      requireKnownModelVersion(raw, environment);
    }
    for (const check of release.minimalChecks) check(raw, file);
    refuseOwnParent(raw);
  }

  /** One POM with its active profiles. */
  #injectProfiles(data: ModelData): ModelNode {
    return this.#cache.withProfiles(data, () => {
      const model = mergeDuplicates(this.rawModel(data.file), this.environment.release.merger);
      return this.#withProfiles(model, this.#rawProfiles(data));
    });
  }

  #withProfiles(model: ModelNode, profiles: readonly ModelNode[]): ModelNode {
    let result = model;
    for (const profile of profiles) result = this.stages.injectProfile(result, profile);
    return result;
  }

  /** A POM's active profiles as its raw model has them. */
  #rawProfiles({ file, profiles }: ModelData): readonly ModelNode[] {
    const written = file.raw.list("profiles");
    const raw = this.rawModel(file).list("profiles");
    return raw === written ? profiles : profiles.map((one) => raw[written.indexOf(one)] ?? one);
  }

  /** From the super POM down, each POM inherits from the result so far, and gets its profiles. */
  #inherit(lineage: readonly ModelData[], context: BuildContext, narrow = false): ModelNode {
    const { release } = this.environment;
    const modelVersion = lineage.at(-1)!.file.raw.text("modelVersion");
    const superPom = release.superPomFor(this.superPom, modelVersion);
    let parent = this.#injectProfiles({
      file: { raw: superPom } as PomFile,
      onDisk: false,
      profiles: profilesOf(superPom, context),
    });
    for (const data of lineage.slice(1).reverse()) {
      const above = parent;
      parent = this.#cache.inherited(above, data, () => this.#inheritOne(data, above, []));
    }
    const model = this.#inheritOne(lineage[0]!, parent, context.settingsProfiles ?? [], narrow);
    return release.infersRawModel && context.isProject ? withRelativePath(model, lineage) : model;
  }

  #inheritOne(
    data: ModelData,
    parent: ModelNode,
    settingsProfiles: readonly ModelNode[],
    narrow = false,
  ): ModelNode {
    const { injectsProfilesLast } = this.environment.release;
    const own = injectsProfilesLast
      ? this.rawModel(data.file)
      : this.#withProfiles(this.#injectProfiles(data), settingsProfiles);
    const pending = injectsProfilesLast ? [...this.#rawProfiles(data), ...settingsProfiles] : [];
    const used = narrow ? idsUsedBy(own, parent, ...pending) : undefined;
    const model = this.stages.inherit(
      narrowManagement(own, used),
      narrowManagement(parent, used),
      data.onDisk ? basename(data.file.folder!) : undefined,
    );
    return this.#withProfiles(model, pending);
  }

  /** Expands `${…}`. Only then are the model's imports and repositories known. */
  #interpolate(
    inherited: ModelNode,
    lineage: readonly ModelData[],
    context: BuildContext,
    known: readonly Repository[],
  ): ModelBuildingResult {
    const environment = context.isProject ? this.environment : this.#publishedEnvironment;
    const { release } = environment;
    // A raw model has the values of `-D` already.
    let model = this.rawModels ? inherited : withCommandLineVersion(inherited, environment);
    const expressions = expressionsOf(model, environment, context.basedir, !context.isProject);
    model = context.isProject
      ? withConditionsResolved(model, lineage[0]!.file.raw, context)
      : withoutUnusedSections(model);
    model = interpolateModel(model, expressions, release);
    if (release.injectsProfilesLast) model = mergeDuplicates(model, release.merger);
    if (release.extendsImports) model = withBomTypeImported(model);
    model = normalizeUrls(model);
    const repositories = repositoriesOf(this.repositoriesIn(model, "repositories"), context, known);
    return { model, lineage, expressions, imports: importsOf(model), repositories };
  }
}
