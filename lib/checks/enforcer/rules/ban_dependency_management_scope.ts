import { artifactKey } from "../../../model/merge/keys.ts";
import { MANAGED_DEPENDENCIES } from "../../../model/stages/management.ts";
import { flag } from "../../../model/parameter_readers.ts";
import { asDeclared, patterns } from "../patterns.ts";
import { rule } from "../rule.ts";

export default rule({
  help: {
    what: "`dependencyManagement` may give no scope but `import`. Only the POM's own entries " +
      "count, unless `checkEffectivePom` is set.",
    why: "A managed scope also changes transitive dependencies, and can take one off the " +
      "runtime classpath unnoticed.",
    configuration: "<banDependencyManagementScope/>",
    finding: "org.example:json is managed with the scope test",
  },
  parameters: { excludes: patterns, checkEffectivePom: flag(false) },
  check: ({ excludes, checkEffectivePom }, module) =>
    (checkEffectivePom ? module.model : module.raw).list(...MANAGED_DEPENDENCIES)
      .filter((node) => (node.text("scope") ?? "import") !== "import")
      .filter((node) => !excludes.find(asDeclared(node)))
      .map((node) => ({
        subject: artifactKey(node),
        message: `${artifactKey(node)} is managed with the scope ${node.text("scope")}`,
        at: module.locationOf(node.get("scope")),
        advice: "Give the scope where the dependency is used.",
      })),
});
