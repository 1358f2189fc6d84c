import { formatCoordinates } from "../../model/coordinates.ts";
import type { ArtifactRequest } from "../../model/pom_source.ts";
import { artifactKey, dependencyKey } from "../../model/merge/keys.ts";
import { MANAGED_DEPENDENCIES } from "../../model/stages/management.ts";
import { InputError } from "../../source/input_error.ts";
import { errorsIn } from "../../source/input_errors.ts";
import { isSnapshot } from "../../version/bump.ts";
import type { Project } from "../project_builder.ts";
import type { Session } from "../session.ts";
import { meetsPrerequisite } from "../plugins.ts";
import type { Artifact } from "../repository/layout.ts";
import { AbsentError, NotFoundError } from "../repository/answers.ts";
import type { JavaTarget } from "./java_targets.ts";
import { type KnownMaven, oldestMavenOf } from "./platform.ts";
import type { VersionUser } from "./users.ts";
import { artifactOfUse, type ArtifactUse, isInString } from "./uses.ts";

/** What updates need to know of this machine. */
export interface UpdateMachine {
  /** The Maven that would run the build. */
  maven(): KnownMaven | undefined;
  /** The Java release that the classes of a jar need; undefined if it has no classes. */
  javaReleaseOf(jar: string): number | undefined;
}

const DAY = 86_400_000;

/** Where a use's artifact is looked for. */
export function requestFor(use: ArtifactUse, session: Session): ArtifactRequest {
  const { kind, node, project } = use;
  const isForPlugins = kind === "plugin" || kind === "plugin dependency" || kind === "extension";
  return {
    repositories: isForPlugins
      ? session.plugins.requestFor(project, node).repositories
      : project.repositories,
    reference: node,
    role: `${/^[aeiou]/.test(kind) ? "an" : "a"} ${kind}`,
  };
}

/** Undefined if every repository says that it lacks the file. Any other failure is an error. */
export async function unlessAbsent<T>(request: Promise<T>): Promise<T | undefined> {
  try {
    return await request;
  } catch (error) {
    if (error instanceof AbsentError) return undefined;
    throw error;
  }
}

/**
 * The checks that need more of a release than its number. Each gives the reason why the release
 * will not do, and throws if it cannot tell.
 */
export class ReleaseChecks {
  readonly #maven = new Map<Project, KnownMaven>();
  readonly #java = new Map<string, number | undefined>();

  constructor(readonly session: Session, readonly machine: UpdateMachine) {}

  /** Metadata does not show that a release has dropped a classifier, or has become a POM alone. */
  async hasFile(use: ArtifactUse, version: string): Promise<string | undefined> {
    const { extension, classifier } = artifactOf(use, version);
    if (isInString(use) || isSnapshot(version) || classifier?.includes("${")) return;
    const { repositories } = this.session;
    const request = requestFor(use, this.session);
    const has = async (wanted: string) =>
      await unlessAbsent(repositories.describe(artifactOf(use, wanted), request)) !== undefined;
    const lack = `${artifactOfUse(use)} has no ${classifier ?? extension} file in`;
    const check = async () => {
      // If the present version lacks the file too, an extension gives the type another file name.
      if (await has(version) || !await has(use.version)) return undefined;
      return await this.#isRelocated(use, version) ? undefined : `${lack} it`;
    };
    // Nearly every release has its main file, so a warning for each would only be noise.
    const isMain = !classifier && (extension === "jar" || extension === "pom");
    return await this.#unlessOffline(check(), use, isMain ? undefined : `${lack} ${version}`);
  }

