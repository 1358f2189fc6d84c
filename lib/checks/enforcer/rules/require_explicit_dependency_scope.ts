import { artifactKey } from "../../../model/merge/keys.ts";
import { rule } from "../rule.ts";

export default rule({
  help: {
    what: "Each dependency that the POM itself declares must name its scope.",
    why: "The default, `compile`, passes a dependency on to all who use the module.",
    configuration: "<requireExplicitDependencyScope/>",
    finding: "org.example:json has no scope",
  },
  parameters: {},
  check: (_, module) =>
    module.raw.list("dependencies").filter((node) => !node.get("scope")).map((node) => ({
      subject: artifactKey(node),
      message: `${artifactKey(node)} has no scope`,
      at: module.locationOf(node),
      advice: "Add <scope>.",
    })),
});
