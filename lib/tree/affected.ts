import { basename, dirname } from "node:path";
import { pathSelector } from "../match/path_selector.ts";
import { foldersAbove } from "../source/files.ts";
import type { Warning } from "../source/input_error.ts";
import { portablePath } from "../source/paths.ts";
import { Gathering, joinedReasons, type Reasons } from "./affected_reason.ts";
import { assembliesOf } from "./assemblies.ts";
import type { ListedModule } from "./list_modules.ts";
import { possiblyOrphaned } from "./lost_modules.ts";
import { type Edge, ModuleGraph } from "./module_graph.ts";
import { namedPaths } from "./named_paths.ts";
import type { Pom } from "./pom.ts";
import { opened, type PomTree, type Tree } from "./tree.ts";

/** What to add to the affected modules, and which changes to ignore. */
export interface AffectedOptions {
  /** Adds the modules that they need, as `mvn --also-make` does. */
  readonly alsoMake?: boolean;
  /** Maven's path patterns, from the root's folder, for changed files that affect nothing. */
  readonly ignore?: readonly string[];
  /** Hears of each thing that cannot be known, and that has therefore added a module. */
  readonly onWarning?: (warning: Warning) => void;
}

/**
 * The modules that hold or name the changed files, and all that depend on them through dependencies,
 * parents, BOM imports, plugins or assemblies, in the order of `Tree.modules`. It looks at no file, so only
 * `findAffected` follows symbolic links.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { affected, loadTree } from "@pomtools/cli/mod";
 *
 * const modules = affected(await loadTree("testdata/shop"), ["core/src/main/java/Cart.java"]);
 * assert.ok(modules.some(({ artifactId }) => artifactId === "shop-web"));
 * ```
 *
 * @param tree The reactor.
 * @param paths Files or folders, absolute or from the root's folder. They need not exist any more.
 * @param options What to add and to ignore, and where the warnings go.
 */
export function affected(
  tree: Tree,
  paths: readonly string[],
  options: AffectedOptions = {},
): ListedModule[] {
  const reactor = opened(tree);
  const changed = withoutIgnored(reactor, paths, options.ignore);
  const direct = joinedReasons(
    possiblyOrphaned(reactor, changed, options.onWarning),
    directlyAffected(reactor, changed, options),
  );
  const reasons = withRelatedModules(reactor, direct, options);
  return reactor.modules.filter((pom) => reasons.has(pom));
}

