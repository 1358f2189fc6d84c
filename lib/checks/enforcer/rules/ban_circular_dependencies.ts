import { artifactOfNode, nameOf, violationsAt } from "../../dependency_trails.ts";
import { EXTRA_ENFORCER_RULES, LibraryRelease } from "../library_release.ts";
import { rule } from "../rule.ts";
import {
  selectedDependencies,
  SELECTION_PARAMETERS,
  SELECTION_SINCE,
} from "../selected_dependencies.ts";

export default rule({
  help: {
    what: "A module may not depend on any version of itself, directly or through other " +
      "dependencies. The rule is from extra-enforcer-rules.",
    why: "The classes of the older release are then on the classpath beside the module's own.",
    configuration: "<banCircularDependencies/>",
    finding: "com.acme:shop depends on com.acme:shop:0.9, a version of itself",
  },
  parameters: SELECTION_PARAMETERS,
  async check(settings, module, context) {
    const release = new LibraryRelease(EXTRA_ENFORCER_RULES, module, context);
    release.refuseParameters(SELECTION_SINCE);
    const nodes = await selectedDependencies(settings, module, release);
    const own = nodes.filter((node) => artifactOfNode(node) === module.id);
    return violationsAt(module, own, (node) => ({
      message: `${module.id} depends on ${nameOf(node)}, a version of itself`,
      advice: node.parent ? `Exclude ${module.id} from this dependency.` : "Remove it.",
    }));
  },
});
