import { InputError } from "../source/input_error.ts";
import { compareVersions } from "../version/compare.ts";
import { admits, isRange, parseRange } from "../version/range.ts";
import { type BuildContext, repositoriesOf } from "./build_context.ts";
import type { ModelData } from "./building_result.ts";
import { type Coordinates, coordinatesOf, formatCoordinates } from "./coordinates.ts";
import type { Environment } from "./environment.ts";
import { expressionsOf } from "./expressions.ts";
import type { Interpolator } from "./interpolator.ts";
import { InvalidPomError } from "./invalid_pom.ts";
import { type ArtifactRequest, findPom, type PomSource } from "./pom_source.ts";
import type { ModelNode } from "./node.ts";
import { declared, isShareable, type PomFile } from "./pom_files.ts";
import type { RawModels } from "./raw_models.ts";
import type { Repository } from "./repository.ts";
import type { Expand } from "./stages/interpolate.ts";

/** Far more than any real project has. */
const MAX_PARENTS = 100;
const PARTS = ["groupId", "artifactId", "version"] as const;

export interface Parent {
  readonly file: PomFile;
  /** Whether `relativePath` led to it. Otherwise Maven treats it as a published POM. */
  readonly onDisk: boolean;
}

interface ParentSources {
  readonly environment: Environment;
  readonly source: PomSource;
  readonly superPom: ModelNode;
  /** Absent if the release infers nothing. */
  readonly rawModels?: RawModels;
}

/** Finds each POM's parent, once, as DefaultModelBuilder#readParent does. */
export class ParentSearch {
  // By child. A project's parents are parsed in full, and a dependency's only in part.
  readonly #ofProjects = new Map<PomFile, Parent>();
  readonly #ofDependencies = new Map<PomFile, Parent>();

  /** @param withProfiles Gives a POM with its active profiles, which may add repositories. */
  constructor(
    readonly sources: ParentSources,
    readonly withProfiles: (data: ModelData) => ModelNode,
  ) {}

  /** The parent of the last POM of a lineage, which must have a `<parent>`. */
  async next(
    lineage: readonly ModelData[],
    context: BuildContext,
    known: readonly Repository[],
  ): Promise<Parent> {
    const child = lineage.at(-1)!.file;
    const reference = child.raw.get("parent")!;
    const found = context.isProject ? this.#ofProjects : this.#ofDependencies;
    const parent = found.get(child) ?? await this.#search(lineage, context, known);
    if (!reference.hasPlaceholder && (context.isProject || isShareable(child.raw))) {
      found.set(child, parent);
    }
    validateParent(parent.file, reference, lineage);
    return parent;
  }

  /** Looks in the repositories that the lineage has named so far. */
  #search(lineage: readonly ModelData[], context: BuildContext, known: readonly Repository[]) {
    const { environment, superPom } = this.sources;
    const models = lineage.map(this.withProfiles);
    let expressions: Interpolator | undefined;
    const expand: Expand = (text, holder) => {
      if (!text.includes("${")) return text;
      expressions ??= expressionsOf(models.at(-1)!, environment, context.basedir);
      return expressions.expand(text, holder);
    };
    // Maven has not yet filled their placeholders (DefaultModelBuilder#configureResolver).
    const named = models.flatMap((model) => model.list("repositories"));
    const repositories = repositoriesOf(
      [...named, ...superPom.list("repositories")],
      context,
      known,
    );
    const search = { repositories, partial: !context.isProject };
    return findParent(lineage.at(-1)!.file, this.sources, search, expand);
  }
}

/**
 * By `relativePath` if the version agrees too (DefaultModelBuilder#readParentLocally), else by
 * coordinates (#readParentExternally).
 */
async function findParent(
  child: PomFile,
  { source, rawModels }: ParentSources,
  search: Pick<ArtifactRequest, "repositories" | "partial">,
  expand: Expand,
): Promise<Parent> {
  const rawOf = (file: PomFile) => rawModels?.of(file) ?? file.raw;
  const reference = rawOf(child).get("parent")!;
  const written = coordinatesOf(reference);
  const missing = PARTS.find((name) => written[name] === "");
  if (missing) {
    throw new InvalidPomError(`<parent> has no <${missing}>`, { at: reference.location });
  }

  const local = rawModels && child.folder !== undefined
    ? rawModels.parentOnDisk(child)
    : source.disk.parentAtRelativePath(child);
  if (local) {
    const version = declared(rawOf(local), "version") ?? written.version;
    if (version === written.version) return { file: local, onDisk: true };
    if (admits(written.version, version, reference.location)) {
      if (isRange(written.version)) requireOwnVersion(child.raw);
      return { file: local, onDisk: true };
    }
  }
  const role = `the parent of ${declared(child.raw, "groupId")}:${child.raw.text("artifactId")}`;
  const request = { ...search, reference, role };
  const wanted = { ...written, version: expand(written.version, reference.get("version")!) };
  const version = isRange(wanted.version)
    ? await highestIn(wanted, source, request)
    : wanted.version;
  if (version !== wanted.version) requireOwnVersion(child.raw);
  return { file: await findPom(source, { ...wanted, version }, request), onDisk: false };
}

/** The child of a parent in a range would otherwise change its version as parents are released. */
function requireOwnVersion(raw: ModelNode): void {
  const version = raw.get("version");
  if (version && !/^\$\{(pom|project)\.(parent\.)?version\}$/.test(version.value ?? "")) return;
  throw new InvalidPomError("a project whose parent is a range needs a <version> of its own", {
    at: (version ?? raw.get("parent"))?.location,
  });
}

/** A range takes the highest version in it (DefaultModelResolver#resolveModel). */
export async function highestIn(
  range: Coordinates,
  source: PomSource,
  request: ArtifactRequest,
): Promise<string> {
  const at = request.reference?.location;
  if (!parseRange(range.version, at).at(-1)?.upper) {
    throw new InputError(`the range ${range.version}, ${request.role}, needs an upper bound`, {
      at,
    });
  }
  const highest = (await source.versions(range, { ...request, choosesPom: true }))
    .filter((version) => admits(range.version, version, at)).sort(compareVersions).at(-1);
  if (highest !== undefined) return highest;
  throw new InputError(`no version of ${formatCoordinates(range)}, ${request.role}, is published`, {
    at,
  });
}

function validateParent(
  parent: PomFile,
  reference: ModelNode,
  lineage: readonly ModelData[],
): void {
  const isTooDeep = lineage.length > MAX_PARENTS;
  if (isTooDeep || lineage.some(({ file }) => file === parent)) {
    const lastTen = [...lineage.map(({ file }) => file), parent].slice(-10);
    const names = lastTen.map(({ raw }) => raw.text("artifactId")).join(" -> ");
    const problem = isTooDeep ? `go more than ${MAX_PARENTS} deep` : "form a cycle";
    throw new (isTooDeep ? InputError : InvalidPomError)(`parents ${problem}: ${names}`, {
      at: reference.location,
    });
  }
  if (parent.raw.text("packaging") !== "pom") {
    throw new InvalidPomError(
      `the parent ${parent.document.source.path} needs <packaging>pom</packaging>`,
      { at: reference.location },
    );
  }
}
