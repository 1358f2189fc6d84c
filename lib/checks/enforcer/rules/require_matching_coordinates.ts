import { basename } from "node:path";
import { coordinatesOf } from "../../../model/coordinates.ts";
import { flag, regex } from "../../../model/parameter_readers.ts";
import { rule } from "../rule.ts";

export default rule({
  help: {
    what: "The module's coordinates must match patterns, and its folder may have to be named " +
      "after it.",
    why: "Coordinates cannot be changed once they are published.",
    configuration: `<requireMatchingCoordinates>
  <artifactIdPattern>acme-.*</artifactIdPattern>
</requireMatchingCoordinates>`,
    finding: 'the artifactId "shop" does not match acme-.*',
  },
  parameters: {
    groupIdPattern: regex,
    artifactIdPattern: regex,
    moduleNameMustMatchArtifactId: flag(false),
  },
  check(settings, module) {
    const { artifactId } = coordinatesOf(module.model);
    const violations = (["groupId", "artifactId"] as const).flatMap((name) => {
      const node = module.model.get(name)!;
      const pattern = settings[`${name}Pattern`];
      return !pattern || pattern.test(node.value!) ? [] : {
        subject: node.value!,
        message: `the ${name} "${node.value}" does not match ${pattern.text}`,
        at: module.locationOf(node),
        advice: "Rename it.",
      };
    });
    const folder = basename(module.folder);
    if (!settings.moduleNameMustMatchArtifactId || module.isRoot || folder === artifactId) {
      return violations;
    }
    return [...violations, {
      subject: module.id,
      message: `the folder "${folder}" is not named after the artifactId "${artifactId}"`,
      at: module.locationOf(),
      advice: "Rename one of them.",
    }];
  },
});
