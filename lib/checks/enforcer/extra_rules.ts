import { compareVersions } from "../../version/compare.ts";
import { defaultClassOf, type RuleLibrary } from "./rule_library.ts";
import banDuplicateClasses from "./rules/ban_duplicate_classes.ts";
import enforceBytecodeVersion from "./rules/enforce_bytecode_version.ts";

/** The libraries of rules that a POM may add to the plugin's `<dependencies>`. */
export const RULE_LIBRARIES: readonly RuleLibrary[] = [
  {
    artifact: "org.codehaus.mojo:extra-enforcer-rules",
    rules: { banDuplicateClasses, enforceBytecodeVersion },
    offer: (rule, version) =>
      compareVersions(version, "1.7") < 0
        ? { isNamed: false, className: defaultClassOf(rule) }
        : { isNamed: true },
  },
];
