import { PomFiles } from "../model/pom_files.ts";
import { readingOnce } from "../source/files.ts";
import { projectRootOf } from "../tree/project_root.ts";
import { readTree } from "../tree/read_tree.ts";
import { PomTree, type Tree } from "../tree/tree.ts";
import { absolute, DISK } from "./disk.ts";
import {
  invocationFor,
  type InvocationOptions,
  type LoadOptions,
  PERMITTED_DISK,
} from "./invocation.ts";
import { unfinishedEditWarnings } from "./recovery.ts";
import { standingOptions } from "./standing_options.ts";
import { mayRead } from "./system.ts";

/**
 * Reads a POM, its modules in every profile, and their parents on disk. It needs no network, and
 * only `--allow-read`. With `--allow-env` too, profiles can depend on the JDK and the environment.
 * If an interrupted edit has left the files half edited, `warnings` says so.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { loadTree } from "@pomtools/cli/mod";
 *
 * const tree = await loadTree("testdata/shop/pom.xml");
 * assert.equal(tree.root.artifactId, "shop");
 * ```
 *
 * @param path The root POM or its folder; `pom.xml` by default.
 * @param options Maven's options, as on the command line. MAVEN_ARGS, MAVEN_OPTS and `.mvn` count too,
 * except that their `-pl` and `-N` never narrow the tree, on which edits rely.
 * @throws {InputError} For malformed XML, a missing module or a cycle.
 */
export async function loadTree(path?: string, options: LoadOptions = {}): Promise<Tree> {
  const standing = path === undefined ? standingOptions(path, PERMITTED_DISK, options) : undefined;
  const root = path ?? standing?.file ?? "pom.xml";
  const unfinished = await unfinishedEditWarnings(absolute(root));
  const tree = loadRoots([root], { ...options, launchedAt: standing?.launchedAt });
  // The descriptors are read with the POMs, so that `affected` needs no file.
  const { assembliesOf } = await import("../tree/assemblies.ts");
  for (const module of tree.modules) assembliesOf(module);
  const warnings = [...unfinished, ...tree.warnings];
  return new PomTree(tree.poms, tree.environment, warnings, topAbove(tree.root.path));
}

export function topAbove(path: string): string | undefined {
  // A script that may read only its project must not be asked for the folders above it.
  const disk = new PomFiles({
    ...DISK,
    kind: (place) => mayRead(place) ? DISK.kind(place) : undefined,
    identity: (place) => mayRead(place) ? DISK.identity(place) : place,
  });
  const root = disk.root(path);
  const top = projectRootOf(root, disk);
  return top === root ? undefined : top.document.source.path;
}

/** Reads several roots as one tree, under the `.mvn` folder of the first. */
export function loadRoots(paths: readonly string[], options: InvocationOptions): PomTree {
  const roots = paths.map((path) => absolute(path));
  // Without a wrapper, the POMs are read first to choose the release of Maven.
  const files = readingOnce(PERMITTED_DISK);
  const { environment, warnings } = invocationFor(roots[0]!, options, files);
  const tree = readTree(roots, new PomFiles(files), environment, options.recursive);
  if (warnings.length === 0) return tree;
  return new PomTree(tree.poms, environment, [...warnings, ...tree.warnings]);
}
