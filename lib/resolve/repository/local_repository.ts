import { basename, dirname, join, sep } from "node:path";
import type { MavenRelease } from "../../model/releases/release.ts";
import type { Files } from "../../source/files.ts";
import { isSnapshot } from "../../version/bump.ts";
import { type Configuration, isOn } from "./configuration.ts";
import { type Artifact, baseVersion, pathOf } from "./layout.ts";
import type { Remote } from "./remotes.ts";
import { readTrackingFile } from "./tracking_file.ts";

/** One folder of the chain of local repositories. */
export interface LocalFolder {
  /** Absolute. */
  readonly path: string;
  readonly role: "head" | "main" | "tail";
  /** The property or setting that names it, or `default`. */
  readonly chosenBy: string;
}

/** An artifact's file in the local repository. */
export interface LocalFile {
  readonly file: string;
  /** The id of the repository that it came from; `local` if it was installed or nobody knows. */
  readonly origin: string;
  /** False if it came from a repository that this build does not have. */
  readonly isAvailable: boolean;
}

/** What Maven noted of its last request for a file. */
export interface Attempt {
  readonly time?: number;
  /** Empty if the repository lacked the file, and absent if the download succeeded. */
  readonly error?: string;
}

const PREFIX = "aether.enhancedLocalRepository.";
export const INSTALLED = "local";
/** A repository's id and the SHA-1 of its address (RepositoryIdHelper). */
const KEY_WITH_ADDRESS = /^(.+)-[\da-f]{40}$/;

/**
 * Maven's local repository with its heads and tails, which pomtools only reads
 * (EnhancedLocalRepositoryManager, ChainedLocalRepositoryManager).
 */
export class LocalRepository {
  readonly #isSplit: boolean;
  readonly #trackingName: string;
  readonly #trustsTails: boolean;

  constructor(
    readonly files: Files,
    readonly folders: readonly [LocalFolder, ...LocalFolder[]],
    readonly configuration: Configuration,
    readonly release: MavenRelease,
  ) {
    this.#isSplit = isOn(configuration, `${PREFIX}split`);
    const name = configuration(`${PREFIX}trackingFilename`) ?? "";
    this.#trackingName = /^$|[\\/]|\.\./.test(name) ? "_remote.repositories" : name;
    this.#trustsTails = isOn(configuration, "maven.repo.local.tail.ignoreAvailability", true);
  }

  /** The folder that Maven writes to. */
  get first(): string {
    return this.folders[0].path;
  }

  /** The folder that `${settings.localRepository}` stands for. */
  get main(): string {
    return this.folders.find(({ role }) => role === "main")?.path ?? this.first;
  }

  /** Every folder below which releases lie in Maven's layout, whichever repository gave them. */
  get releaseRoots(): string[] {
    return this.folders.flatMap(({ path }) => {
      const [aboveIds] = this.#root(path, false, "\0").split("\0");
      return this.#roots(path, false, this.#isSplit ? ["", ...this.files.names(aboveIds!)] : []);
    });
  }

  /**
   * An artifact's file, if possible one that is available.
   *
   * @param ids The repositories of the build, as Maven names them here.
   */
  find(artifact: Artifact, ids: readonly string[]): LocalFile | undefined {
    // Both parts are normal already, and `join` would take longer than the look at the disk.
    const path = sep + pathOf(artifact).replaceAll("/", sep);
    let unavailable: LocalFile | undefined;
    for (const folder of this.folders) {
      for (const root of this.#roots(folder.path, isSnapshot(artifact.version), ids)) {
        const file = root + path;
        if (this.files.kind(file) !== "file") continue;
        const origins = this.#originsOf(file);
        const origin = origins.length === 0 || origins.includes("")
          ? INSTALLED
          : ids.find((id) => origins.includes(id));
        const isTrusted = this.#trustsTails && folder !== this.folders[0];
        if (origin || isTrusted) return { file, origin: origin ?? INSTALLED, isAvailable: true };
        unavailable ??= { file, origin: origins[0]!, isAvailable: false };
      }
    }
    return unavailable;
  }

  /** The metadata that `mvn install` wrote into an artifact's or a version's folder. */
  installedMetadata(folder: string): string | undefined {
    return this.#metadata(folder, undefined);
  }

