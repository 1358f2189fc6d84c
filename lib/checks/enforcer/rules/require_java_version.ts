import { flag, requiredLocated } from "../../../model/parameter_readers.ts";
import { NotRun } from "../../rule_result.ts";
import { describeRequirement } from "../patterns.ts";
import { isRequiredVersion } from "../required_version.ts";
import { rule } from "../rule.ts";

export default rule({
  help: {
    what: "The JDK must be in a range, or at least a bare version. It is that of " +
      "`--java-version`, JAVA_HOME or the PATH.",
    why: "Another JDK fails with obscure errors, or builds something else.",
    configuration: `<requireJavaVersion>
  <version>21</version>
</requireJavaVersion>`,
    finding: "Java 17 is not 21 or later",
  },
  parameters: { version: requiredLocated, display: flag(false) },
  isGlobal: true,
  check({ version }, { environment }, { at, isBefore }) {
    const actual = environment.systemProperties.get("java.version");
    if (!actual) {
      const { javaRelease } = environment;
      const inFile = javaRelease
        ? `, and the version file names only Java ${javaRelease}, not its update`
        : "";
      throw new NotRun(`no JDK was found${inFile}. Set JAVA_HOME, or pass --java-version`);
    }
    // Before 3.2, Java 8 must be written 1.8.
    const wanted = isBefore("3.2")
      ? version.value
      : version.value.replace(/(?<![\d.])8(?![\d.])/g, "1.8");
    // The plugin reads 1.8.0_392 as 1.8.0-392, and 21-ea as 21
    // (`RequireJavaVersion#normalizeJDKVersion`). From 3.6.3 on, it also tries them as they are.
    const numbers = actual.split(/[._-]/).slice(0, 4).map((part) => part.replace(/\D/g, ""))
      .filter(Boolean).map(Number);
    const plain = [numbers.slice(0, 3).join("."), ...numbers.slice(3)].join("-");
    const spellings = isBefore("3.6.3") ? [plain] : [actual, plain];
    return spellings.some((one) => isRequiredVersion(wanted, one, version)) ? [] : [{
      subject: "java.version",
      message: `Java ${actual} is not ${describeRequirement(wanted)}`,
      at,
      advice: "Point JAVA_HOME at another JDK.",
    }];
  },
});
