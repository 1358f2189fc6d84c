import { pluginKey } from "../../../model/merge/keys.ts";
import type { ModelNode } from "../../../model/node.ts";
import { located, regex, requiredText, text } from "../../../model/parameter_readers.ts";
import { DEFAULT_PLUGIN_GROUP } from "../../../model/schema.ts";
import { InputError } from "../../../source/input_error.ts";
import type { ModuleContext } from "../../module_context.ts";
import { requireSettled } from "../earlier_goals.ts";
import { EXTRA_ENFORCER_RULES, LibraryRelease } from "../library_release.ts";
import { rule } from "../rule.ts";

export default rule({
  help: {
    what: "A child POM must override a value, such as `project.description`. It must differ from " +
      "that of the POM that defines the rule, or of the ancestor that `reference` names; with " +
      "`regex`, it must not match that. The rule is from extra-enforcer-rules.",
    why: "Otherwise every project that uses a shared parent is published with the parent's " +
      "description, address or groupId.",
    configuration: `<requirePropertyDiverges>
  <property>project.description</property>
</requirePropertyDiverges>`,
    finding: "project.description has no value",
  },
  parameters: { property: requiredText, regex, reference: located },
  async check({ property, regex, reference }, module, context) {
    const release = new LibraryRelease(EXTRA_ENFORCER_RULES, module, context);
    release.refuseParameters({ reference: "1.9.0" });
    if (release.isBefore("1.7.0") && !context.isBefore("3.6.0")) {
      throw new InputError(`this rule of ${release.name} crashes in enforcer 3.6.0 and later`, {
        at: context.at,
        hint: "Use extra-enforcer-rules 1.7.0 or later.",
      });
    }
    requireSettled(property, module, context);
    const violation = (problem: string) => [{
      subject: property,
      message: `${property} ${problem}`,
      at: module.locationOf(module.raw.at("properties", property)),
      advice: "Give it a value of its own in this POM.",
    }];
    const value = await module.valueOf(property);
    if (!value?.trim()) return violation("has no value");

    const depth = depthOf(reference, context.node, module);
    if (depth === 0) return [];
    if (regex) {
      return regex.test(value) ? violation(`is "${value}", which matches ${regex.text}`) : [];
    }
    // A name without `project.` is compared with itself, and so never diverges.
    const inAncestor = property.replaceAll("project.", `project.${"parent.".repeat(depth)}`);
    if (value !== await module.valueOf(inAncestor)) return [];
    const ancestor = module.project.lineage[depth]!.file.raw.text("artifactId");
    return violation(`is "${value}", as in ${ancestor}`);
  },
});

/** How many parents up the POM to compare with is. */
function depthOf(reference: ModelNode | undefined, rule: ModelNode, module: ModuleContext): number {
  const { lineage } = module.project;
  const name = reference?.value?.toUpperCase() ?? "DEFINING";
  if (name === "PARENT") return Math.min(1, lineage.length - 1);
  if (name === "BASE") return lineage.findLastIndex(({ onDisk }) => onDisk);
  if (name !== "DEFINING") {
    throw new InputError(
      `<reference> must be BASE, DEFINING or PARENT, not "${reference?.value}"`,
      {
        at: reference?.location,
      },
    );
  }
  const depth = lineage.findIndex(({ file }) =>
    rulesIn(file.raw).some((one) => defines(one, rule))
  );
  if (depth >= 0) return depth;
  throw new InputError("this rule cannot find the POM that defines it, which fails the build", {
    at: rule.location,
    hint: "Write it outside profiles, with no placeholder, and with only <property>, <regex> " +
      "and <message>; or set <reference> to PARENT.",
  });
}

function rulesIn(pom: ModelNode): ModelNode[] {
  return [...pom.list("build", "plugins"), ...pom.list("build", "pluginManagement", "plugins")]
    .filter((plugin) => pluginKey(plugin) === `${DEFAULT_PLUGIN_GROUP}:maven-enforcer-plugin`)
    .flatMap((plugin) => [plugin, ...plugin.list("executions")])
    .flatMap((holder) => holder.list("configuration", "rules"));
}

/**
 * The rule looks for an element that is written with just these three of its values
 * (`RequirePropertyDiverges#findDefiningParent`).
 */
function defines(written: ModelNode, rule: ModelNode): boolean {
  const given = ["property", "regex", "message"].filter((name) => text(rule.get(name)));
  return written.name === "requirePropertyDiverges" && written.children.length === given.length &&
    given.every((name) => written.text(name) === rule.text(name));
}
