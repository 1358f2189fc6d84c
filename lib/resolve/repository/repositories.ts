import { type Coordinates, formatCoordinates } from "../../model/coordinates.ts";
import type { ArtifactRequest, PublishedVersions } from "../../model/pom_source.ts";
import type { ModelNode } from "../../model/node.ts";
import type { Repository } from "../../model/repository.ts";
import type { Files } from "../../source/files.ts";
import { InputError } from "../../source/input_error.ts";
import type { RemoteFile } from "./downloads.ts";
import { type Artifact, checkCoordinates, pathOf } from "./layout.ts";
import { INSTALLED, type LocalRepository } from "./local_repository.ts";
import { answerOf, Lookup, type Stores } from "./lookup.ts";
import { idsOf, withMirrors } from "./mirrors.ts";
import { masked, type Remote, remotesFor, repositoryFromFlag, shownUrl } from "./remotes.ts";
import type { Trust } from "./trust.ts";
import type { TrustedChecksums } from "./trusted_checksums.ts";

/** Among the origins once some POM was the newest of several. No repository has this id. */
const CHOICE = "/choice";

export interface RepositoryParts extends Stores {
  readonly settings: ModelNode;
  /** The repositories of `--repository`. */
  readonly given: readonly Repository[];
  readonly strictDescriptors?: boolean;
  readonly trustedChecksums: TrustedChecksums;
  /** Is given the id of each repository that has had a say in which POM is used. */
  readonly origins: Set<string>;
  /** Asked only once a file is not in the local repository. */
  trust(): Trust;
  /** Says where else an artifact may be, if it is not found. */
  elsewhere?(coordinates: Coordinates): string | undefined;
  /** Throws for an archive that must not be downloaded. */
  guard?(artifact: Artifact): Promise<void>;
}

/**
 * Finds files: in Maven's local repository, then in the cache, then in the remotes. What is not
 * found is an `AbsentError` or an `UnavailableError`.
 */
export class Repositories {
  readonly #remotes = new WeakMap<readonly Repository[], Remote[]>();
  readonly #localIds = new WeakMap<readonly Repository[], string[]>();
  readonly #parts: RepositoryParts;

  constructor(parts: RepositoryParts) {
    this.#parts = parts;
  }

