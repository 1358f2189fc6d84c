import type { Files } from "../source/files.ts";
import { pathOfElement } from "../xml/deferred.ts";
import type { ModelData } from "./building_result.ts";
import type { Environment } from "./environment.ts";
import { isolatesPublishedPoms } from "./expressions.ts";
import type { ModelNode } from "./node.ts";
import { isShareable, type PomFile } from "./pom_files.ts";
import {
  type ActivationContext,
  activeProfilesOf,
  isActiveByDefault,
  withSettingsProfiles,
} from "./profiles/activation.ts";
import { type PomUse, relevanceTest } from "./profiles/relevance.ts";
import { hasJdk, namesUnknownProperty, type UnknownJdkError } from "./profiles/unknown_jdk.ts";
import { type Repository, repositoryOf, withRepositories } from "./repository.ts";
import type { Facts } from "./stored/facts.ts";

/** What the stages know of the POM whose model is being built. It holds for its parents too. */
export interface BuildContext extends ActivationContext {
  /** False for a dependency or a BOM. */
  readonly isProject: boolean;
  /** The cache of `profilesOf`. */
  readonly activeProfiles: Map<ModelNode, readonly ModelNode[]>;
  /** Hears what a published POM's build asks of `environment` and `files`, if models are kept. */
  readonly facts?: Facts;
}

/**
 * Makes the context of each build of a model, and with it activates the profiles of settings.xml.
 */
export class BuildContexts {
  readonly #ofDependencies = new Map<string, BuildContext>();

  constructor(readonly environment: Environment, readonly files: Files, readonly facts?: Facts) {}

  forProject({ raw, folder }: PomFile): BuildContext {
    return this.#create(this.environment, true, raw.text("packaging") ?? "jar", folder, [raw]);
  }

  /**
   * A dependency has no folder and sees no `-P` or settings, so only its packaging tells it apart,
   * and in Maven 4 its properties.
   */
  forDependency({ raw, folder }: PomFile): BuildContext {
    const shared = this.#forPackaging(raw.text("packaging") ?? "jar");
    if (!this.environment.release.activatesByProjectModel) return shared;
    // Maven 4 builds a BOM of the reactor in its folder.
    const isIsolated = folder === undefined;
    return { ...shared, basedir: folder, isIsolated, lineage: [raw], activeProfiles: new Map() };
  }

  #forPackaging(packaging: string): BuildContext {
    return this.#ofDependencies.getOrInsertComputed(packaging, () => {
      const { facts } = this;
      const none = new Set<string>();
      const noProfiles = { activeProfiles: none, inactiveProfiles: none, settingsProfiles: [] };
      // Trying each JDK that some dependency names would take too long, so none is tried here.
      const environment = {
        ...facts?.environment ?? this.environment,
        ...noProfiles,
        trialJdk: undefined,
      };
      const isIsolated = isolatesPublishedPoms(environment);
      return { ...this.#create(environment, false, packaging), isIsolated, facts };
    });
  }

  #create(
    environment: Environment,
    isProject: boolean,
    packaging: string,
    basedir?: string,
    lineage?: readonly ModelNode[],
  ) {
    const { files } = isProject ? this : this.facts ?? this;
    // A published POM is built without such a profile, once `refuseUndecided` has allowed it.
    const onUnknownJdk = isProject ? refuse : undefined;
    const context = withSettingsProfiles({
      environment,
      files,
      basedir,
      packaging,
      lineage,
      onUnknownJdk,
    });
    return { ...context, isProject, activeProfiles: new Map() };
  }
}

function refuse(error: () => UnknownJdkError): never {
  throw error();
}

/** Refuses a published POM if a profile that only a JVM could decide can change what is read of it. */
export function refuseUndecided(
  lineage: readonly ModelData[],
  context: BuildContext,
  use: PomUse,
): void {
  const { environment } = context;
  const hasUnknown = ({ file }: ModelData) =>
    file.raw.list("profiles").some((profile) => namesUnknownProperty(profile, environment));
  if (hasJdk(environment) && !lineage.some(hasUnknown)) return;
  const undecided = new Map<ModelNode, () => UnknownJdkError>();
  for (const { file, profiles: active } of lineage) {
    activeProfilesOf(file.raw, {
      ...context,
      lineage: lineage.map(({ file }) => file.raw),
      onUnknownJdk(error, profile) {
        undecided.set(profile, error);
        // Any other active profile of a POM turns off those that are active by default.
        if (active.every(isActiveByDefault)) {
          for (const one of active) undecided.set(one, error);
        }
      },
    });
  }
  if (undecided.size === 0) return;
  const holders = lineage.flatMap(({ file, profiles }) => [file.raw, ...profiles]);
  const matters = relevanceTest([...holders, ...undecided.keys()], use);
  for (const [profile, error] of undecided) if (matters(profile)) throw error();
}

/** The active profiles of one POM of a lineage. */
export function profilesOf(raw: ModelNode, context: BuildContext): readonly ModelNode[] {
  if (!raw.get("profiles")) return [];
  // A published jar's POM is built once, so the cache would only keep it in memory.
  const isPublishedLeaf = !context.isProject && !isShareable(raw) && raw.origin;
  if (isPublishedLeaf) return decideProfiles(raw, context);
  return context.activeProfiles.getOrInsertComputed(raw, () => decideProfiles(raw, context));
}

/** Every child of the POM may get this result, and so depends on what is asked here. */
function decideProfiles(raw: ModelNode, context: BuildContext): readonly ModelNode[] {
  const { facts } = context;
  if (!facts) return activeProfilesOf(raw, context);
  const asked = raw.origin ? facts.askedByProfilesOf(pathOfElement(raw.origin)) : facts.common;
  return facts.during(asked, () => activeProfilesOf(raw, context));
}

/** Maven 4 decides a POM's own profiles again, once the POM has inherited its properties. */
export function withOwnProfilesRedecided(lineage: ModelData[], context: BuildContext): ModelData[] {
  const own = lineage[0]!;
  const { activatesByProjectModel } = context.environment.release;
  if (!activatesByProjectModel || !own.file.raw.get("profiles")) return lineage;
  const poms = lineage.map(({ file }) => file.raw);
  const profiles = decideProfiles(own.file.raw, { ...context, lineage: poms });
  return lineage.with(0, { ...own, profiles });
}

/** Where a model looks for POMs: the `known` repositories, those of settings.xml, then its own. */
export function repositoriesOf(
  own: readonly ModelNode[],
  { settingsProfiles = [], environment }: Pick<BuildContext, "settingsProfiles" | "environment">,
  known: readonly Repository[],
): readonly Repository[] {
  if (environment.ignoresRepositories) return known;
  const urlAt = (repository: ModelNode) => repository.get("url")?.origin ?? repository;
  // The model has the settings' repositories too, and there their placeholders get filled.
  const fromSettings = settingsProfiles.toReversed().flatMap((one) => one.list("repositories"))
    .map((written) => own.find((one) => urlAt(one) === urlAt(written)) ?? written);
  const all = [
    ...fromSettings,
    ...own,
    ...environment.settingsRepositories?.list("repositories") ?? [],
  ];
  return withRepositories(known, all.map((one) => one.derive(repositoryOf)));
}
