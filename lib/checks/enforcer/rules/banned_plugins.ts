import { coordinatesOf, formatCoordinates } from "../../../model/coordinates.ts";
import { flag } from "../../../model/parameter_readers.ts";
import { cleanedPatterns, matchingExclude } from "../patterns.ts";
import { rule } from "../rule.ts";

export default rule({
  help: {
    what: "No build plugin may match `excludes`, unless it matches `includes` too. The " +
      "lifecycle's default plugins count.",
    why: "A plugin runs with all the rights of the build, and a flawed release can damage what " +
      "it makes.",
    configuration: `<bannedPlugins>
  <excludes>
    <exclude>org.example:old-*</exclude>
  </excludes>
</bannedPlugins>`,
    finding:
      "the plugin org.example:old-maven-plugin:1.0 is banned by the pattern org.example:old-*",
  },
  parameters: {
    excludes: cleanedPatterns,
    includes: cleanedPatterns,
    searchTransitive: flag(true),
  },
  check: (settings, module, { at }) =>
    module.model.list("build", "plugins").flatMap((plugin) => {
      const artifact = { ...coordinatesOf(plugin), version: plugin.text("version") || "RELEASE" };
      const pattern = matchingExclude(settings, {
        ...artifact,
        type: "maven-plugin",
        scope: "runtime",
      });
      const subject = formatCoordinates(artifact);
      return pattern === undefined ? [] : {
        subject,
        message: `the plugin ${subject} is banned by the pattern ${pattern}`,
        at: plugin.origin ? module.locationOf(plugin) : at,
        advice: "Remove it, or give it a version that is allowed.",
      };
    }),
});
