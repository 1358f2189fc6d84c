import { PomFiles } from "../model/pom_files.ts";
import { readTree } from "../tree/read_tree.ts";
import type { PomTree, Tree } from "../tree/tree.ts";
import { absolute } from "./disk.ts";
import { invocationFor, type LoadOptions, PERMITTED_DISK } from "./invocation.ts";

/**
 * Reads a POM, its modules in every profile, and their parents on disk. It needs no network, and
 * only `--allow-read`. With `--allow-env` too, profiles can depend on the JDK and the environment.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { loadTree } from "@pomtools/cli/mod";
 *
 * const tree = await loadTree("testdata/shop/pom.xml");
 * assert.equal(tree.root.artifactId, "shop");
 * ```
 *
 * @param path The root POM or its folder.
 * @param options Maven's options, on top of those in `.mvn/maven.config`.
 * @throws {InputError} For malformed XML, a missing module or a cycle.
 */
// deno-lint-ignore require-await -- a promise leaves room for asynchronous reading
export async function loadTree(path: string = "pom.xml", options: LoadOptions = {}): Promise<Tree> {
  return loadRoots([path], options);
}

/** Reads several roots as one tree, under the `.mvn` folder of the first. */
export function loadRoots(paths: readonly string[], options: LoadOptions): PomTree {
  const roots = paths.map((path) => absolute(path));
  const { environment } = invocationFor(roots[0]!, options);
  return readTree(roots, new PomFiles(PERMITTED_DISK), environment, options.recursive);
}