  /**
   * The same repositories and cache, with a guard that is asked before an archive is downloaded.
   */
  guardedBy(guard: RepositoryParts["guard"]): Repositories {
    return new Repositories({ ...this.#parts, guard });
  }

  /** Reads the files whose paths the other methods give. */
  get files(): Files {
    return this.#parts.files;
  }

  /** Maven's local repository, with its folders and what chose each. */
  get local(): LocalRepository {
    return this.#parts.local;
  }

  /** The folders of the local repository that hold releases in Maven's layout. */
  get localFolders(): readonly string[] {
    return this.#parts.local.releaseRoots;
  }

  get cacheFolder(): string {
    return this.#parts.downloads.folder;
  }

  get offline(): boolean {
    return this.#parts.downloads.offline;
  }

  /** Whether a dependency's absent or invalid POM is an error, as with `-sadp true`. */
  get strictDescriptors(): boolean {
    return this.#parts.strictDescriptors ?? false;
  }

  /** How many files have come from the network in this run. */
  get fetched(): number {
    return this.#parts.downloads.fetched;
  }

  /** The ids of the repositories, or their mirrors, that this run has had POMs from. */
  get origins(): ReadonlySet<string> {
    return this.#parts.origins;
  }

  /** Counts all these repositories as origins, since any of them could have had a newer version. */
  noteChoiceAmong(repositories: readonly Repository[]): void {
    for (const id of [CHOICE, ...this.#idsOf(repositories)]) this.#parts.origins.add(id);
  }

  /**
   * Whether the POMs of this run would have been the same through any of some lists of repositories.
   * Each list must reach every origin, at the same address, and after a choice no other repository.
   */
  areInterchangeable(lists: readonly (readonly Repository[])[]): boolean {
    const { origins, given, settings } = this.#parts;
    const hasChosen = origins.has(CHOICE);
    const needed = [...origins].filter((id) => id !== INSTALLED && id !== CHOICE);
    const ways = new Set<string>();
    for (const repositories of new Set(lists)) {
      const remotes = withMirrors(repositories, given, settings);
      if (!needed.every((id) => idsOf(remotes).includes(id))) return false;
      const way = remotes
        .filter(({ localIds }) => hasChosen || localIds.some((id) => origins.has(id)))
        .map(({ id, mirror, repositories: [first], releases, snapshots }) => [
          id,
          mirror || first.isFromSuperPom ? undefined : first.url,
          hasChosen ? [releases, snapshots] : releases.enabled,
        ]);
      ways.add(JSON.stringify(way));
    }
    return ways.size <= 1;
  }

  /** The places that are asked for some repositories, in order, each with its mirror. */
  remotesOf(repositories: readonly Repository[]): Remote[] {
    const { given, settings, trust } = this.#parts;
    return this.#remotes.getOrInsertComputed(
      repositories,
      () => remotesFor(repositories, given, settings, trust()),
    );
  }

  /** The file on this machine, downloaded if need be. */
  async fileOf(artifact: Artifact, request: ArtifactRequest): Promise<string> {
    checkCoordinates(artifact, request.reference);
    const { dynamicVersion } = request;
    const release = !dynamicVersion && this.#localRelease(artifact, request);
    if (release) return release;

    const { guard, elsewhere, trustedChecksums } = this.#parts;
    const isArchive = artifact.extension !== "pom" && artifact.extension !== "xml";
    const subject = `the newest build of ${formatCoordinates(artifact)}`;
    const remotes = await this.#remotesWith(artifact, request);
    const lookup = new Lookup(this.#parts, nameOf(artifact), request, remotes, subject);
    const beforeDownload = () => isArchive ? guard?.(artifact) : undefined;
    const { findArtifact } = await import("./artifact_lookup.ts");
    const found = await findArtifact(lookup, artifact, beforeDownload);
    if (!found) {
      const advice = remotes.length < this.remotesOf(request.repositories).length
        ? `Like Maven, pomtools looks only where the metadata gave this version for ${dynamicVersion}.`
        : undefined;
      throw lookup.notFound(elsewhere?.(artifact) ?? advice);
    }
    if (trustedChecksums.areOn) await trustedChecksums.verify(found);
    if (artifact.extension === "pom") {
      this.#parts.origins.add(found.origin);
      if (artifact.version.endsWith("SNAPSHOT")) this.noteChoiceAmong(request.repositories);
    }
    return found.file;
  }

  /** What the first remote that has a release's file tells of it. Throws if no remote has it. */
  async describe(artifact: Artifact, request: ArtifactRequest): Promise<RemoteFile> {
    checkCoordinates(artifact, request.reference);
    const path = pathOf(artifact);
    const lookup = this.#lookup(nameOf(artifact), request);
    for (const remote of lookup.remotes) {
      if (!remote.releases.enabled || lookup.isFilteredOut(remote, artifact.groupId, path)) {
        continue;
      }
      const file = await lookup.ask(remote, () => this.#parts.downloads.describe(remote, path));
      if (file) return file;
    }
    throw lookup.notFound();
  }

  /** What the repositories say of an artifact's versions. */
  async versionsOf(coordinates: Coordinates, request: ArtifactRequest): Promise<PublishedVersions> {
    checkCoordinates({ ...coordinates, version: "0" }, request.reference);
    const { versionsOf } = await import("./versions.ts");
    return versionsOf(this.#lookup(versionsName(coordinates), request), coordinates);
  }

  /**
   * A file that some configuration names by its address, under the same rules as a repository.
   * Undefined if it is certainly absent.
   */
  async fileAt(url: string): Promise<string | undefined> {
    const { settings, trust, downloads } = this.#parts;
    const cut = url.lastIndexOf("/") + 1;
    const repository = repositoryFromFlag(`file-at::${url.slice(0, cut)}`);
    const remote = remotesFor([], [repository], settings, trust())[0]!;
    const name = url.slice(cut);
    checkCoordinates({ groupId: "g", artifactId: name, version: "0" });
    const policy = { enabled: true, updates: "always", checksums: "ignore" };
    const answer = await answerOf(
      remote,
      downloads,
      () => downloads.get(remote, name, policy, true),
    );
    if (answer.kind === "unknown") {
      throw new InputError(masked(remote, `${shownUrl(url)}: ${answer.reason}`));
    }
    return answer.kind === "found" ? answer.value : undefined;
  }

  async #remotesWith(artifact: Artifact, request: ArtifactRequest): Promise<readonly Remote[]> {
    const { dynamicVersion } = request;
    if (!dynamicVersion) return this.remotesOf(request.repositories);
    const { suppliersOf } = await import("./versions.ts");
    return suppliersOf(this.#lookup(versionsName(artifact), request), artifact, dynamicVersion);
  }

  /** Nearly every look-up ends here, with no need for the remotes' addresses or for `Trust`. */
  #localRelease(artifact: Artifact, { repositories }: ArtifactRequest): string | undefined {
    const { local, filters, trustedChecksums, origins } = this.#parts;
    if (artifact.version.endsWith("SNAPSHOT") || filters.areOn || trustedChecksums.areOn) return;
    const found = local.find(artifact, this.#idsOf(repositories));
    if (!found?.isAvailable) return undefined;
    if (artifact.extension === "pom") origins.add(found.origin);
    return found.file;
  }

  #idsOf(repositories: readonly Repository[]): string[] {
    const { given, settings } = this.#parts;
    return this.#localIds.getOrInsertComputed(
      repositories,
      () => idsOf(withMirrors(repositories, given, settings)),
    );
  }

  #lookup(what: string, request: ArtifactRequest): Lookup {
    return new Lookup(this.#parts, what, request, this.remotesOf(request.repositories));
  }
}

function versionsName({ groupId, artifactId }: Coordinates): string {
  return `the versions of ${groupId}:${artifactId}`;
}

function nameOf(artifact: Artifact): string {
  const what = artifact.extension === "pom" ? "the POM" : `the ${artifact.extension}`;
  return `${what} of ${formatCoordinates(artifact)}`;
}
