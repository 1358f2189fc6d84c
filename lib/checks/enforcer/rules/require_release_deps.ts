import type { ArtifactFilter, Matchable } from "../../../match/artifact_pattern.ts";
import { strictPattern } from "../../../match/strict_pattern.ts";
import type { ModelNode } from "../../../model/node.ts";
import { baseVersion } from "../../../resolve/repository/layout.ts";
import { isSnapshot } from "../../../version/bump.ts";
import { asWritten, flag } from "../../../model/parameter_readers.ts";
import { nameOf, violationsAt } from "../../dependency_trails.ts";
import {
  asDeclared,
  cleanedPatterns,
  matchableOf,
  matchingExclude,
  type Patterns,
  patternsBy,
} from "../patterns.ts";
import { releaseKindViolations } from "../release_kind.ts";
import { nodesToSearch } from "../graph_nodes.ts";
import { rule } from "../rule.ts";

export default rule({
  help: {
    what: "No dependency may be a snapshot, nor may the parent. Here `excludes` names what is " +
      "allowed.",
    why: "A snapshot changes or disappears, so that a release that needs one cannot be built " +
      "again.",
    configuration: "<requireReleaseDeps/>",
    finding: "org.example:json:2.0-SNAPSHOT is a snapshot",
  },
  parameters: {
    excludes: asWritten,
    includes: asWritten,
    searchTransitive: flag(true),
    onlyWhenRelease: flag(false),
    failWhenParentIsSnapshot: flag(true),
  },
  async check(settings, module, context) {
    const { isBefore } = context;
    if (settings.onlyWhenRelease && isSnapshot(module.version)) return [];
    const read = isBefore("3.0.0") ? strictPatterns : cleanedPatterns;
    const lists = { excludes: read(settings.excludes), includes: read(settings.includes) };
    // `includes` narrows what is checked. Only for dependencies from 3.2 on does it undo `excludes`.
    const isSelected = (artifact: Matchable) =>
      !lists.excludes.find(artifact) && (lists.includes.isEmpty || lists.includes.find(artifact));
    const counts = (artifact: Matchable) =>
      isBefore("3.2") ? isSelected(artifact) : !matchingExclude(lists, artifact);
    const snapshots = (await nodesToSearch(module, settings.searchTransitive, context))
      .filter((node) => isSnapshot(node.dependency.version) && counts(matchableOf(node)));
    const parents = settings.failWhenParentIsSnapshot ? module.model.only("parent").children : [];
    return [
      ...violationsAt(module, snapshots, (node) => ({
        message: `${nameOf(node)} is a snapshot`,
        advice: "Use a release of it.",
      })),
      ...parents.filter((parent) => isBefore("3.1") || isSelected(asDeclared(parent)))
        .flatMap((parent) => releaseKindViolations(module, parent, "release")),
    ];
  },
});

/** Before 3.0.0, this rule's patterns are `groupId:artifactId:type:version`. */
function strictPatterns(node: ModelNode | undefined): Patterns {
  return patternsBy(compileStrict, node);
}

function compileStrict({ value = "", location }: ModelNode): ArtifactFilter {
  const fits = strictPattern(value, location);
  return (artifact) => fits({ ...artifact, version: baseVersion(artifact.version ?? "") });
}
