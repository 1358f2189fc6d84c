import { isSnapshot } from "../../../version/bump.ts";
import { flag } from "../../../model/parameter_readers.ts";
import { nameOf, violationsAt } from "../../dependency_trails.ts";
import { asDeclared, matchableOf, matchingExclude, patterns } from "../patterns.ts";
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
    excludes: patterns,
    includes: patterns,
    searchTransitive: flag(true),
    onlyWhenRelease: flag(false),
    failWhenParentIsSnapshot: flag(true),
  },
  async check(settings, module, context) {
    const { excludes, includes } = settings;
    if (settings.onlyWhenRelease && isSnapshot(module.version)) return [];
    const advice = "Use a release of it.";
    const snapshots = (await nodesToSearch(module, settings.searchTransitive, context)).filter((
      node,
    ) => isSnapshot(node.dependency.version) && !matchingExclude(settings, matchableOf(node)));
    const parents = settings.failWhenParentIsSnapshot ? module.model.only("parent").children : [];
    return [
      ...violationsAt(module, snapshots, (node) => ({
        message: `${nameOf(node)} is a snapshot`,
        advice,
      })),
      ...parents.filter((parent) =>
        !excludes.find(asDeclared(parent)) &&
        (includes.isEmpty || includes.find(asDeclared(parent)))
      ).flatMap((parent) => releaseKindViolations(module, parent, "release")),
    ];
  },
});
