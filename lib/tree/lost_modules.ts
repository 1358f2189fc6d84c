import { basename, dirname } from "node:path";
import type { Warning } from "../source/input_error.ts";
import { portablePath } from "../source/paths.ts";
import type { Reasons } from "./affected_reason.ts";
import { ModuleGraph, writtenId } from "./module_graph.ts";
import { PossibleValues } from "./possible_values.ts";
import { referencesOf } from "./references.ts";
import type { PomTree } from "./tree.ts";

/**
 * The modules that have joined the reactor, and those that needed a POM that has left it, by being
 * deleted, renamed or no longer listed. No file of either need have changed.
 */
export function affectedByReactorChange(before: PomTree, now: PomTree): Reasons {
  const reasons: Reasons = new Map();
  const graph = new ModuleGraph(before);
  for (const old of before.poms) {
    const isKept = now.withId(old.id).some((pom) =>
      pom.version === old.version && (pom.active || !old.active)
    );
    if (isKept) continue;
    const message = `needed ${old.id}:${old.version}, which the reactor no longer builds`;
    for (const { id } of [...graph.dependentsOf(old).keys(), ...graph.gatherersOf(old).keys()]) {
      for (const pom of now.withId(id)) reasons.set(pom, { message, module: old.id });
    }
  }
  for (const pom of now.modules) {
    if (before.withId(pom.id).some((old) => old.listed && (old.active || !pom.active))) continue;
    reasons.set(pom, { message: "is new in the reactor", file: pom.path });
  }
  return reasons;
}

/**
 * As `affectedByReactorChange`, where only the changed paths are known. A changed POM may have had
 * any artifactId, so a dependency counts that looks like a module and that the reactor lacks.
 */
export function possiblyOrphaned(
  tree: PomTree,
  paths: readonly string[],
  onWarning?: (warning: Warning) => void,
): Reasons {
  const reasons: Reasons = new Map();
  if (paths.length === 0) return reasons;
  const pomPaths = new Set(tree.poms.map(({ path }) => path));
  // A pom.xml below `src` belongs to a test project or an archetype.
  const deleted = paths.find((path) =>
    basename(path) === "pom.xml" && !pomPaths.has(path) &&
    !/(^|\/)src\//.test(portablePath(tree.root.folder, path))
  );
  const changed = deleted ?? paths.find((path) => pomPaths.has(path));
  const folders = new Map(
    paths.map((path) => [basename(basename(path) === "pom.xml" ? dirname(path) : path), path]),
  );
  const groups = new Set(tree.modules.map(({ groupId }) => groupId));
  const versions = new Set(tree.modules.map(({ version }) => version));
  const usages = tree.poms.flatMap((pom) => {
    const values = new PossibleValues(tree, pom);
    return referencesOf(pom).flatMap((reference) =>
      values.of(writtenId(reference)).filter((id) => tree.withId(id).length === 0)
        .map((id) => ({ reference, id, values }))
    );
  });
  const causes = new Map<string, string>();
  for (const { reference, id, values } of usages) {
    const [groupId = "", artifactId = ""] = id.split(":");
    const hasOurVersion = () =>
      values.of(reference.node.text("version") ?? "").some((version) => versions.has(version));
    const cause = folders.get(artifactId) ??
      (groups.has(groupId) && (deleted || hasOurVersion()) ? changed : undefined);
    if (cause && !id.includes("${")) causes.set(id, cause);
  }
  for (const { reference: { pom, managed, plugin, node }, id } of usages) {
    const file = causes.get(id);
    if (!file || (managed && !plugin) || reasons.has(pom)) continue;
    reasons.set(pom, { message: `needs ${id}, which may have been a module`, file });
    if (paths.includes(pom.path)) continue;
    onWarning?.({
      message: `cannot tell whether ${id} was a module before the change; assuming so`,
      at: node.location,
    });
  }
  return reasons;
}
