import type { Coordinates } from "../../model/coordinates.ts";
import type { PublishedVersions } from "../../model/pom_source.ts";
import { isSnapshot } from "../../version/bump.ts";
import { leavesDoubt } from "./answers.ts";
import { type Artifact, artifactFolder, checkCoordinates, versionFolder } from "./layout.ts";
import type { Lookup } from "./lookup.ts";
import type { DatedVersion } from "./metadata.ts";
import { metadataCopies, type MetadataCopy, metadataIn } from "./metadata_lookup.ts";
import { type Remote, shownAddress } from "./remotes.ts";

/** A version, with the repository whose metadata gives it. */
interface Candidate extends DatedVersion {
  /** Absent for what `mvn install` wrote. */
  readonly remote?: Remote;
}

/**
 * What the repositories say of an artifact's versions (DefaultVersionRangeResolver). Throws if none
 * has a list, or if Maven might see a list that pomtools could not get.
 *
 * @param coordinates With the range, `LATEST` or `RELEASE` that is being resolved, if any.
 */
export async function versionsOf(
  lookup: Lookup,
  coordinates: Coordinates,
): Promise<PublishedVersions> {
  const { request, stores } = lookup;
  const version = request.needsEveryAnswer ? "" : coordinates.version;
  const copies = await copiesFor(lookup, { ...coordinates, version });
  if (stores.downloads.offline && (request.needsEveryAnswer || copies.length === 0)) {
    copies.push(...copiesFromAnywhere(lookup, artifactFolder(coordinates)));
  }
  if (copies.length === 0 || lookup.answers.values().some((one) => leavesDoubt(one, request))) {
    throw lookup.notFound();
  }
  return {
    all: [...new Set(copies.flatMap(servedBy))],
    release: newest(copies, ({ metadata }) => metadata.release)?.version,
    latest: newest(copies, ({ metadata }) => metadata.latest)?.version,
  };
}

/**
 * The remotes that Maven asks for an artifact whose version came from metadata: the first that lists
 * the version of a range, the one whose `LATEST` or `RELEASE` won, or none if `mvn install` did so
 * (DependencyCollectorDelegate#getRemoteRepositories, DefaultArtifactResolver).
 */
export async function suppliersOf(
  lookup: Lookup,
  artifact: Artifact,
  dynamicVersion: string,
): Promise<readonly Remote[]> {
  const copies = await copiesFor(lookup, { ...artifact, version: dynamicVersion });
  const release = newest(copies, ({ metadata }) => metadata.release);
  const supplier = dynamicVersion === "RELEASE"
    ? release
    : dynamicVersion === "LATEST"
    ? newest(copies, ({ metadata }) => metadata.latest) ?? release
    : copies.find((copy) => servedBy(copy).includes(artifact.version));
  if (!supplier) return lookup.remotes;
  return supplier.remote ? [supplier.remote] : [];
}

function copiesFor(lookup: Lookup, coordinates: Coordinates): Promise<MetadataCopy[]> {
  const { groupId, version } = coordinates;
  const ofRanges = lookup.stores.local.configuration("maven.versionRangeResolutionNature");
  return metadataCopies(lookup, {
    groupId,
    folder: artifactFolder(coordinates),
    nature: natureOf(version, ofRanges),
    favorsInstalled: version === "LATEST" || version === "RELEASE",
  });
}

function servedBy({ metadata, remote }: MetadataCopy): string[] {
  return metadata.versions.filter((one) =>
    remote?.[isSnapshot(one) ? "snapshots" : "releases"].enabled ?? true
  );
}

function natureOf(version: string, ofRanges = ""): "releases" | "snapshots" | "both" {
  if (version === "RELEASE") return "releases";
  if (!/^[[(]/.test(version)) return "both";
  if (ofRanges === "auto") return version.includes("SNAPSHOT") ? "both" : "releases";
  if (ofRanges.toLowerCase() === "release") return "releases";
  return ofRanges.toLowerCase() === "snapshot" ? "snapshots" : "both";
}

/** Offline, the lists that Maven got from other repositories are better than none. */
function copiesFromAnywhere(lookup: Lookup, folder: string): MetadataCopy[] {
  const { local, filters, warn } = lookup.stores;
  const copies: MetadataCopy[] = [];
  for (const file of filters.areOn ? [] : local.allMetadata(folder)) {
    const metadata = metadataIn(lookup, file);
    if (!metadata) continue;
    copies.push({ metadata });
    if (lookup.request.needsEveryAnswer) continue;
    const message = `${lookup.what} come from a repository that this build does not have; ` +
      "Maven would not use this list";
    warn({ message, at: { file } });
  }
  return copies;
}

/**
 * The build that a snapshot stands for: the one that was installed or deployed last
 * (DefaultVersionResolver). Undefined if no metadata names one.
 */
export async function buildOf(lookup: Lookup, artifact: Artifact): Promise<Candidate | undefined> {
  const copies = await metadataCopies(lookup, {
    groupId: artifact.groupId,
    folder: versionFolder(artifact),
    nature: "snapshots",
    favorsInstalled: true,
  });
  const ofFile = newest(copies, ({ metadata }) => metadata.buildOfFile(artifact));
  // Maven 2 wrote one build for all of a snapshot's files.
  const ofAll = newest(
    copies,
    ({ metadata, remote }) => metadata.buildOfAll(artifact, remote === undefined),
  );
  const build = !ofFile || (ofAll && ofAll.updated > ofFile.updated) ? ofAll : ofFile;
  const location = build?.remote && { file: shownAddress(build.remote) };
  if (build) checkCoordinates({ ...artifact, version: build.version }, { location });
  return build;
}

/** The most recently updated of the versions that the copies give. The first wins a tie. */
function newest(
  copies: readonly MetadataCopy[],
  versionIn: (copy: MetadataCopy) => DatedVersion | undefined,
): Candidate | undefined {
  let best: Candidate | undefined;
  for (const copy of copies) {
    const found = versionIn(copy);
    if (found && (!best || found.updated > best.updated)) best = { ...found, remote: copy.remote };
  }
  return best;
}