  /** Maven follows a relocation, so such a release needs no jar of its own. */
  async #isRelocated(use: ArtifactUse, version: string): Promise<boolean> {
    const request = requestFor(use, this.session);
    const pom = await unlessAbsent(this.session.poms.published({ ...use, version }, request));
    if (!pom?.raw.at("distributionManagement", "relocation")) return false;
    const message = `${
      artifactOfUse(use)
    }:${version} is relocated, so it has a new name to move to`;
    this.session.warn({ message, at: use.node.location });
    return true;
  }

  /**
   * A BOM or parent that drops a managed version would leave a dependency without any.
   *
   * @param users The dependencies that get their versions through it.
   */
  async stillManages(
    use: ArtifactUse,
    version: string,
    users: readonly VersionUser[],
  ): Promise<string | undefined> {
    if ((use.kind !== "import" && use.kind !== "parent") || users.length === 0) return;
    const request = requestFor(use, this.session);
    const check = async () => {
      const pom = await unlessAbsent(this.session.poms.published({ ...use, version }, request));
      if (!pom) return "its POM is not in the repositories";
      const { model } = await this.session.models.dependency(pom, request.repositories, false);
      const managed = new Set(model.list(...MANAGED_DEPENDENCIES).map(dependencyKey));
      const dropped = users.find(({ dependency }) => !managed.has(dependencyKey(dependency)));
      return dropped &&
        `it no longer manages ${
          artifactKey(dropped.dependency)
        }, which ${dropped.module.pom.artifactId} uses`;
    };
    const doubt = `${artifactOfUse(use)}:${version} no longer manages a dependency in use`;
    return await this.#unlessOffline(check(), use, doubt);
  }

  /** Offline, a check of what is rarely wrong gives way to a warning with its doubt. */
  async #unlessOffline(check: Promise<string | undefined>, use: ArtifactUse, doubt?: string) {
    try {
      return await check;
    } catch (error) {
      const isNotFound = error instanceof InputError &&
        errorsIn(error).every((one) => one instanceof NotFoundError);
      if (!isNotFound || !this.session.repositories.offline) throw error;
      const message = `it may be that ${doubt}, which cannot be checked offline`;
      if (doubt) this.session.warn({ message, at: use.node.location });
    }
  }

  async runsOnMaven(use: ArtifactUse, version: string): Promise<string | undefined> {
    if (use.kind !== "plugin") return;
    const requiredBy = (wanted: string) =>
      this.session.plugins.requiredMaven(
        { ...use, version: wanted },
        requestFor(use, this.session),
      );
    const release = await unlessAbsent(requiredBy(version).then((required) => ({ required })));
    if (!release) return `its POM is not in the repositories`;
    const maven = this.#maven.getOrInsertComputed(
      use.project,
      (project) =>
        oldestMavenOf(
          project,
          this.machine.maven() ?? { version: this.session.release.version, source: "the default" },
        ),
    );
    if (meetsPrerequisite(maven.version, release.required)) return;
    // The project's stated minimum may be below what the plugin's present version needs anyway.
    const present = await unlessAbsent(requiredBy(use.version));
    if (present && /^\d/.test(present) && meetsPrerequisite(present, release.required)) return;
    return `it requires Maven ${release.required}, and ${maven.source} gives ${maven.version}`;
  }

  /** @param targets Those of the modules that have the artifact on their classpath. */
  async fitsJava(
    use: ArtifactUse,
    version: string,
    targets: readonly JavaTarget[],
  ): Promise<string | undefined> {
    const { repositories } = this.session;
    const artifact = artifactOf(use, version);
    if (artifact.classifier?.includes("${")) return;
    const jar = await unlessAbsent(repositories.fileOf(artifact, requestFor(use, this.session)));
    if (jar === undefined) return `${artifactOfUse(use)} has no ${artifact.extension} file in it`;
    const needed = this.#java.getOrInsertComputed(jar, () => this.machine.javaReleaseOf(jar));
    if (needed === undefined) return;
    const older = targets.find(({ release }) => release < needed);
    return older &&
      `${
        artifactOfUse(use)
      } needs Java ${needed}, and ${older.module} targets Java ${older.release}`;
  }

  async isOldEnough(use: ArtifactUse, version: string, days: number): Promise<string | undefined> {
    if (days === 0) return;
    if (isSnapshot(version)) return "a snapshot has no age";
    const { groupId, artifactId } = use;
    const pom = { groupId, artifactId, version, extension: "pom" };
    const unknown = (why: string) =>
      new InputError(`the age of ${formatCoordinates(pom)} is unknown: ${why}`, {
        hint: "Name the artifacts to update, or leave out the minimum age.",
      });
    const { modified } = await this.session.repositories
      .describe(pom, requestFor(use, this.session))
      .catch((error) => {
        throw error instanceof NotFoundError
          ? unknown(error.answers.join("; ") || "no repository is known")
          : error;
      });
    if (!modified) throw unknown("its repository sends no Last-Modified");
    const age = (this.session.environment.startTime!.getTime() - modified.getTime()) / DAY;
    return age < days ? `it is younger than ${days} day${days === 1 ? "" : "s"}` : undefined;
  }
}

function artifactOf(use: ArtifactUse, version: string): Artifact {
  const { extension, classifier } = use.artifactType;
  const { groupId, artifactId } = use;
  return { groupId, artifactId, version, extension, classifier: use.classifier ?? classifier };
}