/** The paths that fit none of the patterns, written like the POMs' own. */
export function withoutIgnored(
  tree: PomTree,
  paths: readonly string[],
  ignore: readonly string[] = [],
): string[] {
  // Only a plain name stands for a folder's files too: `*.*` must not take in `org.acme.core/`.
  const excludes = ignore.map((pattern) => pattern.replace(/^\.\//, ""))
    .flatMap((pattern) => /[*?:%]|^$/.test(pattern) ? pattern : [pattern, `${pattern}/`]);
  const kept = pathSelector({ excludes });
  return paths.map((path) => tree.pathTo(path))
    .filter((path) => kept.matches(portablePath(tree.root.folder, path)));
}

/** Adds the POMs that depend on the given POMs, and for `alsoMake` all that any of them need. */
export function withRelatedModules(
  tree: PomTree,
  direct: Reasons,
  { alsoMake, onWarning }: AffectedOptions = {},
): Reasons {
  const graph = new ModuleGraph(tree);
  const reasons = new Map(direct);
  const warned = new Set<string>();
  const reach = (pom: Pom, from: Pom, { verb, doubt }: Edge, phrase: string = verb) => {
    const reason = { message: `${phrase} ${from.id}`, module: from.id };
    if (reasons.has(pom)) return;
    reasons.set(pom, reason);
    if (!doubt || warned.has(doubt.message)) return;
    warned.add(doubt.message);
    onWarning?.(doubt);
  };
  // Iterating over a Set or a Map reaches the entries that are added meanwhile.
  const passingOn = new Set(direct.keys().filter((pom) => !(direct.get(pom) instanceof Gathering)));
  for (const pom of passingOn) {
    for (const [other, edge] of graph.dependentsOf(pom)) {
      reach(other, pom, edge);
      passingOn.add(other);
    }
  }
  // From here on only artifacts differ, and a child POM that inherits a use of one has its own edge.
  for (const pom of reasons.keys()) {
    for (const [other, edge] of [...graph.usersOf(pom), ...graph.gatherersOf(pom)]) {
      reach(other, pom, edge);
    }
  }
  for (const pom of alsoMake ? reasons.keys() : []) {
    for (const [other, edge] of graph.prerequisitesOf(pom)) reach(other, pom, edge, "is needed by");
  }
  return reasons;
}

interface DirectOptions extends Pick<AffectedOptions, "onWarning"> {
  /** The other paths that lead to a file, through symbolic links. */
  readonly aliasesOf?: (path: string) => readonly string[];
}

/**
 * The POMs that hold or name the changed paths.
 *
 * @param paths Written like the POMs' own, as by `withoutIgnored`.
 */
export function directlyAffected(
  tree: PomTree,
  paths: readonly string[],
  { aliasesOf, onWarning }: DirectOptions = {},
): Reasons {
  const changes = new Map(
    paths.flatMap((file) => [file, ...aliasesOf?.(file) ?? []].map((path) => [path, file])),
  );
  const reasons = holdersOf(tree, changes);
  if (changes.size > 0) addReaders(reasons, tree, changes, onWarning);
  for (const file of paths.slice(0, 1)) {
    for (const pom of tree.modules) {
      const [unread] = assembliesOf(pom).unread;
      if (!unread || reasons.has(pom)) continue;
      const message = `may pack ${portablePath(tree.root.folder, file)}`;
      reasons.set(pom, new Gathering({ message, file }));
      onWarning?.(unread);
    }
  }
  return reasons;
}

/** The changed files, by each path that leads to them. */
type Changes = ReadonlyMap<string, string>;

/** Tools look for these files in each folder above a source file or a module. */
const FOUND_FROM_BELOW =
  /^(lombok\.config|\.(editorconfig|gitattributes|springjavaformatconfig|clang-format|browserslistrc)|\.(prettier|eslint|stylelint)rc(\.\w+)?|(prettier|eslint|stylelint)\.config\.\w+)$/;

/**
 * A POM stands for itself, a folder or its `.mvn` for all POMs below, and any other file for the
 * nearest module above. A file such as `lombok.config` also stands for the modules below it.
 */
function holdersOf(tree: PomTree, changes: Changes): Reasons {
  const byPath = Map.groupBy(tree.poms, (pom) => pom.path);
  const byFolder = Map.groupBy(tree.modules, (pom) => pom.folder);
  const beneath = new Map<string, Pom[]>();
  for (const pom of tree.poms) {
    for (const folder of foldersAbove(pom.path)) beneath.getOrInsert(folder, []).push(pom);
  }
  const reasons: Reasons = new Map();
  for (const [path, file] of changes) {
    const places = [path, ...foldersAbove(path)];
    const options = places.find((place) => basename(place) === ".mvn");
    const holder = places.find((place) => byFolder.has(place));
    const owners = byPath.get(path) ?? beneath.get(options ? dirname(options) : path) ??
      (holder === undefined ? [] : byFolder.get(holder)!);
    const message = `has a change in ${portablePath(tree.root.folder, file)}`;
    const below = FOUND_FROM_BELOW.test(basename(path)) ? beneath.get(dirname(path)) ?? [] : [];
    for (const pom of [...owners, ...below]) reasons.getOrInsert(pom, { message, file });
  }
  return reasons;
}

function addReaders(
  reasons: Reasons,
  tree: PomTree,
  changes: Changes,
  onWarning: AffectedOptions["onWarning"],
): void {
  const changesWithin = new Map<string, string[]>();
  for (const path of changes.keys()) {
    for (const folder of foldersAbove(path)) changesWithin.getOrInsert(folder, []).push(path);
  }
  const warned = new Set<string>();
  // A path that reaches the child POMs goes first, and then a certain one.
  const ordered = namedPaths(tree).toSorted((a, b) =>
    +!!a.isPacked - +!!b.isPacked || +!!a.unknown - +!!b.unknown
  );
  for (const { pom, path, includes, node, unknown, isPacked } of ordered) {
    if (reasons.has(pom)) continue;
    const found = [path, ...foldersAbove(path)].find((place) => changes.has(place)) ??
      firstIncluded(changesWithin.get(path), path, includes);
    if (found === undefined) continue;
    const file = changes.get(found)!;
    const what = `${portablePath(tree.root.folder, file)}, through <${node.name}>`;
    const reason = { message: `${unknown ? "may read" : "reads"} ${what}`, file };
    reasons.set(pom, isPacked ? new Gathering(reason) : reason);
    if (!unknown || warned.has(unknown)) continue;
    warned.add(unknown);
    onWarning?.({
      message: `cannot tell whether this path leads to ${portablePath(tree.root.folder, file)}: ` +
        `the reactor does not define ${unknown}; assuming so`,
      at: node.location,
    });
  }
}

function firstIncluded(
  paths: readonly string[] | undefined,
  folder: string,
  includes: readonly string[] | undefined,
): string | undefined {
  if (!paths || !includes) return paths?.[0];
  const selector = pathSelector({ includes });
  return paths.find((path) => {
    const inside = portablePath(folder, path);
    // A changed path may be a folder, which a name without a dot suggests.
    const mayBeFolder = !basename(path).includes(".") && selector.couldHoldSelected(inside);
    return selector.matches(inside) || mayBeFolder;
  });
}
