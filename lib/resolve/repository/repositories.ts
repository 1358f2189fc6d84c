import { join, sep } from "node:path";
import { type Coordinates, formatCoordinates } from "../../model/coordinates.ts";
import type { ArtifactRequest } from "../../model/pom_source.ts";
import type { ModelNode } from "../../model/node.ts";
import type { Policy, Repository } from "../../model/repository.ts";
import type { Files } from "../../source/files.ts";
import { InputError } from "../../source/input_error.ts";
import { isSnapshot } from "../../version/bump.ts";
import {
  AbsentError,
  type Answer,
  found,
  leavesDoubt,
  type NotFoundError,
  UnavailableError,
} from "./answers.ts";
import {
  type Artifact,
  artifactFolder,
  checkCoordinates,
  pathOf,
  versionFolder,
} from "./layout.ts";
import { type Metadata, readMetadata } from "./metadata.ts";
import { type Remote, remotesFor, repositoryFromFlag, shownUrl } from "./remotes.ts";
import type { Trust } from "./trust.ts";

/** pomtools' own cache, and the network behind it. */
export interface Downloads {
  readonly folder: string;
  readonly offline: boolean;
  /** How many files have come from the network in this run. */
  readonly fetched: number;
  /**
   * The cached copy of a file that never changes, from these remotes or any that the user named.
   */
  cached(path: string, remotes: readonly Remote[]): string | undefined;
  /**
   * Gets a file onto the disk, and gives its path there.
   *
   * @param changes Whether a cached copy goes stale, as metadata does.
   */
  get(
    remote: Remote,
    path: string,
    policy: Policy,
    changes: boolean,
  ): Promise<Answer<string>>;
  /** Asks a remote about a file without downloading it. */
  describe(remote: Remote, path: string): Promise<Answer<RemoteFile>>;
}

/** What a repository tells of a file that it has. */
export interface RemoteFile {
  readonly modified?: Date;
}

export interface RepositoryParts {
  readonly files: Files;
  /** Maven's local repository and its tails, which are only read. */
  readonly localFolders: readonly string[];
  readonly settings: ModelNode;
  /** The repositories of `--repository`. */
  readonly given: readonly Repository[];
  readonly downloads: Downloads;
  /** Asked only once a file is not in the local repository. */
  trust(): Trust;
  /** Says where else an artifact may be, if it is not found. */
  elsewhere?(coordinates: Coordinates): string | undefined;
  /** Throws for an archive that must not be downloaded. */
  guard?(artifact: Artifact): Promise<void>;
}

/** What each remote has said in one look-up. */
type Answers = Map<Remote, Answer<unknown>>;

const METADATA = "maven-metadata.xml";

function nameOf(artifact: Artifact): string {
  const what = artifact.extension === "pom" ? "the POM" : `the ${artifact.extension}`;
  return `${what} of ${formatCoordinates(artifact)}`;
}

/**
 * Finds files: in Maven's local repository, then in the cache, then in the remotes. What is not
 * found is an `AbsentError` or an `UnavailableError`.
 */
export class Repositories {
  readonly #remotes = new Map<readonly Repository[], Remote[]>();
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

  /** Maven's local repository, then its tails. */
  get localFolders(): readonly string[] {
    return this.#parts.localFolders;
  }

  get offline(): boolean {
    return this.#parts.downloads.offline;
  }

  /** How many files have come from the network in this run. */
  get fetched(): number {
    return this.#parts.downloads.fetched;
  }

