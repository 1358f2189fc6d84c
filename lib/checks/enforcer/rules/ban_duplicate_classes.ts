import { dotted } from "../../../jvm/names.ts";
import { wildcard } from "../../../match/wildcard.ts";
import type { ModelNode } from "../../../model/node.ts";
import {
  flag,
  optionalTexts,
  readParameters,
  required,
  text,
  texts,
} from "../../../model/parameter_readers.ts";
import type { GraphNode } from "../../../resolve/graph/graph.ts";
import { InputError } from "../../../source/input_error.ts";
import { dependencyTrailOf, nameOf } from "../../dependency_trails.ts";
import { classMatcher } from "../class_patterns.ts";
import { EXTRA_ENFORCER_RULES, LibraryRelease } from "../library_release.ts";
import { rule } from "../rule.ts";
import {
  selectedDependencies,
  SELECTION_PARAMETERS,
  SELECTION_SINCE,
} from "../selected_dependencies.ts";

const MODULE_DESCRIPTORS = ["module-info", "META-INF/versions/*/module-info"];

export default rule({
  help: {
    what: "No class may be in two dependencies. Only dependencies of the type `jar` count. " +
      "The rule is from extra-enforcer-rules.",
    why: "The JVM loads whichever copy comes first on the classpath, so that the order of the " +
      "dependencies decides which code runs.",
    configuration: `<banDuplicateClasses>
  <ignoreWhenIdentical>true</ignoreWhenIdentical>
</banDuplicateClasses>`,
    finding: "org.example:json:1.5 and org.example:json-all:1.0 hold classes of the same name",
  },
  parameters: {
    ignoreClasses: texts([]),
    dependencies: (list) => list?.children.map(exemptionOf) ?? [],
    ignoreWhenIdentical: flag(false),
    findAllDuplicates: flag(false),
    ...SELECTION_PARAMETERS,
  },
  async check(settings, module, context) {
    const release = new LibraryRelease(EXTRA_ENFORCER_RULES, module, context);
    release.refuseParameters({ ...SELECTION_SINCE, scopes: "0" });
    const nodes = (await selectedDependencies(settings, module, release))
      .filter(({ dependency }) => dependency.type === "jar");
    const isIgnored = classMatcher([...MODULE_DESCRIPTORS, ...settings.ignoreClasses]);
    const { Compiled } = await import("../../bytecode/compiled.ts");
    const { collisionsIn, isEqualIn, labelListOf } = await import("../../bytecode/collisions.ts");
    return new Compiled(module).partly(async (compiled) => {
      const elements = await compiled.elementsOf(nodes);
      return collisionsIn(elements, true).flatMap(([entry, all]) => {
        if (!entry.endsWith(".class") || isIgnored(entry)) return [];
        const holders = all.filter(({ node }) =>
          !settings.dependencies.some((exempts) => exempts(node!, entry))
        );
        if (holders.length < 2) return [];
        if (settings.ignoreWhenIdentical && isEqualIn(entry, holders)) return [];
        const message = `${labelListOf(holders)} hold classes of the same name`;
        return {
          subject: dotted(entry.slice(0, -".class".length)),
          message,
          cause: message,
          at: module.locationOfDependency(holders.at(-1)!.node!),
          paths: holders.map(({ node }) => dependencyTrailOf(module, node!)),
          advice: "Exclude one of them.",
        };
      });
    });
  },
});

const EXEMPTION = {
  groupId: text,
  artifactId: text,
  type: text,
  classifier: text,
  ignoreClasses: required(optionalTexts),
};

function exemptionOf(item: ModelNode): (node: GraphNode, entry: string) => boolean {
  const given = readParameters(item, EXEMPTION);
  const isListed = classMatcher(given.ignoreClasses);
  return (node, entry) => {
    const fits = (part: "groupId" | "artifactId" | "type" | "classifier") =>
      wildcard(given[part] ?? "*").test(node.dependency[part]);
    if (!fits("groupId") || !fits("artifactId")) return false;
    if (given.classifier && !node.dependency.classifier) {
      throw new InputError(`the rule fails on this <classifier>, as ${nameOf(node)} has none`, {
        at: item.get("classifier")?.location,
        hint: "Remove it, or narrow <groupId> and <artifactId>.",
      });
    }
    return fits("classifier") && fits("type") && isListed(entry);
  };
}
