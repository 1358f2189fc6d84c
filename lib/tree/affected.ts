import { basename, dirname } from "node:path";
import { foldersAbove } from "../source/files.ts";
import type { Reasons } from "./affected_reason.ts";
import type { ListedModule } from "./list_modules.ts";
import { ModuleGraph } from "./module_graph.ts";
import type { Pom } from "./pom.ts";
import { opened, type PomTree, type Tree } from "./tree.ts";

/** What to add to the affected modules. */
export interface AffectedOptions {
  /** Adds the modules that they need, as `mvn --also-make` does. */
  readonly alsoMake?: boolean;
}

/**
 * The modules that hold the changed files, and all that depend on them through dependencies,
 * parents, BOM imports or plugins, in the order of `Tree.modules`.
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
 * @param options What to add.
 */
export function affected(
  tree: Tree,
  paths: readonly string[],
  options: AffectedOptions = {},
): ListedModule[] {
  const reactor = opened(tree);
  const reasons = withRelatedModules(reactor, directlyAffected(reactor, paths), options);
  return reactor.modules.filter((pom) => reasons.has(pom));
}

/** Adds the POMs that depend on the given POMs, and for `alsoMake` all that any of them need. */
export function withRelatedModules(
  tree: PomTree,
  direct: Reasons,
  { alsoMake }: AffectedOptions = {},
): Reasons {
  const graph = new ModuleGraph(tree);
  const reasons = new Map(direct);
  // Iterating over a Map reaches the entries that are added meanwhile.
  for (const pom of reasons.keys()) {
    for (const [dependent, how] of graph.dependentsOf(pom)) {
      reasons.getOrInsert(dependent, { message: `${how} ${pom.id}`, module: pom.id });
    }
  }
  for (const pom of alsoMake ? reasons.keys() : []) {
    for (const needed of graph.prerequisitesOf(pom)) {
      reasons.getOrInsert(needed, { message: `is needed by ${pom.id}`, module: pom.id });
    }
  }
  return reasons;
}

/**
 * A POM stands for itself, a folder or its `.mvn` for all POMs below, and any other file for the
 * nearest module above.
 */
export function directlyAffected(tree: PomTree, paths: readonly string[]): Reasons {
  const byPath = new Map(tree.poms.map((pom) => [pom.path, pom]));
  const byFolder = Map.groupBy(tree.modules, (pom) => pom.folder);
  const beneath = new Map<string, Pom[]>();
  for (const pom of tree.poms) {
    for (const folder of foldersAbove(pom.path)) beneath.getOrInsert(folder, []).push(pom);
  }
  const reasons: Reasons = new Map();
  for (const written of paths) {
    const path = tree.pathTo(written);
    const places = [path, ...foldersAbove(path)];
    const options = places.find((place) => basename(place) === ".mvn");
    const holder = places.find((place) => byFolder.has(place));
    const owners = byPath.get(path) ?? beneath.get(options ? dirname(options) : path) ??
      (holder === undefined ? [] : byFolder.get(holder)!);
    const message = `has a change in ${written}`;
    for (const pom of [owners].flat()) reasons.getOrInsert(pom, { message, file: path });
  }
  return reasons;
}