  /** The file on this machine, downloaded if need be. */
  async fileOf(artifact: Artifact, request: ArtifactRequest): Promise<string> {
    checkCoordinates(artifact, request.reference);
    const { files, localFolders, downloads } = this.#parts;
    const path = pathOf(artifact);
    for (const folder of localFolders) {
      // Both parts are normal already, and `join` would take longer than the look at the disk.
      const file = folder + sep + path.replaceAll("/", sep);
      if (files.kind(file) === "file") return file;
    }

    const kind = isSnapshot(artifact.version) ? "snapshots" : "releases";
    const remotes = this.#remotesFor(request).filter((remote) => remote[kind].enabled);
    const isLatestSnapshot = artifact.version.endsWith("SNAPSHOT");
    const cached = isLatestSnapshot ? undefined : downloads.cached(path, remotes);
    if (cached) return cached;
    const isArchive = artifact.extension !== "pom" && artifact.extension !== "xml";
    if (isArchive && !downloads.offline) await this.#parts.guard?.(artifact);

    const answers: Answers = new Map();
    const candidates = isLatestSnapshot
      ? await this.#newestFirst(artifact, remotes, answers)
      : remotes.map((remote) => ({ remote, path }));
    for (const { remote, path: wanted } of candidates) {
      // A release is the same everywhere, but a remote that failed may have a newer snapshot.
      if (isLatestSnapshot && answers.values().some(leavesDoubt)) break;
      const file = await this.#ask(
        remote,
        answers,
        () => downloads.get(remote, wanted, remote[kind], isLatestSnapshot && wanted === path),
      );
      if (file) return file;
    }
    throw this.#notFound(nameOf(artifact), request, answers, this.#parts.elsewhere?.(artifact));
  }

  /** What the first remote that has a release's file tells of it. Throws if no remote has it. */
  async describe(artifact: Artifact, request: ArtifactRequest): Promise<RemoteFile> {
    checkCoordinates(artifact, request.reference);
    const remotes = this.#remotesFor(request).filter(({ releases }) => releases.enabled);
    const answers: Answers = new Map();
    for (const remote of remotes) {
      const describe = () => this.#parts.downloads.describe(remote, pathOf(artifact));
      const file = await this.#ask(remote, answers, describe);
      if (file) return file;
    }
    throw this.#notFound(nameOf(artifact), request, answers);
  }

  /** What the repositories say of an artifact's versions. Throws unless the list is whole. */
  async metadataOf(coordinates: Coordinates, request: ArtifactRequest): Promise<Metadata[]> {
    checkCoordinates({ ...coordinates, version: "0" }, request.reference);
    const { files, localFolders, downloads } = this.#parts;
    const folder = artifactFolder(coordinates);
    const remotes = this.#remotesFor(request)
      .filter(({ releases, snapshots }) => releases.enabled || snapshots.enabled);
    const answers: Answers = new Map();
    const fetched = await Promise.all(remotes.map(async (remote) => {
      const metadata = await this.#metadataAt(
        remote,
        folder,
        remote.releases.enabled ? remote.releases : remote.snapshots,
        answers,
      );
      const serves = (version: string) =>
        remote[isSnapshot(version) ? "snapshots" : "releases"].enabled;
      return metadata ? [{ ...metadata, versions: metadata.versions.filter(serves) }] : [];
    }));
    // Maven's own copies of remote metadata may be stale, so they count only offline.
    const usable = downloads.offline ? /^maven-metadata-.*\.xml$/ : /^maven-metadata-local\.xml$/;
    const local = await Promise.all(
      localFolders.map((root) => join(root, folder)).flatMap((path) =>
        files.names(path).filter((name) => usable.test(name)).map((name) =>
          this.#read(join(path, name))
        )
      ),
    );
    const all = [...fetched.flat(), ...local];
    if (all.length > 0 && !answers.values().some(leavesDoubt)) return all;
    const what = `the versions of ${coordinates.groupId}:${coordinates.artifactId}`;
    throw this.#notFound(what, request, answers);
  }

  /**
   * A file that some configuration names by its address, under the same rules as a repository.
   * Undefined if it is certainly absent.
   */
  async fileAt(url: string): Promise<string | undefined> {
    const cut = url.lastIndexOf("/") + 1;
    const repository = repositoryFromFlag(`file-at::${url.slice(0, cut)}`);
    const [remote] = remotesFor([], [repository], this.#parts.settings, this.#parts.trust());
    const name = url.slice(cut);
    checkCoordinates({ groupId: "g", artifactId: name, version: "0" });
    const policy = { enabled: true, updates: "always", checksums: "ignore" };
    const answer = await answerOf(
      remote!,
      this.offline,
      () => this.#parts.downloads.get(remote!, name, policy, true),
    );
    if (answer.kind === "unknown") throw new InputError(`${shownUrl(url)}: ${answer.reason}`);
    return answer.kind === "found" ? answer.value : undefined;
  }

  #remotesFor({ repositories }: ArtifactRequest): Remote[] {
    return this.#remotes.getOrInsertComputed(
      repositories,
      () => remotesFor(repositories, this.#parts.given, this.#parts.settings, this.#parts.trust()),
    );
  }

  /** Each remote's latest build of a snapshot, the most recently deployed first. */
  async #newestFirst(
    artifact: Artifact,
    remotes: readonly Remote[],
    answers: Answers,
  ) {
    const builds = await Promise.all(remotes.map(async (remote) => {
      const metadata = await this.#metadataAt(
        remote,
        versionFolder(artifact),
        remote.snapshots,
        answers,
      );
      const deployed = { ...artifact, version: metadata?.snapshotOf(artifact) ?? artifact.version };
      checkCoordinates(deployed, { location: { file: shownUrl(remote.url) } });
      return { remote, path: pathOf(deployed), updated: metadata?.updated ?? "" };
    }));
    return builds.sort((a, b) => b.updated.localeCompare(a.updated));
  }

  #metadataAt(remote: Remote, folder: string, policy: Policy, answers: Answers) {
    return this.#ask<Metadata>(remote, answers, async () => {
      const file = await this.#parts.downloads.get(remote, `${folder}/${METADATA}`, policy, true);
      return file.kind === "found" ? found(await this.#read(file.value)) : file;
    });
  }

  #read(file: string): Promise<Metadata> {
    return readMetadata(this.#parts.files.read(file)!, file);
  }

  /** Notes a remote's answer, and gives what it found. */
  async #ask<T>(
    remote: Remote,
    answers: Answers,
    action: () => Promise<Answer<T>>,
  ): Promise<T | undefined> {
    const answer = await answerOf(remote, this.offline, action);
    answers.set(remote, answer);
    return answer.kind === "found" ? answer.value : undefined;
  }

  #notFound(
    what: string,
    request: ArtifactRequest,
    answers: Answers,
    elsewhere?: string,
  ): NotFoundError {
    const { localFolders, downloads } = this.#parts;
    const remotes = this.#remotesFor(request).filter((remote) => answers.has(remote));
    const said = (remote: Remote) => {
      const answer = answers.get(remote)!;
      if (answer.kind === "unknown") return answer.reason;
      return answer.kind === "found" ? "answered" : "not there";
    };
    const addressed = remotes.filter(({ url }) => url !== "");
    const advice = addressed.length === 0
      ? "No repository is known for it. Pass --repository URL, or name one in settings.xml."
      : addressed.length < remotes.length
      ? "No address is known for central. Pass --repository URL, or name a mirror in settings.xml."
      : downloads.offline && "Run without -o, or let Maven fetch it first.";
    const hint = [
      `Looked in ${[...localFolders, downloads.folder].join(" and ")}`,
      ...addressed.map((remote) => `${remote.id} (${shownUrl(remote.url)}): ${said(remote)}`),
      elsewhere ?? advice,
    ].filter(Boolean).join("\n");
    const isAbsent = remotes.length > 0 && answers.values().every(({ kind }) => kind === "absent");
    // A report has room for the problem alone, so that says why too. Offline, the user knows.
    const told = remotes.map((remote) => `${remote.id}: ${said(remote)}`);
    const saysWhy = !isAbsent && !downloads.offline && addressed.length > 0;
    return new (isAbsent ? AbsentError : UnavailableError)(
      `cannot find ${what}, ${request.role}${saysWhy ? ` (${told.join("; ")})` : ""}`,
      { at: request.reference?.location, hint },
      told,
    );
  }
}

/** Asks a remote, if it may be asked. Whatever goes wrong makes the answer unknown. */
async function answerOf<T>(
  remote: Remote,
  offline: boolean,
  action: () => Promise<Answer<T>>,
): Promise<Answer<T>> {
  const { refusal, isBlocked, doubt } = remote;
  if (refusal) return { kind: "unknown", reason: refusal, isSkippedByMaven: isBlocked || offline };
  try {
    const answer = await action();
    return answer.kind === "absent" && doubt ? { kind: "unknown", reason: doubt } : answer;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { kind: "unknown", reason: error.message };
  }
}