  /** Maven's copy of a remote's metadata. */
  metadataFrom({ localIds }: Remote, folder: string): string | undefined {
    return localIds.values().map((id) => this.#metadata(folder, id)).find(Boolean);
  }

  /** Maven's copies of the metadata of an artifact, from whichever repository. */
  allMetadata(folder: string): string[] {
    return this.releaseRoots.map((root) => join(root, folder)).flatMap((path) =>
      this.files.names(path).filter((name) => /^maven-metadata-.*\.xml$/.test(name))
        .map((name) => join(path, name))
    );
  }

  /** What resolver-status.properties says of a remote's metadata (DefaultUpdateCheckManager). */
  metadataAttempt({ id, url }: Remote, folder: string): Attempt {
    const root = this.#root(this.first, folder.endsWith("-SNAPSHOT"), id);
    const status = readTrackingFile(this.files, join(root, folder, "resolver-status.properties"));
    const name = `maven-metadata-${id}.xml`;
    const error = status.get(`${name}.error`);
    const key = error
      ? status.keys().find((one) =>
        one.startsWith(`${name}/`) && one.endsWith(`-${url}.lastUpdated`)
      )
      : `${name}.lastUpdated`;
    // A copy with no time counts as very old, which is fresh enough for the policy `never`.
    return { error, time: Number(status.get(key ?? "")) || 1 };
  }

  /** What the `.lastUpdated` file beside an artifact says of a remote. */
  artifactAttempt({ id, url }: Remote, artifact: Artifact): Attempt {
    const root = this.#root(this.first, isSnapshot(artifact.version), id);
    const marker = readTrackingFile(this.files, join(root, `${pathOf(artifact)}.lastUpdated`));
    return {
      error: marker.get(`${url}.error`),
      time: Number(marker.get(`${url}.lastUpdated`)) || 1,
    };
  }

  /** Where Maven copies a snapshot's build to, under the name that it puts on a classpath. */
  normalizedName({ version }: Artifact, file: string): string {
    return join(dirname(file), basename(file).replace(version, baseVersion(version)));
  }

  /**
   * The file or folder that is named after a repository, with or without the hash of its address.
   */
  pathFor(folder: string, id: string, before = "", after = ""): string {
    const keyed = this.release.tracksRepositoryAddresses
      ? this.files.names(folder).find((name) =>
        name.startsWith(before) && name.endsWith(after) &&
        name.slice(before.length, name.length - after.length).match(KEY_WITH_ADDRESS)?.[1] === id
      )
      : undefined;
    return join(folder, keyed ?? before + id + after);
  }

  /** Maven takes a file that came from the same id at another address (`legacyLocalRepository`). */
  #idIn(key: string): string {
    return this.release.tracksRepositoryAddresses ? key.replace(KEY_WITH_ADDRESS, "$1") : key;
  }

  #metadata(folder: string, id: string | undefined): string | undefined {
    return this.folders.values().map(({ path }) =>
      join(
        this.#root(path, folder.endsWith("-SNAPSHOT"), id),
        folder,
        `maven-metadata-${id ?? INSTALLED}.xml`,
      )
    ).find((file) => this.files.kind(file) === "file");
  }

  /** The ids of the repositories that a file came from. `mvn install` leaves an empty id. */
  #originsOf(file: string): string[] {
    const cut = file.lastIndexOf(sep) + 1;
    const start = `${file.slice(cut)}>`;
    const origins: string[] = [];
    for (
      const key of readTrackingFile(this.files, file.slice(0, cut) + this.#trackingName).keys()
    ) {
      if (key.startsWith(start)) origins.push(this.#idIn(key.slice(start.length)));
    }
    return origins;
  }

  /** Where a folder keeps what was installed, then what each repository gave. */
  #roots(folder: string, ofSnapshots: boolean, ids: readonly string[]): string[] {
    if (!this.#isSplit) return [folder];
    return [...new Set([undefined, ...ids].map((id) => this.#root(folder, ofSnapshots, id)))];
  }

  /**
   * As LocalPathPrefixComposerFactorySupport.
   *
   * @param id The repository that gave the files, or undefined for installed files.
   */
  #root(folder: string, ofSnapshots: boolean, id: string | undefined): string {
    if (!this.#isSplit) return folder;
    const on = (name: string) => isOn(this.configuration, PREFIX + name);
    const prefix = (name: string, usual = name) =>
      this.configuration(`${PREFIX}${name}Prefix`) ?? usual;
    const kind = prefix(ofSnapshots ? "snapshots" : "releases");
    if (id === undefined) {
      return join(folder, prefix("local", "installed"), on("splitLocal") ? kind : "");
    }
    const withId = (path: string) => on("splitRemoteRepository") ? this.pathFor(path, id) : path;
    const withKind = (path: string) => on("splitRemote") ? join(path, kind) : path;
    const cached = join(folder, prefix("remote", "cached"));
    return on("splitRemoteRepositoryLast") ? withId(withKind(cached)) : withKind(withId(cached));
  }
}
