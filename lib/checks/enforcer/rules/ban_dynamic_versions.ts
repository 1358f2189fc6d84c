import { type GraphNode, winnersIn } from "../../../resolve/graph/graph.ts";
import { isRange } from "../../../version/range.ts";
import { flag, texts } from "../../../model/parameter_readers.ts";
import { artifactOfNode, violationsAt } from "../../dependency_trails.ts";
import { matchableOf, patterns } from "../patterns.ts";
import { verboseNodes, warnOfOwnGraph } from "../graph_nodes.ts";
import { rule } from "../rule.ts";

export default rule({
  help: {
    what: "No dependency may have a range, a snapshot, `LATEST` or `RELEASE` as its version. " +
      "With `verbose`, versions that lost mediation or were managed count too.",
    why: "The same commit would be built from other jars tomorrow.",
    configuration: `<banDynamicVersions>
  <allowSnapshots>true</allowSnapshots>
</banDynamicVersions>`,
    finding: "org.example:json has the dynamic version [1.0,2.0)",
  },
  parameters: {
    allowSnapshots: flag(false),
    allowLatest: flag(false),
    allowRelease: flag(false),
    allowRanges: flag(false),
    allowRangesWithIdenticalBounds: flag(false),
    excludeOptionals: flag(false),
    excludedScopes: texts([]),
    ignores: patterns,
    verbose: flag(false),
  },
  async check(settings, module, context) {
    if (context.isBefore("3.3")) {
      warnOfOwnGraph(module, context, "with their own optional and excluded dependencies");
    }
    const isBanned = (version: string) => {
      if (version === "LATEST") return !settings.allowLatest;
      if (version === "RELEASE") return !settings.allowRelease;
      if (!isRange(version)) return version.endsWith("-SNAPSHOT") && !settings.allowSnapshots;
      const isPoint = /^\[\s*([^,\s]+)\s*(,\s*\1\s*)?\]$/.test(version);
      return !settings.allowRanges && !(isPoint && settings.allowRangesWithIdenticalBounds);
    };
    const banned = (node: GraphNode) =>
      [
        node.managed.version?.value ?? node.declared.version,
        ...settings.verbose ? [node.declared.version] : [],
      ].find(isBanned);
    const graph = await module.graph({
      scopes: settings.excludedScopes,
      optional: settings.excludeOptionals && !context.isBefore("3.3"),
    });
    // Before 3.4, `ignores` is the wrong way round: only what it names is checked.
    const isInverted = context.isBefore("3.4") && !settings.ignores.isEmpty;
    const isIgnored = (node: GraphNode) =>
      Boolean(settings.ignores.find(matchableOf(node))) !== isInverted;
    const nodes = (settings.verbose ? verboseNodes : winnersIn)(graph)
      .filter((node) => banned(node) && !isIgnored(node));
    return violationsAt(module, nodes, (node) => ({
      // The resolved version moves by itself, which must not make a baseline stale.
      subject: artifactOfNode(node),
      message: `${artifactOfNode(node)} has the dynamic version ${banned(node)}`,
      advice: `${node.parent ? "Manage it at" : "Give it"} one released version.`,
    }));
  },
});
