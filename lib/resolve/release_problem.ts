import { join } from "node:path";
import { type Coordinates, coordinatesOf, formatCoordinates } from "../model/coordinates.ts";
import type { ArtifactRequest, PomSource } from "../model/pom_source.ts";
import type { ModelNode } from "../model/node.ts";
import { InputError } from "../source/input_error.ts";
import { orError } from "../source/input_errors.ts";
import { isSnapshot } from "../version/bump.ts";
import type { Dependency } from "./graph/dependency.ts";
import { pathOf } from "./repository/layout.ts";
import { AbsentError, NotFoundError } from "./repository/answers.ts";
import type { Repositories } from "./repository/repositories.ts";

export interface ReleaseSources {
  readonly poms: Pick<PomSource, "published">;
  readonly repositories: Repositories;
}

/** Why a version may not do for a dependency. */
export interface ReleaseProblem {
  /** The last two mean that the repositories could not be asked; `doubtful` goes by the POM. */
  readonly kind: "absent" | "no file" | "relocated" | "doubtful" | "unchecked";
  /** Follows the coordinates in a sentence, as in `has no jar`. */
  readonly text: string;
  readonly hint?: string;
}

/** Checks that a dependency's file is published, and not relocated. It downloads only the POM. */
export async function problemOfRelease(
  dependency: Dependency,
  request: ArtifactRequest,
  { poms, repositories }: ReleaseSources,
): Promise<ReleaseProblem | undefined> {
  const published = await orError(poms.published(dependency, request));
  const pom = published instanceof InputError ? undefined : published.raw;
  const movedTo = pom && relocationOf(pom, dependency);
  if (movedTo) {
    const hint = `Add ${movedTo.groupId}:${movedTo.artifactId} instead.`;
    return { kind: "relocated", text: `is relocated to ${formatCoordinates(movedTo)}`, hint };
  }

  const { extension, classifier, type, version } = dependency;
  // Only a download would find a snapshot's file, and only the build knows a classifier's property.
  const isPomEnough = (extension === "pom" && !classifier) || isSnapshot(version) ||
    `${type}${classifier}`.includes("${");
  const found = isPomEnough ? published : isInLocalRepository(dependency, repositories) ||
    await orError(repositories.describe(dependency, request));
  if (!(found instanceof InputError)) return undefined;

  const packaging = pom?.text("packaging") ?? "jar";
  if (!(found instanceof AbsentError)) {
    if (packaging === "pom" && extension === "jar" && !classifier) {
      const hint = "Pass --type pom, if that is what you want.";
      return { kind: "doubtful", text: "has the packaging pom, and likely no jar", hint };
    }
    const answers = found instanceof NotFoundError ? found.answers.join("; ") : found.problem;
    const why = repositories.offline ? "pomtools is offline" : answers || "no repository is known";
    return { kind: "unchecked", text: `was not looked up: ${why}` };
  }
  if (published instanceof AbsentError) {
    return { kind: "absent", text: "is in no repository", hint: published.hint };
  }
  if (classifier) {
    return { kind: "no file", text: `has no ${extension} with the classifier ${classifier}` };
  }
  // A build extension may give its own packaging any file extension.
  if (packaging === type && extension !== "jar") return undefined;
  if (packaging === type) return { kind: "no file", text: "has no jar" };
  return {
    kind: "no file",
    text: `has the packaging ${packaging}, and no ${extension}`,
    hint: `Pass --type ${packaging}, if that is what you want.`,
  };
}

function relocationOf(pom: ModelNode, asked: Coordinates): Coordinates | undefined {
  const relocation = pom.at("distributionManagement", "relocation");
  if (!relocation) return undefined;
  const written = coordinatesOf(relocation);
  const part = (name: keyof Coordinates) =>
    written[name].replace(`\${project.${name}}`, asked[name]) || asked[name];
  const target = {
    groupId: part("groupId"),
    artifactId: part("artifactId"),
    version: part("version"),
  };
  return formatCoordinates(target) === formatCoordinates(asked) ? undefined : target;
}

function isInLocalRepository(dependency: Dependency, { files, localFolders }: Repositories) {
  return localFolders.some((folder) => files.kind(join(folder, pathOf(dependency))) === "file");
}
