import { type Coordinates, formatCoordinates } from "../../model/coordinates.ts";
import { InputError, type Location } from "../../source/input_error.ts";

/** One file of a repository. */
export interface Artifact extends Coordinates {
  readonly extension: string;
  readonly classifier?: string;
}

const TIME_STAMP_LENGTH = "-20260101.120000-3".length;

/** The name of a snapshot's folder: `1.0-20260101.120000-3` lies in `1.0-SNAPSHOT`. */
export function baseVersion(version: string): string {
  return version.length < TIME_STAMP_LENGTH
    ? version
    : version.replace(/-\d{8}\.\d{6}-\d+$/, "-SNAPSHOT");
}

const PLAIN = /^[\w-]+(\.[\w-]+)*(:[\w-][\w.-]*){4}$/;

/** Refuses coordinates that could lead out of a repository's folder, or are unresolved. */
export function checkCoordinates(...given: Parameters<typeof problemOfCoordinates>): void {
  const problem = problemOfCoordinates(...given);
  if (problem) throw problem;
}

export function problemOfCoordinates(
  artifact: Coordinates & Partial<Artifact>,
  named?: { readonly location?: Location },
): InputError | undefined {
  const { groupId, artifactId, version, extension = "pom", classifier } = artifact;
  if (PLAIN.test(`${groupId}:${artifactId}:${version}:${extension}:${classifier || "-"}`)) return;
  const parts = [
    ...groupId.split("."),
    artifactId,
    version,
    extension,
    ...classifier ? [classifier] : [],
  ];
  const bad = parts.find((part) => /^\.*$|[\\/:"<>|?*\p{C}]|\$\{/u.test(part));
  if (bad === undefined) return;
  return new InputError(
    `${formatCoordinates(artifact)} cannot name a file: "${bad}" is not valid`,
    {
      at: named?.location,
      hint: bad.includes("${") ? "Define that property, or pass it with -D." : undefined,
    },
  );
}

export function artifactFolder({ groupId, artifactId }: Coordinates): string {
  return `${groupId.replaceAll(".", "/")}/${artifactId}`;
}

export function versionFolder(coordinates: Coordinates): string {
  return `${artifactFolder(coordinates)}/${baseVersion(coordinates.version)}`;
}

export function pathOf(artifact: Artifact): string {
  const { artifactId, version, classifier, extension } = artifact;
  return `${versionFolder(artifact)}/${artifactId}-${version}${
    classifier ? `-${classifier}` : ""
  }.${extension}`;
}
