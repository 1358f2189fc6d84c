import { splitPatterns } from "../../../match/artifact_pattern.ts";
import { texts } from "../../../model/parameter_readers.ts";
import { rule } from "../rule.ts";

export default rule({
  help: {
    what: "No property of the effective POM may start with one of `prefixes`.",
    why: "A property that is named like one of Maven's own expressions can hide it, or be " +
      "hidden by it.",
    configuration: `<banPropertyPrefix>
  <prefixes>
    <prefix>env.</prefix>
  </prefixes>
</banPropertyPrefix>`,
    finding: "the property env.STAGE has the banned prefix env.",
  },
  parameters: { prefixes: texts([]) },
  check(settings, module) {
    const prefixes = splitPatterns(settings.prefixes);
    return module.model.list("properties").flatMap((node) => {
      const prefix = prefixes.find((one) => node.name.startsWith(one));
      return prefix === undefined ? [] : {
        subject: node.name,
        message: `the property ${node.name} has the banned prefix ${prefix}`,
        at: module.locationOf(node),
        advice: "Rename or remove it.",
      };
    });
  },
});
