import { javaRegex } from "../../../match/java_regex.ts";
import { artifactKey } from "../../../model/merge/keys.ts";
import { flag, items } from "../../../model/parameter_readers.ts";
import { EXTRA_ENFORCER_RULES, LibraryRelease } from "../library_release.ts";
import { rule } from "../rule.ts";

export default rule({
  help: {
    what: "No `<dependency>` of the POM or of its profiles may have a `<version>` of its own. " +
      "`regexIgnored` exempts those with a match in the groupId or the artifactId. The rule is " +
      "from extra-enforcer-rules 1.12.0.",
    why: "With every version in `<dependencyManagement>`, the modules cannot drift apart.",
    configuration: "<requireManagedDeps/>",
    finding: "org.example:json has a version of its own",
  },
  parameters: {
    checkProfiles: flag(true),
    regexIgnored: (list) =>
      items(list).map(({ value, location }) => javaRegex(value, location, { find: true })),
  },
  check({ checkProfiles, regexIgnored }, module, context) {
    new LibraryRelease(EXTRA_ENFORCER_RULES, module, context).refuseParameters({ message: null });
    const holders = [module.raw, ...checkProfiles ? module.raw.list("profiles") : []];
    return holders.flatMap((holder) => holder.list("dependencies")).flatMap((dependency) => {
      const version = dependency.get("version");
      const names = ["groupId", "artifactId"].map((name) => dependency.text(name) ?? "");
      if (!version || regexIgnored.some((one) => names.some((name) => one.test(name)))) return [];
      return {
        subject: artifactKey(dependency),
        message: `${artifactKey(dependency)} has a version of its own`,
        at: module.locationOf(version),
        advice: "Move the version to <dependencyManagement>.",
      };
    });
  },
});
