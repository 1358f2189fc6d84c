import { effectiveDocument } from "../report/effective.ts";
import { throwAll } from "../source/input_errors.ts";
import type { XmlDocument } from "../xml/nodes.ts";
import { type BuildOptions, openSession } from "./open_session.ts";

/**
 * Reads a POM and all its parents, nearest first. Parents that are not on disk come from the
 * repositories, so this needs `--allow-read` and `--allow-env`, and to download also `--allow-net`
 * and `--allow-write`.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { loadLineage } from "@pomtools/cli/mod";
 *
 * assert.equal((await loadLineage("testdata/shop/core", { offline: true })).length, 2);
 * ```
 *
 * @param path The POM or its folder.
 * @param options Maven's options.
 * @throws {InputError} If a POM is missing or malformed.
 */
export async function loadLineage(
  path: string,
  options: BuildOptions = {},
): Promise<XmlDocument[]> {
  const { session, root } = openSession(path, options);
  return (await session.models.lineageOf(root)).map(({ file }) => file.document);
}

/**
 * Builds a project's effective POM, which `query` can then read. It needs the same permissions as
 * `loadLineage`.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { loadEffectivePom, query } from "@pomtools/cli/mod";
 *
 * const pom = await loadEffectivePom("testdata/shop/core", { offline: true });
 * assert.equal(query(pom, "string(/project/dependencies/*[artifactId='junit']/scope)"), "test");
 * ```
 *
 * @param path The POM or its folder.
 * @param options Maven's options.
 * @throws {InputError} If a POM or its packaging's extension is missing, or Maven would refuse it.
 */
export async function loadEffectivePom(
  path: string,
  options: BuildOptions = {},
): Promise<XmlDocument> {
  const { session, root } = openSession(path, options);
  const { projects } = await session.start([root]);
  throwAll(session.plugins.reportGaps(projects));
  return effectiveDocument(projects[0]!);
}
