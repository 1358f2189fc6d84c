import type { Cache } from "../source/cache.ts";
import type { Warning } from "../source/input_error.ts";
import type { DeferredDocument } from "../xml/deferred.ts";
import type { Coordinates } from "./coordinates.ts";
import type { ModelNode } from "./node.ts";
import type { PomFile, PomFiles } from "./pom_files.ts";
import type { Repository } from "./repository.ts";

/** Who needs an artifact, and where to look for it. */
export interface ArtifactRequest {
  readonly repositories: readonly Repository[];
  /** The `<parent>`, `<dependency>` or `<plugin>` that names the artifact. */
  readonly reference?: ModelNode;
  /** Words for an error, such as `the parent of g:a`. */
  readonly role: string;
  /** Set if a partial parse of the POM will do, as it does for a dependency or a BOM. */
  readonly partial?: boolean;
  /** The classifier of the POM, which only an imported BOM can have. */
  readonly classifier?: string;
  /**
   * Set if a repository that fails must fail the look-up of versions, as "nothing newer" would be a
   * guess. Otherwise it gets a warning, as in Maven.
   */
  readonly needsEveryAnswer?: boolean;
  /** Set for the range of a parent or a BOM, which is settled once for all who need the model. */
  readonly choosesPom?: boolean;
  /** The range, `LATEST` or `RELEASE` whose metadata gave the version, and so decides where to look. */
  readonly dynamicVersion?: string;
}

/** What the repositories' metadata say of an artifact. */
export interface PublishedVersions {
  readonly all: readonly string[];
  /** The `<release>` of the metadata that was updated last, which need not be the highest. */
  readonly release?: string;
  /** Likewise its `<latest>`. */
  readonly latest?: string;
}

/** The files of published POMs, for a builder that keeps their models from run to run. */
export interface PublishedFiles {
  readonly cache: Cache;
  /** The path of the POM that `PomSource#published` would read. Throws if there is none. */
  locate(coordinates: Coordinates, request: ArtifactRequest): Promise<string>;
  /** A located path with the stamp that its file had before it was read, if it had one. */
  stampedPath(path: string): string | undefined;
  documentAt(path: string): DeferredDocument;
}

/** Where the model builder gets POMs. Maven's counterpart is ModelResolver. */
export interface PomSource {
  readonly disk: PomFiles;
  readonly publishedFiles: PublishedFiles;
  readonly warn?: (warning: Warning) => void;
  /** Is given each POM on disk that has gone into a BOM, or into a POM found by its coordinates. */
  readonly uses?: { readonly shared: Set<PomFile> };
  /** A project of the reactor. An empty version matches any. */
  inReactor(coordinates: Coordinates): (Coordinates & { readonly file: PomFile }) | undefined;
  /** A POM from the repositories. Throws if there is none. */
  published(coordinates: Coordinates, request: ArtifactRequest): Promise<PomFile>;
  /** The versions that the repositories have. For `LATEST` or `RELEASE`, the one that it means. */
  versions(coordinates: Coordinates, request: ArtifactRequest): Promise<readonly string[]>;
}

/** A POM from the reactor, or else from a repository. */
export function findPom(
  source: PomSource,
  coordinates: Coordinates,
  request: ArtifactRequest,
): Promise<PomFile> {
  const project = source.inReactor(coordinates);
  if (!project) return source.published(coordinates, request);
  source.uses?.shared.add(project.file);
  return Promise.resolve(project.file);
}
