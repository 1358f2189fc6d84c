import { located } from "../../../model/parameter_readers.ts";
import { NotRun } from "../../rule_result.ts";
import { describeRequirement } from "../patterns.ts";
import { isRequiredVersion } from "../required_version.ts";
import { ParameterFailure, rule } from "../rule.ts";

export default rule({
  help: {
    what: "Maven must be in a range, or at least a bare version. It is that of " +
      "`--maven-version`, the wrapper or the PATH.",
    why: "Releases of Maven differ in their default plugins and in how they resolve " +
      "dependencies.",
    configuration: `<requireMavenVersion>
  <version>[4,)</version>
</requireMavenVersion>`,
    finding: "Maven 3.9.16, from --maven-version, is not in [4,)",
  },
  parameters: { version: located },
  isGlobal: true,
  check({ version }, module, { at, node }) {
    if (!version) throw new ParameterFailure(`<${node.name}> needs <version>`, { at });
    const maven = module.maven();
    if (!maven) throw new NotRun("no Maven or wrapper was found. Pass --maven-version");
    return isRequiredVersion(version.value, maven.version, version) ? [] : [{
      subject: "maven.version",
      message: `Maven ${maven.version}, from ${maven.source}, is not ${
        describeRequirement(version.value)
      }`,
      at,
      advice: "Build with another Maven, or name the one that you use with --maven-version.",
    }];
  },
});
