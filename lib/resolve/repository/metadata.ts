import { InputError, type Location } from "../../source/input_error.ts";
import { elementsOf, locationOf, textOf, type XmlElement } from "../../xml/nodes.ts";
import { parse } from "../../xml/parse.ts";
import type { Artifact } from "./layout.ts";

/** A version, and when it was deployed or installed, as `yyyyMMddHHmmss`. */
export interface DatedVersion {
  readonly version: string;
  readonly updated: string;
}

/** What a maven-metadata.xml says. */
export interface Metadata {
  readonly versions: readonly string[];
  readonly release?: DatedVersion;
  readonly latest?: DatedVersion;
  /** The build that `<snapshotVersions>` gives one file of this snapshot. */
  buildOfFile(artifact: Artifact): DatedVersion | undefined;
  /** The build of `<snapshot>`, which counts only if there are no `<snapshotVersions>`. */
  buildOfAll(artifact: Artifact, isInstalled: boolean): DatedVersion | undefined;
}

/** The elements at the end of a path of names. */
function all(parent: XmlElement | undefined, ...path: string[]): XmlElement[] {
  return path.reduce(
    (elements, name) => elements.flatMap((one) => elementsOf(one, name)),
    parent ? [parent] : [],
  );
}

function text(parent: XmlElement | undefined, ...path: string[]): string | undefined {
  const [found] = all(parent, ...path);
  return found && textOf(found) || undefined;
}

function rootOf(bytes: Uint8Array, file: string): XmlElement {
  const broken = (at: Location | undefined, cause?: unknown) =>
    new InputError("this repository metadata is broken", { at, cause });
  let root;
  try {
    root = parse(bytes, file).root;
  } catch (error) {
    throw error instanceof InputError ? broken(error.location, error) : error;
  }
  if (root.name !== "metadata") throw broken(locationOf(root));
  return root;
}

/** @param file Its path or address, for errors. */
export function readMetadata(bytes: Uint8Array, file: string): Metadata {
  const [versioning] = all(rootOf(bytes, file), "versioning");
  const dated = (version: string | undefined, updated = text(versioning, "lastUpdated") ?? "") =>
    version ? { version, updated } : undefined;
  const builds = all(versioning, "snapshotVersions", "snapshotVersion");
  return {
    versions: all(versioning, "versions", "version").flatMap((one) => text(one) ?? []),
    release: dated(text(versioning, "release")),
    latest: dated(text(versioning, "latest")),
    buildOfFile: ({ extension, classifier = "" }) =>
      builds
        .filter((one) =>
          text(one, "extension") === extension && (text(one, "classifier") ?? "") === classifier
        )
        .flatMap((one) => dated(text(one, "value"), text(one, "updated") ?? "") ?? [])
        .sort((a, b) => Number(b.updated > a.updated) - Number(b.updated < a.updated))[0],
    buildOfAll({ version }, isInstalled) {
      if (all(versioning, "snapshot").length === 0 || builds.length > 0) return undefined;
      const time = text(versioning, "snapshot", "timestamp");
      const number = text(versioning, "snapshot", "buildNumber");
      const isDeployed = !isInstalled && time && number && number !== "0";
      return dated(isDeployed ? version.replace(/SNAPSHOT$/, `${time}-${number}`) : version);
    },
  };
}
