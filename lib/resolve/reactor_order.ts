import { coordinatesOf } from "../model/coordinates.ts";
import { artifactKey } from "../model/merge/keys.ts";
import type { ModelNode } from "../model/node.ts";
import type { PomFile } from "../model/pom_files.ts";
import type { MavenRelease } from "../model/releases/release.ts";
import { importsOf } from "../model/stages/management.ts";
import { InputError } from "../source/input_error.ts";
import { isRange } from "../version/range.ts";

interface Module {
  readonly model: ModelNode;
  readonly file: PomFile;
}

interface Reference {
  readonly reference: ModelNode;
  /** A tool is a plugin, one of its dependencies, or an extension. */
  readonly kind: "dependency" | "parent" | "tool";
}

interface Edge<T> extends Reference {
  readonly target: T;
}

type Edges<T> = ReadonlyMap<T, readonly Edge<T>[]>;

/**
 * Projects in the order in which Maven builds them: each after the projects that it depends on,
 * inherits from or runs as a plugin (ProjectSorter).
 *
 * @param projects Each aggregator after its modules, as Maven collects them.
 */
export function inReactorOrder<T extends Module>(
  projects: readonly T[],
  release: MavenRelease,
): T[] {
  return projects.length < 2 ? [...projects] : [...reactorGraphOf(projects, release).keys()];
}

/** As `inReactorOrder`, each project with those that it needs directly. */
export function reactorGraphOf<T extends Module>(
  projects: readonly T[],
  release: MavenRelease,
): Map<T, T[]> {
  const byArtifactId = Map.groupBy(projects, ({ model }) => model.text("artifactId"));
  const edges = new Map(projects.map((one) => [one, edgesFrom(one, byArtifactId, release)]));
  const order = sorted(edges);
  const kept = order ? edges : withoutCycles(edges);
  return new Map(
    (order ?? sorted(kept)!).map((one) => [one, kept.get(one)!.map(({ target }) => target)]),
  );
}

function edgesFrom<T extends Module>(
  project: T,
  byArtifactId: ReadonlyMap<string | undefined, readonly T[]>,
  release: MavenRelease,
): Edge<T>[] {
  const edges: Edge<T>[] = [];
  for (const { reference, kind } of referencesOf(project, release)) {
    const sameArtifactId = byArtifactId.get(reference.text("artifactId"));
    if (!sameArtifactId) continue;
    const { groupId, version } = coordinatesOf(reference);
    for (const target of sameArtifactId) {
      if (
        target !== project && target.model.text("groupId") === groupId &&
        (version === "" || isRange(version) || target.model.text("version") === version)
      ) edges.push({ target, reference, kind });
    }
  }
  return edges;
}

/** The elements by which a project may need another to be built first. */
export function referencesOf(project: Module, { buildsImportsFirst }: MavenRelease): Reference[] {
  const { model } = project;
  const parent = model.get("parent");
  const plugins = model.list("build", "plugins").flatMap((
    one,
  ) => [one, ...one.list("dependencies")]);
  const ofKind = (kind: Reference["kind"], nodes: readonly ModelNode[]) =>
    nodes.map((reference) => ({ reference, kind }));
  return [
    ...ofKind("dependency", model.list("dependencies")),
    ...ofKind("dependency", buildsImportsFirst ? ownImportsOf(project) : []),
    ...ofKind("parent", parent ? [parent] : []),
    ...ofKind("tool", [...plugins, ...model.list("build", "extensions")]),
  ];
}

/**
 * The BOMs that a POM itself imports, outside its profiles. Only a version that is one placeholder
 * is filled in, and no other field (ProjectSorter#resolveImportVersion).
 */
function ownImportsOf({ model, file }: Module): ModelNode[] {
  const filled = (version: ModelNode) => {
    const name = /^\$\{(.*)\}$/.exec(version.value ?? "")?.[1] ?? "";
    const value = /^(project|pom)\.version$/.test(name)
      ? model.text("version")
      : model.at("properties", name)?.value;
    return value === undefined ? version : version.withValue(value);
  };
  return importsOf(file.raw).map((entry) => entry.update(["version"], filled));
}

/** Undefined if there is a cycle. */
function sorted<T>(edges: Edges<T>): T[] | undefined {
  const entered = new Set<T>();
  const done = new Set<T>();
  const visit = (project: T): boolean => {
    if (entered.has(project)) return done.has(project);
    entered.add(project);
    if (!edges.get(project)!.every(({ target }) => visit(target))) return false;
    done.add(project);
    return true;
  };
  return edges.keys().every(visit) ? [...done] : undefined;
}

/**
 * Maven adds the edges one by one. It drops a tool's edge that would close a cycle, and refuses any
 * other such edge. An edge from child to parent first removes the parent's edge to that child
 * (ProjectSorter#addEdge).
 */
function withoutCycles<T extends Module>(edges: Edges<T>): Edges<T> {
  const kept = new Map<T, Edge<T>[]>(edges.keys().map((project) => [project, []]));
  for (const [project, wanted] of edges) {
    for (const edge of wanted) {
      const { target, reference, kind } = edge;
      if (kind === "parent") {
        kept.set(target, kept.get(target)!.filter((one) => one.target !== project));
      }
      const back = pathBetween(target, project, kept, new Set());
      if (!back) kept.get(project)!.push(edge);
      else if (kind !== "tool") {
        const names = [...back, target].map(({ model }) => artifactKey(model));
        throw new InputError(`modules depend on each other: ${names.join(" -> ")}`, {
          at: reference.location,
        });
      }
    }
  }
  return kept;
}

function pathBetween<T>(from: T, to: T, edges: Edges<T>, seen: Set<T>): T[] | undefined {
  if (from === to) return [to];
  seen.add(from);
  for (const { target } of edges.get(from)!) {
    const rest = !seen.has(target) && pathBetween(target, to, edges, seen);
    if (rest) return [from, ...rest];
  }
}
